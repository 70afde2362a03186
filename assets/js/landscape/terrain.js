// Compute terrain from dots' positions: bin, blur and scale. The map runs from -1 to 1 on both axes.
import { clamp, mix } from "../maths.js";

export const GRID = 256;
/** A terrain holds four numbers a node: height, slope eastward, slope northward, and sunlight. */
export const CHANNELS = 4;
export const SEA_LEVEL = 0.24;
/** How tall a height of 1 stands, in map units. */
export const RELIEF = 0.175;

/** @type {Record<string, (share: number) => number>} From a share of the summit's density to a height. */
const SCALES = { linear: (share) => share, root: Math.sqrt, squared: (share) => share ** 2, log: Math.log };
const BEACH = 0.02;
/**
 * Return a small extra height near the coast, so that even the flattest scale has a clear shoreline.
 * @param {number} share
 */
const beach = (share) => BEACH * Math.min(1, 20 * (share - SEA_LEVEL ** 2)) * Math.max(0, 1 - share);
const SUN_SLOPE = 0.75; // how fast a shadow's edge falls; the sun stands in the west-north-west

/**
 * Estimate dots per unit of area with a Gaussian kernel. Return a grid of `size` by `size` nodes, from the
 * south-west.
 * @param {Float32Array} positions x and y of every dot.
 * @param {Iterable<number>} rows The dots to count.
 * @param {number} radius The blur's standard deviation, in map units.
 * @param {Float32Array} [weights] One for every dot. Without them, each counts as one.
 */
export function density(positions, rows, radius, size = GRID, weights) {
  const kernel = gaussian((radius * (size - 1)) / 2);
  return blurAndTranspose(blurAndTranspose(binned(positions, rows, size, weights), size, kernel), size, kernel);
}

/**
 * Like `density`, but with Epanechnikov's kernel, which has the same spread and ends sharply.
 * @type {typeof density}
 */
export function sharpDensity(positions, rows, radius, size = GRID, weights) {
  const reach = (Math.sqrt(6) * radius * (size - 1)) / 2;
  const [steps, blurred] = [Math.floor(reach), new Float32Array(size * size)];
  binned(positions, rows, size, weights).forEach((count, node) => {
    const [column, line, top] = [node % size, Math.floor(node / size), (2 * count) / (Math.PI * reach ** 2)];
    for (let y = Math.max(0, line - steps); count && y <= Math.min(size - 1, line + steps); y++) {
      for (let x = Math.max(0, column - steps); x <= Math.min(size - 1, column + steps); x++) {
        blurred[y * size + x] += top * Math.max(0, 1 - ((x - column) ** 2 + (y - line) ** 2) / reach ** 2);
      }
    }
  });
  return blurred;
}

/**
 * Share each dot among its four nearest nodes, bilinearly.
 * @type {(positions: Float32Array, rows: Iterable<number>, size: number, weights?: Float32Array) => Float32Array}
 */
function binned(positions, rows, size, weights) {
  const counts = new Float32Array(size * size);
  const half = (size - 1) / 2;
  for (const row of rows) {
    const each = half * half * (weights ? weights[row] : 1);
    const [x, y] = [(positions[2 * row] + 1) * half, (positions[2 * row + 1] + 1) * half];
    const [east, north] = [x % 1, y % 1];
    const node = Math.floor(y) * size + Math.floor(x);
    counts[node] += each * (1 - east) * (1 - north);
    counts[node + 1] += each * east * (1 - north);
    counts[node + size] += each * (1 - east) * north;
    counts[node + size + 1] += each * east * north;
  }
  return counts;
}

