import assert from "node:assert/strict";
import test from "node:test";

import { Board } from "../../assets/js/cards/board.js";
import { rankOf, TITLE } from "../../assets/js/landscape/labels.js";
import { COARSE, FINE, OPENING } from "../../assets/js/regions/division.js";
import { Statements } from "../../assets/js/statements.js";

// Three documents, of three, one and two statements.
const statements = new Statements(Uint32Array.of(0, 0, 0, 1, 2, 2), Uint8Array.of(0, 0, 1, 1, 1, 0));

test("a document counts once, and is found from any of its dots", () => {
  assert.equal(statements.countDocuments([0, 2, 4, 5]), 2);
  assert.deepEqual([...statements.ofSameDocuments([1, 2, 5])], [0, 1, 2, 4, 5]);
});

test("a document's glyph is at its main statement, unless that is filtered out", () => {
  assert.deepEqual([...statements.representatives(Uint32Array.of(0, 1, 2, 3, 4, 5))], [2, 2, 2, 3, 4, 4]);
  assert.deepEqual([...statements.representatives(Uint32Array.of(1, 5))], [1, 1, 1, 3, 5, 5]);
});

test("a board follows its documents to their new glyphs", () => {
  const board = new Board(() => [0, 0], { places: [[2, 0.5, 0.25]], groups: [{ id: 1, parent: 0, rows: [2, 4] }] });
  const glyphs = statements.representatives(Uint32Array.of(1, 5));
  board.renumber((row) => glyphs[row]);
  assert.deepEqual(board.placeOf(1), [0.5, 0.25]);
  assert.deepEqual(board.groups[0].rows, [1, 5]);
});

test("general praise is labelled first, and subjects before their parts", () => {
  const order = [
    { level: OPENING, isGeneral: true },
    { level: COARSE },
    { level: OPENING },
    { level: FINE },
    { level: TITLE },
  ];
  assert.deepEqual(
    order.toReversed().sort((one, other) => rankOf(one) - rankOf(other)),
    order,
  );
});
