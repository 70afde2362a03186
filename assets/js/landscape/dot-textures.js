// Pack the dots' colours and marks as dots.vert.glsl reads them: square RGBA images with a texel for each dot.
import { clamp } from "../maths.js";

/**
 * @typedef {object} Marks
 * @property {Uint32Array | null} selected
 * @property {Uint32Array | null} lit
 * @property {Uint32Array | null} focus The rows of the region that the view is in.
 * @property {import("./scene.js").Highlights} [highlights]
 */

/** As few lit dots as one document has are drawn so many pixels larger, which gives them a rim. */
const [FEW_DOTS, FEW_DOTS_SIZE] = [40, 7];

/**
 * Return each dot's colour, with its strength as the alpha.
 * @param {number} count
 * @param {((row: number) => import("../colour.js").Colour) | null} colourOf
 * @param {Float32Array} [weights] How much each dot raises the land.
 */
export function colourTexels(count, colourOf, weights) {
  const texels = blankTexels(count);
  for (let row = 0; row < count; row++) {
    colourOf?.(row).forEach((part, channel) => (texels[4 * row + channel] = 255 * part));
    // Dots that add little to the land are faint, or thousands of "Good" would blacken their low island.
    texels[4 * row + 3] = 255 * clamp(2 * (weights?.[row] ?? 1), 0.2, 1);
  }
  return texels;
}

/**
 * Return which dots are selected, lit, outside the focused region and highlighted, one channel each.
 * @type {(count: number, marks: Marks) => Uint8Array}
 */
export function markTexels(count, { selected, lit, focus, highlights }) {
  const texels = blankTexels(count);
  for (let row = 0; row < count; row++) {
    texels[4 * row + 2] = focus ? 255 : 0;
    texels[4 * row + 3] = highlights?.bits[row] ?? 0;
  }
  selected?.forEach((row) => (texels[4 * row] = 255));
  lit?.forEach((row) => (texels[4 * row + 1] = 255));
  focus?.forEach((row) => (texels[4 * row + 2] = 0));
  return texels;
}

/**
 * Return the uniforms that go with `markTexels`.
 * @param {Marks} marks
 */
export function markUniforms({ selected, lit, highlights }) {
  return {
    uSelecting: Number(selected !== null),
    uLitSize: lit && lit.length <= FEW_DOTS ? FEW_DOTS_SIZE : markSize(lit?.length),
    uSelectedSize: markSize(selected?.length),
    uHighlightSize: 0.8 + markSize(highlights?.bits.filter(Boolean).length),
  };
}

/** @param {number} count */
const blankTexels = (count) => new Uint8Array(4 * Math.ceil(Math.sqrt(count)) ** 2);

/**
 * Return how many pixels larger marked dots are drawn. A few must stand out, and many must not merge.
 * @param {number} count
 */
const markSize = (count = 0) => clamp(7 - 1.9 * Math.log10(count + 1), 0.9, 6);
