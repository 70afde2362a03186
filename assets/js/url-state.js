// Read, change and watch the view, which is the URL's query string. Every module goes through this one.

const TIME_KEYS = ["period", "from", "to"];
const COMPARING_KEYS = ["by", "before", "after", "finding"];

/** @type {Set<() => void>} */
const listeners = new Set();
const notify = () => listeners.forEach((listener) => listener());
addEventListener("viewpopped", notify);

/** @type {string[]} The keys that do not change which documents are listed. */
let keysIgnoredByList = [];
/** @type {Record<string, string>} Values that are being previewed, and are not yet in the URL. */
let previewed = {};

let refreshes = 0;

/** Call every listener, although the view is the same. It is for when the collection behind it has been edited. */
export function refreshView() {
  refreshes++;
  notify();
}

/** Return the current view, including any previewed values. */
export const readView = () => withKeys(new URLSearchParams(location.search), previewed);

/**
 * Call `listener` now, and after every change of the view.
 * @param {() => void} listener
 */
export function watchView(listener) {
  listeners.add(listener);
  listener();
}

/**
 * Like `watchView`, but only when a part of the view changes.
 * @param {(view: URLSearchParams) => string} partOf
 * @param {(part: string, isCurrent: () => boolean) => void} listener Check `isCurrent` after an await.
 */
export function watchPart(partOf, listener) {
  /** @type {string | null} */
  let last = null;
  watchView(() => {
    const part = partOf(readView());
    const key = `${refreshes} ${part}`;
    if (key === last) return;
    last = key;
    listener(part, () => key === last);
  });
}

/**
 * Return a view as a query string with sorted keys, so that equal views give equal strings.
 * @param {URLSearchParams} view
 * @param {string[]} ignored Keys to leave out.
 */
export function queryWithout(view, ignored) {
  const kept = new URLSearchParams([...view].filter(([key]) => !ignored.includes(key)));
  kept.sort();
  return kept.toString();
}

/**
 * Return a sorted query string of the given keys alone.
 * @type {(view: URLSearchParams, keys: string[]) => string}
 */
export const queryOf = (view, keys) =>
  queryWithout(
    view,
    [...view.keys()].filter((key) => !keys.includes(key)),
  );

/**
 * Return a copy of a view with some keys set.
 * @param {URLSearchParams} view
 * @param {Record<string, string>} values An empty value removes its key.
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
 * Set the page's first view.
 * @param {string} query The link's query string, without what the server dropped.
 * @param {string[]} ignoredByList
 */
export function openView(query, ignoredByList) {
  keysIgnoredByList = [...ignoredByList, "page", "doc"];
  show(new URLSearchParams(query), true);
}

/**
 * Set keys of the view, and notify the listeners.
 * @param {Record<string, string>} values An empty value removes its key.
 * @param {{replace?: boolean}} options `replace` is for changes too small to be a step in history.
 */
export function setKeys(values, { replace = false } = {}) {
  const wasPreviewing = Object.keys(values).some((key) => key in previewed);
  if (wasPreviewing) previewed = {};
  const before = readView();
  if (!move(before, withKeys(before, values), Object.keys(values), replace) && wasPreviewing) notify();
}

/**
 * Show values without writing them to the URL, as while a slider is dragged. Browsers limit how often the URL may
 * change.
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

/**
 * Replace all the values of a key, without adding a step to the history.
 * @type {(key: string, values: string[]) => void}
 */
export function replaceValues(key, values) {
  const view = withKeys(readView(), { [key]: "" });
  for (const value of values) view.append(key, value);
  move(readView(), view, [key], true);
}

/**
 * Go to another view, dropping the keys that the change has made stale. Return whether anything changed.
 * @param {URLSearchParams} before
 * @param {URLSearchParams} view
 * @param {string[]} given The keys that were set on purpose.
 * @param {boolean} replace
 */
function move(before, view, given, replace) {
  const differs = (/** @type {string[]} */ ignored) => queryWithout(view, ignored) !== queryWithout(before, ignored);
  const drop = (/** @type {string[]} */ keys) => keys.forEach((key) => given.includes(key) || view.delete(key));
  if (!differs([])) return false;
  // A changed list starts on its first page, a changed filter closes the open document,
  // and a changed period goes back to the default comparison.
  if (differs(keysIgnoredByList)) drop(["page"]);
  if (differs([...keysIgnoredByList, "period"])) drop(["doc"]);
  if (queryOf(view, TIME_KEYS) !== queryOf(before, TIME_KEYS) && !view.has("by")) drop(COMPARING_KEYS);
  // However a finding is left, its tint and its order of documents go with it.
  if (before.has("finding") && !view.has("finding")) drop(["land", "sort"]);
  // Entering a region, or switching between land and galaxy, resets the camera so that it shows the new place.
  const placeOf = (/** @type {URLSearchParams} */ each) => `${each.get("in")} ${each.get("view") === "galaxy"}`;
  if (placeOf(view) !== placeOf(before)) drop(["cam"]);
  show(view, replace);
  return true;
}

/**
 * Write a view to the URL, and notify the listeners.
 * @param {URLSearchParams} view
 * @param {boolean} replace
 */
function show(view, replace) {
  const query = view.toString().replaceAll("%2C", ",");
  history[replace ? "replaceState" : "pushState"](null, "", query ? `?${query}` : location.pathname);
  notify();
}
