// Restore the keyboard focus inside a panel after Dash has rendered the panel again.

const IDENTIFYING = ["data-toggle", "data-fold", "name", "aria-label", "data-set"];

/** @param {HTMLElement} panel */
export function keepFocus(panel) {
  let selector = "";
  panel.addEventListener("focusin", ({ target }) => {
    const element = /** @type {Element} */ (target);
    const name = IDENTIFYING.find((attribute) => element.hasAttribute(attribute));
    selector = name ? `[${name}="${CSS.escape(element.getAttribute(name) ?? "")}"]` : "button";
  });
  for (const type of ["focusin", "pointerdown"]) {
    document.addEventListener(type, ({ target }) => {
      if (!panel.contains(/** @type {Node} */ (target))) selector = "";
    });
  }
  new MutationObserver(() => {
    if (!selector || document.activeElement !== document.body) return;
    const control = panel.querySelector(selector) ?? panel.querySelector("button");
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
  }).observe(panel, { childList: true, subtree: true });
}
