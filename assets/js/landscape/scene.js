// What one view looks like when it stands still: its terrain, its dots and its peaks.
import { clamp } from "./maths.js";
import { findPeaks } from "./peaks.js";
import { density, GRID, highest, SEA_LEVEL, shapeTerrain, sharpDensity } from "./terrain.js";
import { localAverages, NO_TINT } from "./tint.js";

/** @import {Division, Region} from "../regions/division.js" */
/** @import {Period} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {Key} from "./legend.js" */

/**
 * @typedef {{radius: number, summit: number}} Scale
 * @typedef {{row: number, x: number, y: number}[]} Echoes Further stars of documents in several collections.
 * @typedef {{names: string[], bits: Uint8Array}} Highlights For each document, one bit a colour.
 *
 * @typedef {object} Height What it shows. With nothing but a key, that is how many documents there are.
 * @property {Key} key
 * @property {boolean} [isSharp]
 * @property {Float32Array} [weights] To add up.
 * @property {Float32Array} [values] To average.
 * @property {number[]} [ends] Of the averages.
 *
 * @typedef {object} Crowd Who is on show, where, and on what scale.
 * @property {Division} division
 * @property {Float32Array} positions
 * @property {Uint32Array} rows
 * @property {Float32Array} presence For each document, 1 if it is shown, and 0 or faint if not.
 * @property {number} count
 * @property {boolean} [isEveryone]
 * @property {boolean} [isSearch]
 * @property {Highlights} [highlights]
 * @property {number} sky 1 in the galaxy.
 * @property {number} radius Of the blur.
 * @property {number} summit The density that gets a height of 1.
 *
 * @typedef {object} Shape
 * @property {Float32Array} terrain
 * @property {Height} height
 * @property {Map<Region, import("./peaks.js").Peak>} peaks
 * @property {Float32Array} tint
 * @property {Key | null} tintKey
 *
 * @typedef {Crowd & Shape} Scene
 */

const FAINT = 0.16; // a star that is not in the view
const ROUGH_GRID = 96; // fine enough to find how high a period gets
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

/** @param {number} documents The fewer there are, the wider their hills. */
export const blurFor = (documents) => clamp(0.085 * (documents || 1) ** -0.105, 0.022, 0.085);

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
  const radius = blurFor(typicalSize);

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

/** @type {(division: Division, positions: Float32Array, rows: Uint32Array, scale: Scale) => Crowd} */
export function crowdOf(division, positions, rows, scale) {
  const presence = new Float32Array(positions.length / 2);
  if (division.sky) for (const row of division.rows) presence[row] = FAINT;
  for (const row of rows) presence[row] = 1;
  return { division, positions, rows, presence, count: rows.length, sky: Number(Boolean(division.sky)), ...scale };
}

/**
 * @param {BaseMap} map
 * @param {Crowd} crowd
 * @param {{smoothing: number, scale: string}} look
 * @param {Height} height
 * @returns {Scene}
 */
export function makeScene(map, crowd, { smoothing, scale }, height) {
  const { positions, rows, presence } = crowd;
  // Smoothing lowers all peaks. They are raised by what the whole map loses, which is the same in every period.
  const top = (/** @type {number} */ blur) => highest(density(map.positions, map.mapped, blur, ROUGH_GRID));
  const radius = crowd.radius * smoothing;
  const summit = crowd.summit * (smoothing === 1 ? 1 : top(radius) / top(crowd.radius));
  const weights = height.weights?.map((weight, row) => weight * presence[row]) ?? presence;
  let densities = (height.isSharp ? sharpDensity : density)(positions, rows, radius, GRID, weights);
  if (height.values && height.ends) {
    densities = raisedTo(localAverages({ positions, rows, radius }, height.values), height.ends, densities, summit);
  }
  const terrain = shapeTerrain(densities, summit, scale);
  return { ...crowd, terrain, height, peaks: findPeaks(crowd, terrain), tint: NO_TINT, tintKey: null };
}

/**
 * Land is where the documents are, as ever. Inland, it stands as high as their average.
 * @param {{averages: Float32Array, counts: Float32Array}} local
 * @param {number[]} ends
 * @param {Float32Array} densities
 * @param {number} summit
 */
function raisedTo({ averages, counts }, [low, , high], densities, summit) {
  const shore = summit * SEA_LEVEL ** 2;
  return densities.map((value, node) => {
    const inland = clamp((counts[node] / shore - 1) / 1.2, 0, 1);
    const level = inland * (2 - inland) * clamp(0.06 + (0.9 * (averages[node] - low)) / (high - low || 1), 0.03, 1.2);
    return value < shore ? value : summit * (SEA_LEVEL + (1 - SEA_LEVEL) * (level + 0.005)) ** 2;
  });
}
