// A card's five levels: glyph, title, entity grid, named entities and full text. It grows smoothly through them.
import { clamp, mix } from "../landscape/maths.js";

export const FULL = 4;
export const GLYPH = [5, 8];
const SIZES = [GLYPH, [150, 24], [150, 76], [230, 170], [320, 290]];

/**
 * @typedef {object} Opened
 * @property {string} id The document's.
 * @property {number} level
 * @property {number[]} [size] At the last level, if the user has resized it.
 */

/** @type {(level: number, full?: number[]) => number[]} */
export function sizeAt(level, full = SIZES[FULL]) {
  const sizes = [...SIZES.slice(0, FULL), full];
  const below = Math.min(FULL - 1, Math.floor(level));
  return sizes[below].map((length, axis) => mix(length, sizes[below + 1][axis], level - below));
}

/** @param {Opened[]} cards As in links: `4x400x300:ID,2:ID`. */
export const cardsToText = (cards) =>
  cards
    .map(
      ({ id, level, size = [] }) =>
        `${[Number(level.toFixed(2)), ...size.map(Math.round)].join("x")}:${encodeURIComponent(id)}`,
    )
    .join(",");

/** @type {(text: string) => Opened[]} What makes no sense is passed over. */
export function cardsFromText(text) {
  return [...text.matchAll(/(?:^|,)(\d(?:\.\d+)?)(?:x(\d+)x(\d+))?:([^,]+)/g)].map(([, level, width, height, id]) => ({
    id: new URLSearchParams(`id=${id}`).get("id") ?? "",
    level: Math.min(FULL, Number(level)),
    size: width ? usableSize([width, height].map(Number)) : undefined,
  }));
}

/** @param {number[]} size */
export const usableSize = (size) => size.map((length, axis) => clamp(length, SIZES[FULL - 1][axis], 900));
