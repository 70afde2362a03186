import assert from "node:assert/strict";
import test from "node:test";

import { fitsIn, overlap } from "../../assets/js/boxes.js";
import { placeOnSpiral } from "../../assets/js/cloud/spiral.js";
import { placeLabels } from "../../assets/js/landscape/label-placement.js";
import { seeded } from "./seeded.js";

const AREA = { width: 600, height: 400 };

function assertApart(boxes) {
  boxes.forEach((box, index) => {
    assert.ok(fitsIn(box, AREA));
    assert.ok(!boxes.slice(0, index).some((other) => overlap(box, other)));
  });
}

test("labels keep apart, on the screen and off the controls, with their leaders on their peaks", () => {
  const random = seeded(7);
  const control = { left: 500, top: 0, width: 100, height: 150 };
  for (let round = 0; round < 50; round++) {
    const peaks = Array.from({ length: 40 }, () => ({
      x: 600 * random(),
      y: 400 * random(),
      width: 40 + 80 * random(),
      height: 26,
    }));
    const places = placeLabels(peaks, AREA, [control]);
    assert.ok(places.filter(Boolean).length >= 15);
    assertApart([control, ...places.filter(Boolean).map(({ box }) => box)]);
    places.forEach((place, index) => assert.ok(!place || place.leader.left === peaks[index].x));
  }
});

test("long names leave most of the land in sight, unless they are always tried", () => {
  const screen = { width: 1000, height: 1000 };
  const grid = Array.from({ length: 50 }, (_, at) => ({
    x: 100 + 200 * (at % 5),
    y: 90 + 100 * Math.floor(at / 5),
    width: 170,
    height: 50,
  }));
  const shown = (requests) => placeLabels(requests, screen, []).map(Boolean);
  assert.deepEqual(
    shown(grid),
    grid.map((_, at) => at < 20),
  );
  assert.ok(shown(grid.map((each) => ({ ...each, isAlwaysTried: true }))).every(Boolean));
});

test("a label steps aside for one that has no other place", () => {
  const strip = { width: 600, height: 40 }; // one line of labels fits above the peaks
  const [first, second] = [300, 380].map((x) => ({ x, y: 39, width: 100, height: 26 }));
  const wall = { left: 450, top: 0, width: 150, height: 40 };
  assert.equal(placeLabels([first], strip, [wall])[0].box.left, 250);
  const lefts = placeLabels([first, second], strip, [wall]).map(({ box }) => box.left);
  assert.deepEqual(lefts, [214, 330]);
});

test("a label with no room above or below its peak stands beside it", () => {
  const walls = [0, 220].map((top) => ({ left: 0, top, width: 600, height: 180 }));
  const [{ box }] = placeLabels([{ x: 300, y: 200, width: 100, height: 26 }], AREA, walls);
  assert.deepEqual([box.left, box.top], [305, 186]);
});

test("a label stays in its slot while that is free", () => {
  assert.equal(placeLabels([{ x: 300, y: 200, width: 80, height: 26, slot: 4 }], AREA, [])[0].slot, 4);
});

test("a cell's label moves within its play to find room, and no further", () => {
  const taken = { left: 200, top: 170, width: 200, height: 26 };
  const placed = (slack) => placeLabels([{ x: 300, y: 200, width: 80, height: 26, slack }], AREA, [taken])[0]?.box;
  assert.deepEqual(placed(30), { left: 260, top: 202, width: 80, height: 26 });
  assert.equal(placed(5), undefined);
});

test("cloud words keep apart, and one that cannot fit is left out", () => {
  const random = seeded(3);
  const words = Array.from({ length: 45 }, () => ({ width: 30 + 90 * random(), height: 20 }));
  const [tooWide, ...boxes] = placeOnSpiral([{ width: 700, height: 20 }, ...words], AREA);
  assert.equal(tooWide, null);
  assertApart(boxes);
});
