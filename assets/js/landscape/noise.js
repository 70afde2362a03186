// Generate the land's surface texture, which is tileable ridged noise.
import { mix } from "../maths.js";

const NOISE_SIZE = 256;
const OCTAVES = [8, 16, 32, 64]; // lattice cells across the tile

/** Return the texture, with four bytes a texel: height, slope eastward, slope northward, and fine speckle. */
export function noiseTexture() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const heights = new Float32Array(NOISE_SIZE * NOISE_SIZE);
  for (const cells of OCTAVES) {
    const noise = gradientNoise(cells, random);
    heights.forEach((_, texel) => {
      const value = noise(
        ((texel % NOISE_SIZE) * cells) / NOISE_SIZE,
        (Math.floor(texel / NOISE_SIZE) * cells) / NOISE_SIZE,
      );
      heights[texel] += (0.22 - Math.abs(value)) * (OCTAVES[0] / cells);
    });
  }
  /** @type {(x: number, y: number) => number} */
  const at = (x, y) => heights[(y & (NOISE_SIZE - 1)) * NOISE_SIZE + (x & (NOISE_SIZE - 1))];
  const bytes = new Uint8ClampedArray(4 * heights.length);
  heights.forEach((height, texel) => {
    const [x, y] = [texel % NOISE_SIZE, Math.floor(texel / NOISE_SIZE)];
    const channels = [height, 2.5 * (at(x + 1, y) - at(x - 1, y)), 2.5 * (at(x, y + 1) - at(x, y - 1)), random() - 0.5];
    bytes.set(
      channels.map((value) => 255 * (0.5 + value)),
      4 * texel,
    );
  });
  return new Uint8Array(bytes.buffer);
}

/**
 * @param {number} cells
 * @param {() => number} random
 * @returns {(x: number, y: number) => number}
 */
function gradientNoise(cells, random) {
  const angles = Float32Array.from({ length: cells * cells }, () => 2 * Math.PI * random());
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const ease = (/** @type {number} */ share) => share * share * (3 - 2 * share);
  return (x, y) => {
    const [column, line] = [Math.floor(x), Math.floor(y)];
    /** @type {(east: number, north: number) => number} */
    const corner = (east, north) => {
      const node = ((line + north) % cells) * cells + ((column + east) % cells);
      return cosines[node] * (x - column - east) + sines[node] * (y - line - north);
    };
    const across = ease(x - column);
    return mix(mix(corner(0, 0), corner(1, 0), across), mix(corner(0, 1), corner(1, 1), across), ease(y - line));
  };
}
