// Place labels greedily, the most important first, so that none overlaps another.
import { fitsIn, overlap } from "../boxes.js";

/** @import {Box} from "../boxes.js" */

/**
 * @typedef {object} LabelRequest
 * @property {number} x The peak, on the screen.
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {number} [slack] If given, it has no leader line, and lies on its spot or at most this far from it.
 * @property {number} [slot] Where it stood last. It stays there if it can, so that labels do not jump.
 * @property {boolean} [isAlwaysTried] It is shown if it fits, however much of the land the others cover.
 */

/** @typedef {{box: Box, leader: Box, slot: number}} Place */

const GAP = 3;
/** So many of the most important labels may move another to make room. For all of them it would slow each frame. */
const MAX_INSISTING = 24;
/** Beyond the first few, labels may cover this share of the screen. More would hide the land. */
const ALWAYS_TRIED = 12;
const MAX_COVERED = 0.17;
/**
 * The leader line's length, downward if negative, and how far the label is moved right and up from the line's end, as
 * shares of its size. The last two stand beside the peak, for a hill that has labels both above and below it.
 */
const SLOTS = [
  ...[12, 24, -10, 38, -24, 54, 5].flatMap((rise) =>
    [0, 0.36, -0.36].map((shift) => ({ rise, shift, lift: Math.sign(rise) / 2 })),
  ),
  ...[0.55, -0.55].map((shift) => ({ rise: 1, shift, lift: 0 })),
];
/** The offsets that a label with slack tries: none, then eight directions at half its slack, then at all of it. */
const NUDGES = [0, 0.5, 1].flatMap((share) =>
  Array.from({ length: share ? 8 : 1 }, (_, eighth) =>
    [Math.sin, Math.cos].map((part) => share * part((eighth * Math.PI) / 4)),
  ),
);

/**
 * @param {LabelRequest[]} requests The most important first.
 * @param {{width: number, height: number}} screen
 * @param {Box[]} obstacles
 * @returns {(Place | null)[]} Null where there is no room.
 */
export function placeLabels(requests, screen, obstacles) {
  /** @type {(Place | null)[]} */
  const places = [];
  const peaks = requests.map(({ x, y }) => ({ left: x, top: y - 8, width: 0, height: 8 }));
  const isInTheOpen = (/** @type {Place} */ { box, leader }) =>
    fitsIn(box, screen) &&
    !obstacles.some((other) => overlap(box, other, GAP) || (leader.height > 0 && overlap(leader, other)));
  const choices = requests.map((request) =>
    request.y < 0 || request.y > screen.height ? [] : placesFor(request).filter(isInTheOpen),
  );

  /** @type {(index: number, others: (Place | null)[]) => Place | undefined} */
  function firstFree(index, others) {
    const free = choices[index].filter((place) => !others.some((other) => clash(place, other)));
    // If it can, a label avoids covering the peaks whose labels are not placed yet.
    const waiting = requests[index].slack ? [] : peaks.slice(places.length + 1);
    return free.find(({ box }) => !waiting.some((peak) => overlap(box, peak, 1))) ?? free[0];
  }

  /**
   * Find a place that only one label is in the way of, and move that label to another of its own.
   * @param {number} index
   */
  function makeWay(index) {
    for (const place of choices[index]) {
      const inTheWay = [...places.keys()].filter((other) => clash(place, places[other]));
      if (inTheWay.length > 1) continue;
      const [other] = inTheWay;
      const moved = firstFree(other, places.with(other, place));
      // A label that went from above its peak to below it would leave the newcomer seeming to name its hill.
      if (!moved || (hangs(moved) && !hangs(places[other]))) continue;
      places[other] = moved;
      return place;
    }
    return null;
  }

  let room = MAX_COVERED * screen.width * screen.height;
  for (const [index, { width, height, isAlwaysTried }] of requests.entries()) {
    const isTooMany = room <= 0 && index >= ALWAYS_TRIED && !isAlwaysTried;
    const place = isTooMany ? null : (firstFree(index, places) ?? (index < MAX_INSISTING ? makeWay(index) : null));
    if (place) room -= width * height;
    places.push(place);
  }
  return places;
}

/**
 * Return the places that a label may take, the best first.
 * @param {LabelRequest} request
 * @returns {Place[]}
 */
function placesFor({ x, y, width, height, slot: lastSlot = 0, slack }) {
  return [...new Set([lastSlot, ...(slack ? NUDGES : SLOTS).keys()])].map((slot) => {
    if (slack) {
      const [across, down] = NUDGES[slot];
      const box = { left: x + slack * across - width / 2, top: y + slack * down - height / 2, width, height };
      return { box, leader: { left: x, top: y, width: 0, height: 0 }, slot };
    }
    const { rise, shift, lift } = SLOTS[slot];
    const box = { left: x + (shift - 0.5) * width, top: y - rise - (lift + 0.5) * height, width, height };
    return { box, leader: { left: x, top: Math.min(y, y - rise), width: 0, height: Math.abs(rise) }, slot };
  });
}

/** @param {Place | null} place */
const hangs = (place) => place !== null && place.leader.height > 0 && place.box.top > place.leader.top;

/**
 * Return whether two labels overlap, or one crosses the other's leader line.
 * @type {(one: Place, other: Place | null) => boolean}
 */
function clash(one, other) {
  if (!other) return false;
  const crosses = (/** @type {Place} */ { leader }, /** @type {Place} */ { box }) =>
    leader.height > 0 && overlap(leader, box, 1);
  return overlap(one.box, other.box, GAP) || crosses(one, other) || crosses(other, one);
}
