import assert from "node:assert/strict";
import test from "node:test";

import { bordersOf } from "../../assets/js/regions/borders.js";
import { Division } from "../../assets/js/regions/division.js";
import { placeWords } from "../../assets/js/regions/word-placement.js";

const SIZE = 40;
const topic = (key, parent, level) => ({ key, parent, level, seed: null });
// West and east. The west has a southern and a northern half, and the east has an island in it.
const described = [topic("1", -1, 0), topic("2", -1, 0), topic("3", 0, 1), topic("4", 0, 1), topic("5", 1, 2)];
const division = new Division(described, Uint32Array.of(0, 1, 1, 2), Uint32Array.of(3, 3, 4, 5), 3);
division.grid = Uint32Array.from({ length: SIZE * SIZE }, (_, cell) => {
  const [x, y] = [cell % SIZE, Math.floor(cell / SIZE)];
  return x < 20 ? 3 + (y >= 20) : Math.hypot(x - 30, y - 20) < 6 ? 5 : 2;
});

test("a border has the level of the coarsest regions that it parts", () => {
  const points = (level) => bordersOf(division).flatMap((border) => (border.level === level ? border.points : []));
  assert.deepEqual(new Set(points(0).map(([x]) => x)), new Set([0]));
  assert.deepEqual(new Set(points(1).map(([, y]) => y)), new Set([0]));
  assert.deepEqual(points(2).at(0), points(2).at(-1));
  assert.ok(points(2).every(([x, y]) => Math.abs(Math.hypot(x - 0.525, y - 0.025) - 0.27) < 0.07));
});

test("a document in two collections counts once in their parent", () => {
  const counts = [...division.members([1, 1, 0])].map(([{ key }, rows]) => [key, rows]);
  assert.deepEqual(Object.fromEntries(counts), { 1: [0, 1], 3: [0, 1], 4: [1] });
  assert.deepEqual([...division.rowsOf(division.find("2"))], [2]);
});

test("a region's words lie inside its border, and apart", () => {
  const cells = [...division.grid.keys()].filter((cell) => division.grid[cell] === 2);
  const placed = placeWords(cells, SIZE, Array(30).fill({ text: "word", aspect: 2.2 }));
  const covered = placed.flatMap(({ column, line, width, height }) =>
    Array.from({ length: width * height }, (_, at) => (line + Math.floor(at / width)) * SIZE + column + (at % width)),
  );
  assert.ok(placed.length > 4);
  assert.equal(new Set(covered).size, covered.length);
  assert.ok(covered.every((cell) => cells.includes(cell)));
});
