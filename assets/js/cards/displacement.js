// Push glyphs aside to make room for open cards, as SHriMP does: every point moves away from a card along the line
// through it, and keeps its order on that line. The push fades to nothing at the screen's edge, so what was in view stays
// in view. It depends only on the cards that are open now, so closing a card undoes it exactly.
import { fitsIn, overlap } from "../boxes.js";

/** @import {Box} from "../boxes.js" */

/**
 * @typedef {object} CardBox An open card's box, relative to its document's point.
 * @property {number} point Its index among the points.
 * @property {Box} box With that point at (0, 0).
 */

/** The gap around a card: half a glyph and a little more. */
export const MARGIN = 8;
const STEP = 6;
/** Points are pushed at least this many times as far as a card reaches, or one at the edge would pile them up. */
const LEAST_ROOM = 1.1;

/**
 * Return how far a ray from (0, 0) runs inside a box. `x` and `y` are its direction, as a unit vector.
 * @type {(box: Box, x: number, y: number, margin: number) => number}
 */
function reach({ left, top, width, height }, x, y, margin) {
  const across = x ? ((x > 0 ? left + width : -left) + margin) / Math.abs(x) : Infinity;
  return Math.min(across, y ? ((y > 0 ? top + height : -top) + margin) / Math.abs(y) : Infinity);
}

/**
 * Place the cards so that none overlaps another, and move the other points out from under them.
 * @param {Float32Array} points x and y of each, on the screen. They are moved in place.
 * @param {CardBox[]} cards In the order of their opening. The latest stays where it is.
 * @param {{width: number, height: number}} screen
 * @param {number} headroom How far below the screen's top the pushed points stop.
 * @returns {Box[]} The cards' places.
 */
export function makeRoom(points, cards, screen, headroom = 0) {
  /** @type {Box[]} */
  const placed = [];
  for (const { point, box } of cards.toReversed()) {
    const [x, y] = nearestFree(
      { ...box, left: points[2 * point] + box.left, top: points[2 * point + 1] + box.top },
      placed,
      screen,
    );
    points.set([points[2 * point] + x, points[2 * point + 1] + y], 2 * point);
    placed.push({ ...box, left: points[2 * point] + box.left, top: points[2 * point + 1] + box.top });
  }
  const isCard = new Uint8Array(points.length / 2);
  for (const { point } of cards) isCard[point] = 1;
  for (const { point, box } of cards) {
    const [fromX, fromY] = points.subarray(2 * point);
    const margin = Math.min(MARGIN, box.width / 4);
    const bounds = { left: -fromX, top: headroom - fromY, width: screen.width, height: screen.height - headroom };
    for (let other = 0; other < isCard.length; other++) {
      if (isCard[other]) continue;
      const x = points[2 * other] - fromX || 1e-3;
      const y = points[2 * other + 1] - fromY;
      const distance = Math.sqrt(x * x + y * y);
      const inner = reach(box, x / distance, y / distance, margin);
      const outer = Math.max(reach(bounds, x / distance, y / distance, -MARGIN), LEAST_ROOM * inner);
      if (distance >= outer) continue;
      // Every ring between the card and the edge gives up the same share of its area.
      const stretch = Math.sqrt(1 + (inner / distance) ** 2 - (inner / outer) ** 2);
      points[2 * other] = fromX + stretch * x;
      points[2 * other + 1] = fromY + stretch * y;
    }
  }
  keepOut(points, placed, (point) => !isCard[point]);
  return placed.reverse();
}

/**
 * Return the shortest move that takes a card clear of the others, and keeps it on the screen if possible.
 * @type {(box: Box, others: Box[], screen: {width: number, height: number}) => number[]}
 */
function nearestFree(box, others, screen) {
  const isFree = (/** @type {Box} */ tried) => !others.some((other) => overlap(tried, other, MARGIN - 1));
  if (isFree(box)) return [0, 0];
  const lefts = [box.left, ...others.flatMap(({ left, width }) => [left - box.width - MARGIN, left + width + MARGIN])];
  const tops = [box.top, ...others.flatMap(({ top, height }) => [top - box.height - MARGIN, top + height + MARGIN])];
  let best = { cost: Infinity, move: [0, 0] };
  for (const left of lefts) {
    for (const top of tops) {
      const [tried, move] = [{ ...box, left, top }, [left - box.left, top - box.top]];
      const cost = Math.hypot(...move) + (fitsIn(tried, screen) ? 0 : screen.width);
      if (cost < best.cost && isFree(tried)) best = { cost, move };
    }
  }
  return best.move;
}

/**
 * Move the points that `isOutsider` accepts out of all the boxes.
 * @param {Float32Array} points
 * @param {Box[]} boxes
 * @param {(point: number) => boolean} isOutsider
 * @param {number[]} [towards] The point that they move towards. By default they move away from their box's centre.
 */
export function keepOut(points, boxes, isOutsider, towards) {
  const edge = MARGIN / 2;
  for (let point = 0; boxes.length && 2 * point < points.length; point++) {
    const covers = (/** @type {Box} */ { left, top, width, height }) =>
      points[2 * point] > left - edge &&
      points[2 * point] < left + width + edge &&
      points[2 * point + 1] > top - edge &&
      points[2 * point + 1] < top + height + edge;
    if (isOutsider(point)) stepClear(points, point, () => boxes.find(covers), towards);
  }
}

/**
 * Move one point in a straight line until no obstacle covers it.
 * @type {(points: Float32Array, point: number, obstacle: () => Box | undefined, towards?: number[]) => void}
 */
function stepClear(points, point, obstacle, towards) {
  const first = obstacle();
  if (!first) return;
  const [atX, atY] = points.subarray(2 * point);
  const [x, y] = towards
    ? direction(towards[0] - atX, towards[1] - atY, point)
    : direction(atX - first.left - first.width / 2, atY - first.top - first.height / 2, point);
  while (obstacle()) {
    points[2 * point] += STEP * x;
    points[2 * point + 1] += STEP * y;
  }
}

/**
 * Return (x, y) as a unit vector. A zero vector gets a direction from the point's index, so that such points scatter.
 * @type {(x: number, y: number, point: number) => number[]}
 */
function direction(x, y, point) {
  const length = Math.sqrt(x * x + y * y);
  return length ? [x / length, y / length] : [Math.cos(point), Math.sin(point)];
}
