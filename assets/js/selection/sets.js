// Combine sets of dots, which are rows in rising order, and test points against outlines.

/** @import {Pixel} from "../landscape/gestures.js" */
/** @typedef {"replace" | "add" | "subtract" | "toggle"} SelectionMode `toggle` subtracts only if all are selected. */

/**
 * @param {Uint32Array} selected
 * @param {Uint32Array} rows
 * @param {SelectionMode} mode
 */
export function combine(selected, rows, mode) {
  const kept = new Set(mode === "replace" ? [] : selected);
  const removes = mode === "subtract" || (mode === "toggle" && rows.every((row) => kept.has(row)));
  for (const row of rows) kept[removes ? "delete" : "add"](row);
  return Uint32Array.from(kept).sort();
}

/** @type {(one: Pixel, other: Pixel) => Pixel[]} */
export const rectangle = (one, other) => [one, { x: other.x, y: one.y }, other, { x: one.x, y: other.y }];

/**
 * Return a test of whether a point is inside a polygon, by the even-odd rule.
 * @param {Pixel[]} corners
 * @returns {(x: number, y: number) => boolean}
 */
export function inside(corners) {
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return (x, y) => {
    if (!(x >= left && x <= right && y >= top && y <= bottom)) return false;
    let isInside = false;
    for (let to = 0, from = xs.length - 1; to < xs.length; from = to++) {
      const spans = ys[to] > y !== ys[from] > y;
      if (spans && x < xs[to] + ((y - ys[to]) * (xs[from] - xs[to])) / (ys[from] - ys[to])) isInside = !isInside;
    }
    return isInside;
  };
}
