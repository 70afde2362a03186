// A collection's arrays, from server/routes.py.

/** @import {Period} from "../types.js" */

const OFF_THE_MAP = -32768;

/**
 * @typedef {object} BaseMap One entry a document, or two for a position.
 * @property {Float32Array} positions
 * @property {Int16Array} periods
 * @property {Uint16Array} topics
 * @property {Uint32Array} mapped The documents that have a position.
 */

/** @param {string} address */
export async function request(address) {
  const response = await fetch(address).catch(() => null);
  if (!response) throw new Error("The server cannot be reached.");
  if (response.ok) return response;
  const isExplained = response.headers.get("Content-Type")?.startsWith("text/plain");
  throw new Error(isExplained ? await response.text() : `The server could not answer (${response.status}).`);
}

/**
 * @param {string} api
 * @returns {Promise<BaseMap>}
 */
export async function loadBaseMap(api) {
  const numbers = new Int16Array(await (await request(`${api}/map`)).arrayBuffer());
  const count = numbers.length / 4;
  return {
    positions: Float32Array.from(numbers.subarray(0, 2 * count), unpack),
    periods: numbers.subarray(2 * count, 3 * count),
    topics: new Uint16Array(numbers.subarray(3 * count)),
    mapped: Uint32Array.from({ length: count }, (_, row) => row).filter((row) => numbers[2 * row] !== OFF_THE_MAP),
  };
}

/**
 * Every document's position in a period: its frame's where it has one, and otherwise the base map's.
 * @param {string} api
 * @param {BaseMap} map
 * @param {Period | undefined} period
 */
export async function loadPositions(api, map, period) {
  if (!period || period.last < 0) return map.positions;
  const numbers = new Int16Array(await (await request(`${api}/frames/${period.last}`)).arrayBuffer());
  const positions = map.positions.slice();
  let next = 0;
  map.periods.forEach((own, row) => {
    if (own < period.first || own > period.last) return;
    positions[2 * row] = unpack(numbers[next++]);
    positions[2 * row + 1] = unpack(numbers[next++]);
  });
  return positions;
}

/**
 * The documents on the map that pass some filters.
 * @param {string} api
 * @param {BaseMap} map
 * @param {string} query
 */
export async function loadMatches(api, map, query) {
  if (!query) return map.mapped;
  const bits = new Uint8Array(await (await request(`${api}/matches?${query}`)).arrayBuffer());
  return map.mapped.filter((row) => (bits[row >> 3] >> (row & 7)) & 1);
}

/** @param {number} packed */
const unpack = (packed) => (packed === OFF_THE_MAP ? 0 : packed / 32767);
