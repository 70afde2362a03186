// Make room for open cards, as SHriMP does: everything moves away from a card along the line through it, by as
// far as the card has grown that way. It depends only on what is open now, so closing a card undoes it exactly.
import { overlap } from "../boxes.js";

/** @import {Box} from "../boxes.js" */

/**
 * @typedef {object} Growth A card, around the point that it grew from.
 * @property {number} point Its index among the points.
 * @property {Box} box With that point at (0, 0).
 */

/** Half a glyph and a little air. */
export const MARGIN = 8;
const STEP = 6;

/**
 * How far a ray from (0, 0) runs within a box.
 * @type {(box: Box, x: number, y: number, margin: number) => number} `x` and `y` are its direction, of length 1.
 */
function reach({ left, top, width, height }, x, y, margin) {
  const across = x ? ((x > 0 ? left + width : -left) + margin) / Math.abs(x) : Infinity;
  return Math.min(across, y ? ((y > 0 ? top + height : -top) + margin) / Math.abs(y) : Infinity);
}

/**
 * @param {Float32Array} points x and y of each, on the screen. They are moved.
 * @param {Growth[]} cards In the order of their opening, so that the latest stays where it is.
 * @returns {Box[]} The cards' places.
 */
export function makeRoom(points, cards) {
  for (const { point, box } of cards) {
    const [fromX, fromY] = points.subarray(2 * point);
    const margin = Math.min(MARGIN, box.width / 4);
    for (let other = 0; 2 * other < points.length; other++) {
      if (other === point) continue;
      const [x, y] = direction(points[2 * other] - fromX, points[2 * other + 1] - fromY, other);
      const distance = reach(box, x, y, margin);
      points[2 * other] += distance * x;
      points[2 * other + 1] += distance * y;
    }
  }
  // Points have made way for each card in turn, but a card is wider than its point.
  /** @type {Box[]} */
  const placed = [];
  for (const { point, box } of cards.toReversed()) {
    const boxNow = () => ({ ...box, left: points[2 * point] + box.left, top: points[2 * point + 1] + box.top });
    stepClear(points, point, () => placed.find((other) => overlap(boxNow(), other, MARGIN)));
    placed.push(boxNow());
  }
  const grown = new Set(cards.map(({ point }) => point));
  keepOut(points, placed, (point) => !grown.has(point));
  return placed.reverse();
}

/** @type {(points: Float32Array, boxes: Box[], isOutsider: (point: number) => boolean) => void} */
export function keepOut(points, boxes, isOutsider) {
  const edge = MARGIN / 2;
  for (let point = 0; boxes.length && 2 * point < points.length; point++) {
    const covers = (/** @type {Box} */ { left, top, width, height }) =>
      points[2 * point] > left - edge &&
      points[2 * point] < left + width + edge &&
      points[2 * point + 1] > top - edge &&
      points[2 * point + 1] < top + height + edge;
    if (isOutsider(point)) stepClear(points, point, () => boxes.find(covers));
  }
}

/** @type {(points: Float32Array, point: number, obstacle: () => Box | undefined) => void} In one straight line. */
function stepClear(points, point, obstacle) {
  const first = obstacle();
  if (!first) return;
  const [x, y] = direction(
    points[2 * point] - first.left - first.width / 2,
    points[2 * point + 1] - first.top - first.height / 2,
    point,
  );
  while (obstacle()) {
    points[2 * point] += STEP * x;
    points[2 * point + 1] += STEP * y;
  }
}

/** @type {(x: number, y: number, point: number) => number[]} Points on one spot each go a way of their own. */
function direction(x, y, point) {
  const length = Math.sqrt(x * x + y * y);
  return length ? [x / length, y / length] : [Math.cos(point), Math.sin(point)];
}
