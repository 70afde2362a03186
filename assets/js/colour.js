// Parse, blend and format colours, which are arrays of red, green and blue from 0 to 1.
import { clamp, mix } from "./maths.js";

/** @typedef {number[]} Colour */

/** @param {string} hex As in `#1b2a30`. */
export const fromHex = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

/** @param {Colour} colour */
export const toCss = (colour, opacity = 1) =>
  `rgba(${colour.slice(0, 3).map((part) => Math.round(255 * part))},${opacity})`;

/** @type {(one: Colour, other: Colour, share: number) => Colour} */
export const blend = (one, other, share) => one.map((part, index) => mix(part, other[index], share));

/**
 * Return the colour at a position along a gradient.
 * @param {Colour[]} stops Evenly spaced.
 * @param {number} share From 0 to 1.
 */
export function along(stops, share) {
  const place = clamp(share, 0, 0.99999) * (stops.length - 1);
  return blend(stops[Math.floor(place)], stops[Math.floor(place) + 1], place % 1);
}
