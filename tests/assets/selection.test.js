import assert from "node:assert/strict";
import test from "node:test";

import { rampOf } from "../../assets/js/designs/designs.js";
import { combine, inside } from "../../assets/js/selection/sets.js";
import { bitsFromRows, rowsFromBits } from "../../assets/js/api.js";

const rows = (...numbers) => Uint32Array.from(numbers);

test("sets are replaced, added to, subtracted from and toggled", () => {
  const outcome = (given, mode) => [...combine(rows(2, 10), given, mode)];
  assert.deepEqual(outcome(rows(3, 10), "replace"), [3, 10]);
  assert.deepEqual(outcome(rows(3, 10), "add"), [2, 3, 10]);
  assert.deepEqual(outcome(rows(3, 10), "subtract"), [2]);
  assert.deepEqual(outcome(rows(3, 10), "toggle"), [2, 3, 10]);
  assert.deepEqual(outcome(rows(10), "toggle"), [2]);
});

test("a lasso may be hollow", () => {
  const horseshoe = [0, 0, 9, 0, 9, 9, 6, 9, 6, 3, 3, 3, 3, 9, 0, 9];
  const isInside = inside(horseshoe.flatMap((x, index) => (index % 2 ? [] : [{ x, y: horseshoe[index + 1] }])));
  assert.deepEqual([isInside(1, 8), isInside(5, 1), isInside(5, 6), isInside(10, 1)], [true, true, false, false]);
});

test("rows survive as bits", () => {
  assert.deepEqual(rowsFromBits(bitsFromRows(rows(0, 7, 8, 20), 21)), rows(0, 7, 8, 20));
});

test("a design blends between its bands, and holds its colour beyond them", () => {
  const ramp = rampOf([
    { height: 0.2, colour: "#000000" },
    { height: 0.6, colour: "#ff0000" },
  ]);
  assert.deepEqual(
    [0, 102, 255].map((step) => Number(ramp[step][0].toFixed(2))),
    [0, 0.5, 1],
  );
});
