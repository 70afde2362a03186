// Open and close popup panels. A button names its panel in `data-opens`.
import { byId, onClick } from "./dom.js";

/** @type {HTMLElement | null} The button whose panel is open. */
let opener = null;

export function connectPopups() {
  onClick("[data-opens]", (button) => open(button === opener ? null : button));
  onClick(".menu [data-action], .beside .btn", () => open(null));
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    opener?.focus();
    open(null);
  });
  document.addEventListener("pointerdown", ({ target }) => {
    // These stay open while the map that they change is used.
    const stays = ["settings", "marker"].includes(opener?.dataset.opens ?? "") ? ", .centre" : "";
    if (target instanceof Element && !target.closest(`.popup, [data-opens]${stays}`)) open(null);
  });
}

/** @param {HTMLElement | null} button */
function open(button) {
  if (opener) set(opener, false);
  opener = button;
  if (opener) set(opener, true);
}

/** @type {(button: HTMLElement, isOpen: boolean) => void} */
function set(button, isOpen) {
  button.ariaExpanded = String(isOpen);
  byId(button.dataset.opens ?? "").classList.toggle("open", isOpen);
}
