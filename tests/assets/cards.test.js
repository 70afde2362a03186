import assert from "node:assert/strict";
import test from "node:test";

import { overlap } from "../../assets/js/boxes.js";
import { makeRoom } from "../../assets/js/cards/displacement.js";
import { Board } from "../../assets/js/cards/board.js";
import { cardsFromText, cardsToText, sizeAt } from "../../assets/js/cards/levels.js";
import { seeded } from "./seeded.js";

const SCREEN = { width: 800, height: 600 };
const cardBox = (point, [width, height]) => ({ point, box: { left: -width / 2, top: -height / 2, width, height } });

test("with 5,000 documents and 20 open, nothing is covered", () => {
  const random = seeded(1);
  const points = Float32Array.from({ length: 10_000 }, () => 600 * random() ** 2).fill(50, 0, 8);
  const boxes = makeRoom(
    points,
    Array.from({ length: 20 }, (_, point) => cardBox(point, sizeAt(4 * random()))),
    SCREEN,
  );
  boxes.forEach((box, index) => assert.ok(!boxes.slice(index + 1).some((other) => overlap(box, other))));
  for (let point = 20; point < 5000; point++) {
    const glyph = { left: points[2 * point] - 2.5, top: points[2 * point + 1] - 3.9, width: 5, height: 7.8 };
    assert.ok(!boxes.some((box) => overlap(box, glyph)));
  }
});

test("neighbours move straight away from a card, in their order", () => {
  const points = Float32Array.of(0, 0, 10, 0, 20, 0, 0, -5, 3, 3);
  const [box] = makeRoom(points, [cardBox(0, [200, 100])], SCREEN);
  assert.deepEqual([...points].map(Math.round), [0, 0, 108, 0, 110, 0, 0, -58, 58, 58]);
  assert.deepEqual(box, { left: -100, top: -50, width: 200, height: 100 });
});

test("a card pushes nothing off the screen, or into the room that a group's header needs", () => {
  const random = seeded(2);
  const scattered = Array.from({ length: 500 }, () => [10 + 780 * random(), 62 + 528 * random()]);
  const points = Float32Array.of(400, 300, ...scattered.flat());
  makeRoom(points, [cardBox(0, [360, 300])], SCREEN, 52);
  for (let point = 1; point <= scattered.length; point++) {
    const [x, y] = points.subarray(2 * point);
    assert.ok(x > 0 && x < SCREEN.width && y > 52 && y < SCREEN.height);
  }
});

test("open cards survive a link", () => {
  const cards = [
    { id: "a,b:c+%", level: 4, size: [400, 300] },
    { id: "x", level: 1.5, size: undefined },
  ];
  assert.deepEqual(cardsFromText(`junk,${cardsToText(cards)}`), cards);
});

test("groups nest, move, resize and ungroup", () => {
  const board = new Board((row) => [row, row]);
  const inner = board.addGroup([0.5, 0.5, 2.5, 2.5], [1, 2], "Inner");
  const outer = board.addGroup([0, 0, 4, 4], [1, 2, 3], "Outer");
  assert.deepEqual([board.groups, inner.parent, outer.rows], [[outer, inner], outer.id, [3]]);

  board.setBox(outer, [10, 0, 18, 4]);
  assert.deepEqual(
    [board.placeOf(2), inner.box],
    [
      [14, 2],
      [11, 0.5, 15, 2.5],
    ],
  );
  board.shift([3, 9], [-4, -2]);
  board.assignToGroups([3, 9]);
  assert.deepEqual([inner.rows, outer.rows], [[1, 2, 3], []]);

  board.ungroup(inner);
  board.resetUngrouped();
  assert.deepEqual([board.groups, outer.rows, board.placeOf(9)], [[outer], [1, 2, 3], [9, 9]]);
});
