// Define a card's five levels of detail (glyph, title, entity grid, named entities, full text) and their form in links.
import { clamp, mix } from "../maths.js";

export const FULL_LEVEL = 4;
export const GLYPH = [5, 8];
const SIZES = [GLYPH, [150, 24], [150, 76], [230, 170], [320, 290]];

/**
 * @typedef {object} CardState
 * @property {string} id The document's id.
 * @property {number} level
 * @property {number[]} [size] At the last level, if the user has resized it.
 */

/**
 * Return a card's width and height at a level, which may be fractional.
 * @type {(level: number, full?: number[]) => number[]}
 */
export function sizeAt(level, full = SIZES[FULL_LEVEL]) {
  const sizes = [...SIZES.slice(0, FULL_LEVEL), full];
  const below = Math.min(FULL_LEVEL - 1, Math.floor(level));
  return sizes[below].map((length, axis) => mix(length, sizes[below + 1][axis], level - below));
}

/**
 * Format open cards for a link, as in `4x400x300:ID,2:ID`.
 * @param {CardState[]} cards
 */
export const cardsToText = (cards) =>
  cards
    .map(
      ({ id, level, size = [] }) =>
        `${[Number(level.toFixed(2)), ...size.map(Math.round)].join("x")}:${encodeURIComponent(id)}`,
    )
    .join(",");

/**
 * Parse open cards from a link, skipping malformed entries.
 * @type {(text: string) => CardState[]}
 */
export function cardsFromText(text) {
  return [...text.matchAll(/(?:^|,)(\d(?:\.\d+)?)(?:x(\d+)x(\d+))?:([^,]+)/g)].map(([, level, width, height, id]) => ({
    id: new URLSearchParams(`id=${id}`).get("id") ?? "",
    level: Math.min(FULL_LEVEL, Number(level)),
    size: width ? usableSize([width, height].map(Number)) : undefined,
  }));
}

/**
 * Clamp a resized card's width and height.
 * @param {number[]} size
 */
export const usableSize = (size) => size.map((length, axis) => clamp(length, SIZES[FULL_LEVEL - 1][axis], 900));
