// The filter rail: what is unfolded, and keeping the tree on the region in view.
import { watchPart } from "./address.js";
import { byId, onActions, onClick, setProps } from "./dom.js";

export function connectRail() {
  /** @type {Record<string, boolean>} */
  const unfolded = {};
  const send = () => setProps("unfolded", { data: { ...unfolded } });
  onClick("[data-fold]", (button) => {
    unfolded[button.dataset.fold ?? ""] = button.ariaExpanded !== "true";
    send();
  });
  // Where the view goes, the tree opens, whatever was folded before.
  watchPart(
    (view) => String([view.get("in"), view.getAll("peak")]),
    () =>
      Object.keys(unfolded).forEach(
        (key) => key.startsWith("node.") && !unfolded[key] && delete unfolded[key] && send(),
      ),
  );
  /** @type {string | null | undefined} */
  let revealed = null;
  new MutationObserver(() => {
    const current = document.querySelector(".node.marked .choice, .node [aria-current=true]");
    if (current?.getAttribute("data-set") !== revealed) current?.scrollIntoView({ block: "nearest" });
    revealed = current?.getAttribute("data-set");
  }).observe(byId("filters"), { childList: true, subtree: true, attributeFilter: ["class", "aria-current"] });
  onActions({ rail: () => byId("rail").classList.toggle("toggled") });
}
