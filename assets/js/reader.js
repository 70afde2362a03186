// Scroll the reader to the statement that was chosen, when a document opens.
import { byId } from "./dom.js";

export function connectReader() {
  const panel = byId("documents");
  /** @type {Element | null} */
  let revealed = null;
  function reveal() {
    const [statement, reader] = [panel.querySelector(".reader .statement.matched"), panel.querySelector(".reader")];
    if (!statement || !reader || statement === revealed) return;
    revealed = statement;
    // `scrollIntoView` would also scroll a page that has this one in an iframe.
    const [box, frame] = [statement.getBoundingClientRect(), reader.getBoundingClientRect()];
    if (box.top < frame.top || box.bottom > frame.bottom)
      reader.scrollTop += box.top - frame.top - Math.max(0, (frame.height - box.height) / 2);
  }
  new MutationObserver(reveal).observe(panel, { childList: true, subtree: true, attributeFilter: ["class"] });
  reveal();
}