/** @param {number} deviation In nodes. */
function gaussian(deviation) {
  const reach = Math.ceil(3.5 * deviation);
  const weights = Float32Array.from({ length: 2 * reach + 1 }, (_, i) =>
    Math.exp(-0.5 * ((i - reach) / deviation) ** 2),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/**
 * @param {Float32Array} values
 * @param {number} size
 * @param {Float32Array} kernel
 */
function blurAndTranspose(values, size, kernel) {
  const blurred = new Float32Array(values.length);
  const reach = kernel.length >> 1;
  for (let node = 0; node < values.length; node++) {
    if (!values[node]) continue;
    const [column, line] = [node % size, Math.floor(node / size)];
    const last = Math.min(size - 1, column + reach);
    for (let to = Math.max(0, column - reach); to <= last; to++) {
      blurred[to * size + line] += values[node] * kernel[to - column + reach];
    }
  }
  return blurred;
}

/** @param {Float32Array} values */
export const maxOf = (values) => values.reduce((top, value) => Math.max(top, value), 0);

/**
 * Turn densities into a terrain, with `CHANNELS` numbers for each node of the grid.
 * @param {Float32Array} densities
 * @param {number} summit The density that gets a height of 1.
 * @param {string} scale
 */
export function shapeTerrain(densities, summit, scale) {
  const rise = SCALES[scale];
  const [shore, top] = [rise(SEA_LEVEL ** 2), rise(1)];
  const heights = densities.map((value, node) => {
    const [column, line] = [node % GRID, Math.floor(node / GRID)];
    const inland = Math.min(1, Math.min(column, line, GRID - 1 - column, GRID - 1 - line) / 8);
    // Every scale has the same coast, or a steep one would drown the small topics. Above the summit, growth tails off.
    const share = (value / summit) * inland ** 2;
    const height =
      share < SEA_LEVEL ** 2
        ? Math.sqrt(share)
        : mix(SEA_LEVEL, 1, (rise(share) - shore) / (top - shore)) + beach(share);
    return height > 1 ? 1 + 0.3 * Math.tanh((height - 1) / 0.3) : height;
  });
  const terrain = new Float32Array(CHANNELS * heights.length).fill(1);
  const shadowTops = new Float32Array(heights.length);
  const step = 2 / (GRID - 1);
  const at = (/** @type {number} */ node) => heights[node] ?? 0;
  for (let node = heights.length - GRID; node >= 0; node += node % GRID === GRID - 1 ? 1 - 2 * GRID : 1) {
    const ground = altitude(heights[node]);
    const sunward = node % GRID ? mix(shadowTops[node - 1], shadowTops[node + GRID - 1] ?? 0, 0.5) : 0;
    shadowTops[node] = Math.max(ground, sunward - SUN_SLOPE * step);
    terrain[CHANNELS * node] = heights[node];
    terrain[CHANNELS * node + 1] = (at(node + 1) - at(node - 1)) / (2 * step);
    terrain[CHANNELS * node + 2] = (at(node + GRID) - at(node - GRID)) / (2 * step);
    terrain[CHANNELS * node + 3] = 1 - clamp((shadowTops[node] - ground) / 0.05, 0, 1);
  }
  return terrain;
}

/**
 * Return how far above the sea a height stands, in map units. It mirrors `altitude` in assets/glsl/common.glsl.
 * @param {number} height
 */
export function altitude(height) {
  const above = Math.max(0, height - SEA_LEVEL) / (1 - SEA_LEVEL);
  return RELIEF * above * (0.5 + 0.5 * above);
}

/**
 * Return a terrain's height at a map position, interpolated bilinearly.
 * @param {Float32Array} terrain
 * @param {number} x
 * @param {number} y
 */
export function heightAt(terrain, x, y) {
  const column = clamp((x + 1) / 2, 0, 0.99999) * (GRID - 1);
  const line = clamp((y + 1) / 2, 0, 0.99999) * (GRID - 1);
  const node = CHANNELS * (Math.floor(line) * GRID + Math.floor(column));
  const above = node + CHANNELS * GRID;
  const south = mix(terrain[node], terrain[node + CHANNELS], column % 1);
  return mix(south, mix(terrain[above], terrain[above + CHANNELS], column % 1), line % 1);
}

/**
 * Walk uphill, no further than `reach`.
 * @param {Float32Array} terrain
 * @param {number} x
 * @param {number} y
 * @param {number} reach
 */
export function climb(terrain, x, y, reach) {
  const step = 1 / GRID;
  for (let walked = 0; walked < reach; walked += step) {
    const east = heightAt(terrain, x + step, y) - heightAt(terrain, x - step, y);
    const north = heightAt(terrain, x, y + step) - heightAt(terrain, x, y - step);
    const slope = Math.hypot(east, north) || 1;
    [x, y] = [x + (step * east) / slope, y + (step * north) / slope];
  }
  return { x, y };
}
