// The view lives in the address bar. Everything reads it and changes it through here.

/** @type {Set<() => void>} */
const listeners = new Set();
const notify = () => listeners.forEach((listener) => listener());
addEventListener("viewpopped", notify);

export const readView = () => new URLSearchParams(location.search);

/** @param {() => void} listener Called now, and after every change. */
export function watchView(listener) {
  listeners.add(listener);
  listener();
}

/**
 * A query string that is the same for the same view, however that was reached.
 * @param {URLSearchParams} view
 * @param {string[]} ignored Keys to leave out.
 */
export function queryWithout(view, ignored) {
  const kept = new URLSearchParams([...view].filter(([key]) => !ignored.includes(key)));
  kept.sort();
  return kept.toString();
}

/**
 * @param {URLSearchParams} view
 * @param {{replace?: boolean}} options `replace` is for changes too small to be a step in history.
 */
export function showView(view, { replace = false } = {}) {
  const query = view.toString().replaceAll("%2C", ",");
  history[replace ? "replaceState" : "pushState"](null, "", query ? `?${query}` : location.pathname);
  notify();
}

/**
 * @param {Record<string, string>} values An empty value takes its key out.
 * @param {{replace?: boolean}} [options]
 */
export function setKeys(values, options) {
  edit((view) => {
    for (const [key, value] of Object.entries(values)) {
      if (value) view.set(key, value);
      else view.delete(key);
    }
  }, options);
}

/**
 * Add a value to a key that may have several, or take it out if it is there.
 * @param {string} key
 * @param {string} value
 */
export function toggleKey(key, value) {
  edit((view) => (view.has(key, value) ? view.delete(key, value) : view.append(key, value)));
}

/**
 * @param {(view: URLSearchParams) => void} change
 * @param {{replace?: boolean}} [options]
 */
function edit(change, options) {
  const before = readView();
  const view = readView();
  change(view);
  const differs = (/** @type {string[]} */ ignored) => queryWithout(view, ignored) !== queryWithout(before, ignored);
  if (!differs([])) return;
  // Another list starts on its first page, and a new question closes the document that answered the last.
  const beside = ["cam", "view", "page", "doc"];
  if (differs(beside)) view.delete("page");
  if (differs([...beside, "period"])) view.delete("doc");
  showView(view, options);
}
