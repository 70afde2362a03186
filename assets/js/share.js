// Copy links and embed codes to the clipboard, and show brief notices.
import { byId, create, onActions, onClick } from "./dom.js";

const SHOWN_MS = 3000;
let fading = 0;

export function connectSharing() {
  onActions({ share: () => copy(location.href, "Link copied") });
  onClick("[data-copy]", ({ dataset }) => copy(location.origin + dataset.copy, "Link copied"));
  onClick("[data-embed]", ({ dataset }) => {
    const frame = create("iframe", { src: `${location.origin}${dataset.embed}?embed=1`, title: "Topic landscape" });
    copy(Object.assign(frame, { width: "960", height: "600" }).outerHTML, "Embed code copied");
  });
}

/**
 * Show a brief message.
 * @param {(Node | string)[]} content
 * @param {boolean} stays Whether it stays until the next notice, instead of fading.
 */
export function notice(content, stays = false) {
  clearTimeout(fading);
  byId("notice").replaceChildren(...content);
  if (!stays) fading = setTimeout(() => byId("notice").replaceChildren(), SHOWN_MS);
}

/**
 * Copy text to the clipboard. If the browser refuses, show the text selected, ready to copy.
 * @param {string} text
 * @param {string} done The notice to show afterwards.
 */
async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Only https pages have a clipboard, and company networks often use plain http.
    const box = create("input", { value: text, readOnly: true, ariaLabel: "Text to copy" });
    notice(["Copy this:", box], true);
    box.select();
    if (!document.execCommand("copy")) return box.addEventListener("blur", () => setTimeout(() => notice([])));
  }
  notice([done]);
}
