// Trace the borders between regions as lines on the map.

/** @import {Division, Region} from "./division.js" */

/**
 * @typedef {object} Border
 * @property {number[][]} points
 * @property {number} level The level of the coarsest regions that it separates; -1 for the boldest stroke.
 * @property {number} from The zoom from which it shows.
 */

const SMOOTHING_STEPS = 14;
const BORDER_ZOOM_SHARE = 0.55; // a galaxy's borders show at this share of the zoom of their labels

/** @param {Division} division */
export const bordersOf = (division) => (division.grid ? traced(division, division.grid) : outlined(division));

/**
 * Return the edges of the galaxy's cells. Children come first, so that their parents' stronger strokes go on top.
 * @type {(division: Division) => Border[]}
 */
function outlined({ regions }) {
  const depth = (/** @type {Region | null} */ region) => {
    let steps = -1;
    for (let at = region; at; at = at.parent) steps++;
    return steps;
  };
  return regions.toReversed().flatMap((region) => {
    const { cell = [], from, parent } = region;
    const stroke = { level: depth(region), from: parent ? BORDER_ZOOM_SHARE * from : 0 };
    return cell.map((corner, at) => ({ points: [corner, cell[(at + 1) % cell.length]], ...stroke }));
  });
}

/**
 * Follow the sides of the grid's cells from junction to junction, and smooth the steps away.
 * @param {Division} division
 * @param {Uint32Array} grid
 */
function traced(division, grid) {
  const size = Math.sqrt(grid.length);
  /** @type {Map<number, {end: number, sides: number[], isTaken: boolean[]}[]>} The edges at each corner. */
  const edges = new Map();
  /** @type {(one: number, other: number, sides: number[]) => void} */
  function join(one, other, sides) {
    const isTaken = [false];
    for (const [start, end] of [
      [one, other],
      [other, one],
    ])
      edges.set(start, [...(edges.get(start) ?? []), { end, sides, isTaken }]);
  }
  grid.forEach((id, cell) => {
    const [column, line] = [cell % size, Math.floor(cell / size)];
    const corner = line * (size + 1) + column;
    if (column && grid[cell - 1] !== id) join(corner, corner + size + 1, [id, grid[cell - 1]]);
    if (line && grid[cell - size] !== id) join(corner, corner + 1, [id, grid[cell - size]]);
  });

  /** @type {Border[]} */
  const borders = [];
  const isJunction = (/** @type {number} */ corner) => edges.get(corner)?.length !== 2;
  const free = (/** @type {number} */ corner) => edges.get(corner)?.find(({ isTaken }) => !isTaken[0]);
  // Rings have no junction, so they are left for last.
  for (const start of [...[...edges.keys()].filter(isJunction), ...edges.keys()]) {
    for (let first = free(start); first; first = free(start)) {
      const corners = [start];
      for (let edge = free(start); edge; edge = isJunction(edge.end) ? undefined : free(edge.end)) {
        edge.isTaken[0] = true;
        corners.push(edge.end);
      }
      const points = corners.map((corner) =>
        [corner % (size + 1), Math.floor(corner / (size + 1))].map((at) => (2 * at) / size - 1),
      );
      borders.push({ points: smoothed(points), ...strokeBetween(first.sides.map(division.regionAt)) });
    }
  }
  return borders;
}

/**
 * Return the level and the least zoom of the border between two regions.
 * @param {(Region | null)[]} sides
 */
function strokeBetween(sides) {
  const [one, other] = sides.map((region) => {
    const ancestors = [];
    for (let at = region; at; at = at.parent) ancestors.unshift(at);
    return ancestors;
  });
  const parted = [...one, ...other].filter((region) => one.includes(region) !== other.includes(region));
  // Regions that the user asked for have no key, unlike topics, and get the boldest stroke.
  const level = Math.min(...parted.map((region) => (region.key ? region.level : -1)));
  return { level, from: Math.min(...parted.map((region) => region.from)) };
}

/**
 * Smooth a line with a moving average. Its ends stay fixed, so that borders still meet.
 * @param {number[][]} points
 */
function smoothed(points) {
  let now = points;
  for (let step = 0; step < SMOOTHING_STEPS; step++) {
    now = now.map((point, at, all) =>
      all[at - 1] && all[at + 1]
        ? point.map((value, axis) => (all[at - 1][axis] + value + all[at + 1][axis]) / 3)
        : point,
    );
  }
  return now.filter((_, at) => at % 2 === 0 || at === now.length - 1);
}
