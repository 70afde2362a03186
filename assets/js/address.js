// The view lives in the address bar. Everything reads it and changes it through here.

const TIME_KEYS = ["period", "from", "to"];
const COMPARING_KEYS = ["by", "before", "after"];

/** @type {Set<() => void>} */
const listeners = new Set();
const notify = () => listeners.forEach((listener) => listener());
addEventListener("viewpopped", notify);

/** @type {string[]} The keys that leave the list of documents as it is. */
let besideTheList = [];
/** @type {Record<string, string>} Values that are being tried, and are not yet in the address. */
let previewed = {};

export const readView = () => withKeys(new URLSearchParams(location.search), previewed);

/** @param {() => void} listener Called now, and after every change. */
export function watchView(listener) {
  listeners.add(listener);
  listener();
}

/**
 * Like `watchView`, but only when a part of the view changes.
 * @param {(view: URLSearchParams) => string} partOf
 * @param {(part: string, isCurrent: () => boolean) => void} listener `isCurrent` is for after it has waited.
 */
export function watchPart(partOf, listener) {
  /** @type {string | null} */
  let last = null;
  watchView(() => {
    const part = partOf(readView());
    if (part !== last) listener((last = part), () => part === last);
  });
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

/** @type {(view: URLSearchParams, keys: string[]) => string} */
export const queryOf = (view, keys) =>
  queryWithout(
    view,
    [...view.keys()].filter((key) => !keys.includes(key)),
  );

/**
 * @param {URLSearchParams} view
 * @param {Record<string, string>} values An empty value takes its key out.
 */
export function withKeys(view, values) {
  const changed = new URLSearchParams(view);
  for (const [key, value] of Object.entries(values)) {
    if (value) changed.set(key, value);
    else changed.delete(key);
  }
  return changed;
}

/**
 * @param {string} query The link, as far as the server could use it.
 * @param {string[]} keysBesideTheList
 */
export function openView(query, keysBesideTheList) {
  besideTheList = [...keysBesideTheList, "page", "doc"];
  show(new URLSearchParams(query), true);
}

/**
 * @param {Record<string, string>} values An empty value takes its key out.
 * @param {{replace?: boolean}} options `replace` is for changes too small to be a step in history.
 */
export function setKeys(values, { replace = false } = {}) {
  const wasPreviewing = Object.keys(values).some((key) => key in previewed);
  if (wasPreviewing) previewed = {};
  const before = readView();
  if (!move(before, withKeys(before, values), Object.keys(values), replace) && wasPreviewing) notify();
}

/**
 * For a slider on the move. Browsers limit how often the address may change.
 * @param {Record<string, string>} values
 */
export function previewKeys(values) {
  previewed = values;
  notify();
}

/**
 * Add a value to a key that may have several, or take it out if it is there.
 * @param {string} key
 * @param {string} value
 */
export function toggleKey(key, value) {
  const view = readView();
  if (view.has(key, value)) view.delete(key, value);
  else view.append(key, value);
  move(readView(), view, [key], false);
}

/** @type {(key: string, values: string[]) => void} In place, with no step in history. */
export function replaceValues(key, values) {
  const view = withKeys(readView(), { [key]: "" });
  for (const value of values) view.append(key, value);
  move(readView(), view, [key], true);
}

/**
 * @param {URLSearchParams} before
 * @param {URLSearchParams} view
 * @param {string[]} given The keys that were set on purpose.
 * @param {boolean} replace
 */
function move(before, view, given, replace) {
  const differs = (/** @type {string[]} */ ignored) => queryWithout(view, ignored) !== queryWithout(before, ignored);
  const drop = (/** @type {string[]} */ keys) => keys.forEach((key) => given.includes(key) || view.delete(key));
  if (!differs([])) return false;
  // Another list starts on its first page, a new question closes the document that answered the last,
  // and another time is compared with the time before it.
  if (differs(besideTheList)) drop(["page"]);
  if (differs([...besideTheList, "period"])) drop(["doc"]);
  if (queryOf(view, TIME_KEYS) !== queryOf(before, TIME_KEYS) && !view.has("by")) drop(COMPARING_KEYS);
  // With no pose of its own, the camera shows the region, or the whole of the land or the sky.
  const placeOf = (/** @type {URLSearchParams} */ each) => `${each.get("in")} ${each.get("view") === "galaxy"}`;
  if (placeOf(view) !== placeOf(before)) drop(["cam"]);
  show(view, replace);
  return true;
}

/**
 * @param {URLSearchParams} view
 * @param {boolean} replace
 */
function show(view, replace) {
  const query = view.toString().replaceAll("%2C", ",");
  history[replace ? "replaceState" : "pushState"](null, "", query ? `?${query}` : location.pathname);
  notify();
}
