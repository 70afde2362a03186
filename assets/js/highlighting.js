// Keep a search, or anything else that filters, as one of seven colours.
import { readView, setKeys } from "./address.js";
import { byId, onActions, onClick } from "./dom.js";
import { notice } from "./share.js";

/** @param {string[]} keys One for each colour. */
export function connectHighlighting(keys) {
  /**
   * @param {string} described A filter's key, a colon and its value. If it has a colour, it loses it.
   * @param {Record<string, string>} also
   */
  function toggle(described, also = {}) {
    const taken = keys.find((key) => readView().get(key) === described);
    const key = taken ?? keys.find((each) => !readView().has(each));
    if (key) setKeys({ [key]: taken ? "" : described, ...also });
    else notice(["All seven colours are in use. Remove one first."]);
  }

  onClick("[data-highlight]", ({ dataset }) => toggle(dataset.highlight ?? ""));
  onActions({
    highlight() {
      const box = /** @type {HTMLInputElement} */ (byId("search"));
      const by = /** @type {HTMLSelectElement | null} */ (document.getElementById("search-by"))?.value ?? "q";
      const text = box.value.trim();
      if (!text) return notice(["Type a search first. This keeps it as a colour."]);
      box.dispatchEvent(new Event("kept"));
      toggle(`${by}:${text}`, { [by]: "" });
    },
  });
}
