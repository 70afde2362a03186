// Find and create elements, listen for clicks, and set the props of Dash components.

/** @param {string} id An element that the page is known to have. */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

/**
 * Create an element. Strings among its children become text, never HTML.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 */
export function create(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * Listen for clicks on whatever matches `selector`, now or after Dash has rendered it again.
 * @param {string} selector
 * @param {(element: HTMLElement) => void} handle
 */
export function onClick(selector, handle) {
  document.addEventListener("click", ({ target }) => {
    const element = target instanceof Element && target.closest(selector);
    if (element instanceof HTMLElement) handle(element);
  });
}

/** @param {Record<string, () => void>} handlers By the `data-action` of their buttons. */
export function onActions(handlers) {
  onClick("[data-action]", (button) => handlers[button.dataset.action ?? ""]?.());
}

/**
 * @param {string} id A Dash component.
 * @param {Record<string, unknown>} props
 */
export function setProps(id, props) {
  window.dash_clientside.set_props(id, props);
}

/**
 * Wait for something that Dash loads lazily.
 * @template Found
 * @param {() => Found | null | undefined} find
 * @returns {Promise<Found>}
 */
export async function waitFor(find) {
  const deadline = performance.now() + 60_000;
  for (;;) {
    const found = find();
    if (found) return found;
    if (performance.now() > deadline) throw new Error("Part of the page did not load.");
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/**
 * Show an error at the top of the page.
 * @param {unknown} error
 */
export function showFailure(error) {
  setProps("failure", { children: error instanceof Error ? error.message : String(error), is_open: true });
}
