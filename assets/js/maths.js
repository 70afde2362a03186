// Interpolate and clamp numbers. `mix` and `clamp` work as they do in GLSL.

/** @type {(from: number, to: number, share: number) => number} */
export const mix = (from, to, share) => from + (to - from) * share;

/** @type {(value: number, lowest: number, highest: number) => number} */
export const clamp = (value, lowest, highest) => Math.min(highest, Math.max(lowest, value));

/** @type {(from: Float32Array, to: Float32Array, share: number) => Float32Array} */
export const mixArrays = (from, to, share) => from.map((value, index) => value + (to[index] - value) * share);
