// Find where each region's label stands, and count the region's highlighted documents.
import { FINE } from "../regions/division.js";
import { climb, density, heightAt } from "./terrain.js";

/** @import {Region} from "../regions/division.js" */
/** @import {DotSet} from "./scene.js" */

/**
 * @typedef {object} Peak
 * @property {number} x
 * @property {number} y
 * @property {number} dots
 * @property {number} prominence Labels are placed in falling order of this, which is mostly the region's size.
 * @property {number} presence
 * @property {number[]} [marked] How many of its documents each highlight has.
 */

const DENSITY_GRID = 48;
const [REACH, FINE_REACH] = [0.06, 0.025];
const [MIN_SHARE, MIN_FINE_SHARE] = [0.012, 0.001]; // of the dots on show

/**
 * Return a peak for each region that has enough visible dots to get a label.
 * @param {DotSet} dotSet
 * @param {Float32Array} terrain
 * @param {import("../statements.js").Statements} statements
 */
export function findPeaks(dotSet, terrain, statements) {
  const { division, presence, positions, rows, isUnfiltered, highlights, evenUpTo = Infinity } = dotSet;
  // Dots that only fill in the screen are left out, so that labels stay where they are as the camera moves.
  const count = rows.findLastIndex((row) => row < evenUpTo) + 1;
  /** @type {Map<Region, Peak>} */
  const peaks = new Map();
  for (const [region, own] of division.members(presence.slice().fill(0, evenUpTo))) {
    const { cell, seed, level } = region;
    if (!isUnfiltered && !cell && own.length < (level === FINE ? MIN_FINE_SHARE : MIN_SHARE) * count) continue;
    const [x, y] = cell
      ? centroidOf(cell)
      : seed === null
        ? summitOf(own, positions, terrain, level === FINE ? FINE_REACH : REACH)
        : positions.subarray(2 * seed);
    const marked = highlights?.counts
      ? highlights.counts[region.key]
      : highlights?.names.map((_, colour) =>
          statements.countDocuments(own.filter((row) => (highlights.bits[row] >> colour) & 1)),
        );
    const prominence = own.length * (cell ? 1 : Math.sqrt(heightAt(terrain, x, y)));
    peaks.set(region, { x, y, dots: own.length, prominence, presence: 1, marked });
  }
  return peaks;
}

/**
 * Return a polygon's centroid.
 * @param {number[][]} corners
 */
function centroidOf(corners) {
  const [[startX, startY]] = corners;
  let [x, y, total] = [0, 0, 0];
  for (let at = 2; at < corners.length; at++) {
    const [[oneX, oneY], [otherX, otherY]] = [corners[at - 1], corners[at]];
    const weight = (oneX - startX) * (otherY - startY) - (otherX - startX) * (oneY - startY);
    [x, y, total] = [x + weight * (startX + oneX + otherX), y + weight * (startY + oneY + otherY), total + weight];
  }
  return total ? [x / total / 3, y / total / 3] : [startX, startY];
}

/**
 * Return the highest spot where a region's own dots are dense. Its very highest may be on a neighbour's slope.
 * @param {number[]} rows
 * @param {Float32Array} positions
 * @param {Float32Array} terrain
 * @param {number} reach
 */
function summitOf(rows, positions, terrain, reach) {
  const ownDensity = density(positions, rows, reach, DENSITY_GRID);
  const node = (/** @type {number} */ value) => Math.round(((value + 1) / 2) * (DENSITY_GRID - 1));
  let best = { x: 0, y: 0, score: -1 };
  for (const row of rows) {
    const [x, y] = [positions[2 * row], positions[2 * row + 1]];
    const score = ownDensity[node(y) * DENSITY_GRID + node(x)] * heightAt(terrain, x, y) ** 2;
    if (score > best.score) best = { x, y, score };
  }
  const { x, y } = climb(terrain, best.x, best.y, reach);
  return [x, y];
}
