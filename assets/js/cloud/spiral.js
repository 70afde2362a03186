// Lay out the boxes of a word cloud.
import { fitsIn, overlap } from "../boxes.js";

/** @import {Box} from "../boxes.js" */

const TURNS = 26;
const TRIES = 2600;

/**
 * Place each size at the first free spot on a spiral from the centre.
 * @param {{width: number, height: number}[]} sizes The most important first.
 * @param {{width: number, height: number}} area
 * @returns {(Box | null)[]} Null for one that found no room.
 */
export function placeOnSpiral(sizes, area) {
  /** @type {Box[]} */
  const placed = [];
  return sizes.map(({ width, height }, index) => {
    for (let step = 0; step < TRIES; step++) {
      const reach = (0.7 * step) / TRIES;
      const angle = (2 * Math.PI * TURNS * step) / TRIES + index * 2.4;
      const left = area.width * (0.5 + reach * Math.cos(angle)) - width / 2;
      const top = area.height * (0.5 + reach * Math.sin(angle)) - height / 2;
      const box = { left, top, width, height };
      if (fitsIn(box, area) && !placed.some((other) => overlap(box, other))) {
        placed.push(box);
        return box;
      }
    }
    return null;
  });
}
