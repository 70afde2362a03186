// Build the geometry of each layer. All of it is flat, because the shaders add the heights.

/** @import {Scene} from "./scene.js" */

/**
 * @typedef {object} Geometry
 * @property {Float32Array} points x, y and z of each, within ±1: vtk.js rescales anything larger.
 * @property {"Strips" | "Verts" | "Lines" | "Polys"} kind
 * @property {Uint32Array} cells Each is its length and then its points.
 * @property {Record<string, Float32Array>} [attributes]
 */

const MIN_TRAVEL = 0.004; // a shorter trail would hide under its dot
const MAX_TRAILS = 3000; // more are a fog

/** @type {(count: number, at: (index: number) => number[]) => number[]} */
const collect = (count, at) => Array.from({ length: count }, (_, index) => at(index)).flat();

/** @param {number} side */
function nodes(side) {
  const along = (/** @type {number} */ index) => (2 * index) / (side - 1) - 1;
  return Float32Array.from(collect(side * side, (node) => [along(node % side), along(Math.floor(node / side)), 0]));
}

/**
 * Build the terrain's grid, with `side` nodes along each side.
 * @type {(side: number) => Geometry}
 */
export function surfaceMesh(side) {
  const strip = (/** @type {number} */ line) =>
    collect(side, (column) => [(line + 1) * side + column, line * side + column]);
  return {
    points: nodes(side),
    kind: "Strips",
    cells: Uint32Array.from(collect(side - 1, (line) => [2 * side, ...strip(line)])),
  };
}

/**
 * Build the wireframe's grid. Each line has two segments a square, so that hills look round.
 * @type {(lines: number) => Geometry}
 */
export function wireMesh(lines) {
  const side = 2 * lines - 1;
  const cells = collect(lines, (line) => [
    ...[side, ...collect(side, (step) => [2 * line * side + step])],
    ...[side, ...collect(side, (step) => [step * side + 2 * line])],
  ]);
  return { points: nodes(side), kind: "Lines", cells: Uint32Array.from(cells) };
}

/**
 * Build a dot for each document that is in either scene.
 * @type {(from: Scene, to: Scene) => Geometry}
 */
export function dotMesh(from, to) {
  const either = [];
  for (let row = 0; row < to.presence.length; row++) if (from.presence[row] || to.presence[row]) either.push(row);
  const duplicates = (to.division.galaxy ?? from.division.galaxy)?.duplicates ?? [];
  // vtk.js cannot draw an empty layer, so an empty scene gets one dot that is absent.
  const rows = [...(either.length ? either : [0]), ...duplicates.map(({ row }) => row)];
  const presence = new Float32Array(2 * rows.length);
  rows.forEach((row, dot) => {
    [presence[2 * dot], presence[2 * dot + 1]] = [from.presence[row], to.presence[row]];
  });
  const { points, target } = endpoints(rows, from, to);
  duplicates.forEach(({ x, y }, index) => {
    const dot = rows.length - duplicates.length + index;
    if (from.division.galaxy) points.set([x, y], 3 * dot);
    else presence[2 * dot] = 0;
    if (to.division.galaxy) target.set([x, y], 2 * dot);
    else presence[2 * dot + 1] = 0;
  });
  const cells = Uint32Array.from({ length: rows.length + 1 }, (_, index) => (index ? index - 1 : rows.length));
  return { points, kind: "Verts", cells, attributes: { target, presence, row: Float32Array.from(rows) } };
}

/**
 * Build a line for each document that is in both scenes and moves between them.
 * @type {(from: Scene, to: Scene) => Geometry | null}
 */
export function trailMesh(from, to) {
  const way = (/** @type {number} */ index) => to.positions[index] - from.positions[index];
  const moving = to.rows.filter((row) => from.presence[row] && Math.hypot(way(2 * row), way(2 * row + 1)) > MIN_TRAVEL);
  const rows = [...moving.filter((_, index) => index % Math.ceil(moving.length / MAX_TRAILS) === 0)];
  if (!rows.length) return null;
  const { points, target } = endpoints(
    rows.flatMap((row) => [row, row]),
    from,
    to,
  );
  const head = Float32Array.from(collect(rows.length, () => [0, 1]));
  const cells = Uint32Array.from(collect(rows.length, (trail) => [2, 2 * trail, 2 * trail + 1]));
  return { points, kind: "Lines", cells, attributes: { target, head } };
}

/**
 * Build a ribbon for each border.
 * @type {(borders: import("../regions/borders.js").Border[]) => Geometry | null}
 */
export function borderMesh(borders) {
  const [points, across, stroke, cells] = [0, 1, 2, 3].map(() => /** @type {number[]} */ ([]));
  for (const { points: line, level, from } of borders) {
    let length = 0;
    cells.push(2 * line.length);
    line.forEach(([x, y], at) => {
      const [[backX, backY], [onX, onY]] = [line[at - 1] ?? [x, y], line[at + 1] ?? [x, y]];
      const span = Math.hypot(onX - backX, onY - backY) || 1;
      length += Math.hypot(x - backX, y - backY);
      for (const side of [1, -1]) {
        cells.push(points.length / 3);
        points.push(x, y, 0);
        across.push((backY - onY) / span, (onX - backX) / span);
        stroke.push(length, side, level, from);
      }
    });
  }
  const attributes = { across: Float32Array.from(across), stroke: Float32Array.from(stroke) };
  return cells.length
    ? { points: Float32Array.from(points), kind: "Strips", cells: Uint32Array.from(cells), attributes }
    : null;
}

/**
 * Build a polygon for each lit cell of the galaxy. Colours are RGBA.
 * @type {(fills: {cell: number[][], colour: number[]}[]) => Geometry | null}
 */
export function fillMesh(fills) {
  let next = 0;
  const cells = Uint32Array.from(fills.flatMap(({ cell }) => [cell.length, ...cell.map(() => next++)]));
  const points = Float32Array.from(fills.flatMap(({ cell }) => cell.flatMap(([x, y]) => [x, y, 0])));
  const colour = Float32Array.from(fills.flatMap((fill) => fill.cell.flatMap(() => fill.colour)));
  return fills.length ? { points, kind: "Polys", cells, attributes: { colour } } : null;
}

/**
 * Return where each row starts (x, y, 0) and where it ends (x, y).
 * @param {number[]} rows
 * @param {Scene} from
 * @param {Scene} to
 */
function endpoints(rows, from, to) {
  const [points, target] = [new Float32Array(3 * rows.length), new Float32Array(2 * rows.length)];
  rows.forEach((row, index) => {
    for (const axis of [0, 1]) {
      points[3 * index + axis] = from.positions[2 * row + axis];
      target[2 * index + axis] = to.positions[2 * row + axis];
    }
  });
  return { points, target };
}
