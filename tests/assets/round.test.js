import assert from "node:assert/strict";
import { test } from "node:test";
import { Round } from "../../assets/js/topics/round.js";

const OTHER = 9;
const roundOf = (...guesses) =>
  new Round(
    guesses.map((guess, row) => ({ row, guess })),
    OTHER,
  );

test("Other goes with no further topic", () => {
  const round = roundOf([1]);
  round.toggle(2);
  assert.deepEqual(round.marked, [1, 2]);
  round.toggle(OTHER);
  assert.deepEqual(round.marked, [OTHER]);
  round.toggle(2);
  assert.deepEqual(round.marked, [2]);
});

test("a statement with nothing marked is not answered", () => {
  const round = roundOf([]);
  round.answer();
  assert.deepEqual([round.answers, round.isDone], [{}, false]);
});

test("going back shows the answer, and what was passed is skipped", () => {
  const round = roundOf([1], [2], [3]);
  round.answer([4]);
  round.goTo(0);
  assert.deepEqual(round.marked, [4]);
  round.goTo(2);
  round.answer();
  assert.deepEqual([round.answers, round.skipped, round.isDone], [{ 0: [4], 2: [3] }, [1], true]);
});
