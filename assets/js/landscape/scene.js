// What one view looks like when it stands still: its terrain, its dots and its peaks.
import { clamp } from "./maths.js";
import { climb, density, GRID, heightAt, highest, shapeTerrain } from "./terrain.js";
import { NO_TINT } from "./tint.js";

/** @import {BaseMap} from "./arrays.js" */
/** @import {Period} from "../types.js" */

/**
 * @typedef {{x: number, y: number, documents: number, presence: number}} Peak
 *
 * @typedef {{radius: number, summit: number}} Scale
 *
 * @typedef {object} Crowd Who is on show, where, and on what scale.
 * @property {Float32Array} positions
 * @property {Uint32Array} rows
 * @property {Float32Array} presence For each document, 1 if it is shown and 0 if not.
 * @property {number} count
 * @property {number} radius Of the blur.
 * @property {number} summit The density that gets a height of 1.
 *
 * @typedef {object} Shape
 * @property {Float32Array} terrain
 * @property {Map<number, Peak>} peaks By topic.
 * @property {Float32Array} tint
 * @property {import("./legend.js").Key | null} tintKey
 *
 * @typedef {Crowd & Shape} Scene
 */

const ROUGH_GRID = 96; // fine enough to find how high a period gets
const [CROWD_GRID, CROWD_RADIUS] = [48, 0.06];
const SMALLEST_LABELLED_SHARE = 0.012; // of the documents on show
/** A filter's terrain is scaled up by at most this, so that a few documents never look like many. */
const MOST_MAGNIFICATION = 10;

/**
 * @param {BaseMap} map
 * @param {Uint32Array} rows
 * @param {Period | undefined} period
 */
export function inFrame(map, rows, period) {
  return period ? rows.filter((row) => map.periods[row] >= period.first && map.periods[row] <= period.last) : rows;
}

/**
 * One smoothing and one height scale for a set of frames, so that their heights can be compared.
 * @param {BaseMap} map
 * @param {Uint32Array} matches
 * @param {(Period | undefined)[]} periods
 * @returns {Scale}
 */
export function commonScale(map, matches, periods) {
  const frames = periods.map((period) => inFrame(map, map.mapped, period)).filter(({ length }) => length);
  const total = frames.reduce((sum, { length }) => sum + length, 0);
  const typicalSize = frames.reduce((sum, { length }) => sum + length * length, 0) / (total || 1);
  const radius = clamp(0.085 * (typicalSize || 1) ** -0.105, 0.022, 0.085);

  /** @param {Uint32Array[]} groups One freak period should not flatten all the others. */
  function summitOf(groups) {
    const tops = groups.map((rows) => highest(density(map.positions, rows, radius, ROUGH_GRID))).sort((a, b) => b - a);
    return tops[Math.floor(tops.length / 3)] ?? 0;
  }
  const unfiltered = summitOf(frames);
  const filtered = periods.map((period) => inFrame(map, matches, period)).filter(({ length }) => length);
  const summit =
    matches.length === map.mapped.length ? unfiltered : Math.max(summitOf(filtered), unfiltered / MOST_MAGNIFICATION);
  const fewDocuments = 2 / (2 * Math.PI * radius ** 2);
  return { radius, summit: Math.max(summit, fewDocuments) };
}

/** @type {(positions: Float32Array, rows: Uint32Array, scale: Scale) => Crowd} */
export function crowdOf(positions, rows, scale) {
  const presence = new Float32Array(positions.length / 2);
  for (const row of rows) presence[row] = 1;
  return { positions, rows, presence, count: rows.length, ...scale };
}

/**
 * @param {BaseMap} map
 * @param {Crowd} crowd
 * @param {{smoothing: number, scale: string}} look
 * @returns {Scene}
 */
export function makeScene(map, crowd, { smoothing, scale }) {
  const { positions, rows, presence, radius } = crowd;
  // Smoothing lowers all peaks. They are raised by what the whole map loses, which is the same in every period.
  const top = (/** @type {number} */ blur) => highest(density(map.positions, map.mapped, blur, ROUGH_GRID));
  const summit = crowd.summit * (smoothing === 1 ? 1 : top(radius * smoothing) / top(radius));
  const terrain = shapeTerrain(density(positions, rows, radius * smoothing, GRID, presence), summit, scale);
  return { ...crowd, terrain, peaks: findPeaks(map, positions, rows, terrain), tint: NO_TINT, tintKey: null };
}

/**
 * A peak for each topic that has enough on show to deserve a label.
 * @param {BaseMap} map
 * @param {Float32Array} positions
 * @param {Uint32Array} rows
 * @param {Float32Array} terrain
 */
function findPeaks(map, positions, rows, terrain) {
  /** @type {Map<number, number[]>} */
  const members = new Map();
  for (const row of rows) members.get(map.topics[row])?.push(row) ?? members.set(map.topics[row], [row]);
  const fewest = rows.length === map.mapped.length ? 0 : SMALLEST_LABELLED_SHARE * rows.length;
  const labelled = [...members].filter(([, own]) => own.length >= fewest);
  return new Map(
    labelled.map(([topic, own]) => [topic, { ...peakOf(own, positions, terrain), documents: own.length, presence: 1 }]),
  );
}

/**
 * The highest spot among a topic's own crowd. Its highest of all may be on a neighbour's flank.
 * @param {number[]} rows
 * @param {Float32Array} positions
 * @param {Float32Array} terrain
 */
function peakOf(rows, positions, terrain) {
  const crowd = density(positions, rows, CROWD_RADIUS, CROWD_GRID);
  const node = (/** @type {number} */ value) => Math.round(((value + 1) / 2) * (CROWD_GRID - 1));
  let best = { x: 0, y: 0, score: -1 };
  for (const row of rows) {
    const [x, y] = [positions[2 * row], positions[2 * row + 1]];
    const score = crowd[node(y) * CROWD_GRID + node(x)] * heightAt(terrain, x, y) ** 2;
    if (score > best.score) best = { x, y, score };
  }
  return climb(terrain, best.x, best.y, CROWD_RADIUS);
}
