import assert from "node:assert/strict";
import test from "node:test";

import { Camera, HOME, poseFromText, poseToText } from "../../assets/js/landscape/camera.js";
import { DotPicker, groundAt } from "../../assets/js/landscape/picking.js";

const [SCREEN, LAND] = [
  { width: 800, height: 500 },
  { width: 1.8, height: 1.6 },
];
const POSE = { x: 0.25, y: -0.5, zoom: 2.5, turn: 35, tilt: 60 };

test("projecting undoes picking", () => {
  const camera = new Camera(POSE, SCREEN, LAND, 1);
  const [x, y] = camera.project(groundAt(camera, (east) => 0.1 + 0.05 * east, 123, 321));
  assert.ok(Math.hypot(x - 123, y - 321) < 1e-6);
});

test("a pose survives a link, and a damaged one gives the opening view", () => {
  assert.deepEqual(poseFromText(poseToText(POSE)), POSE);
  assert.deepEqual(poseFromText("1,2,x"), HOME);
  assert.equal(poseFromText("0,0,9999,0,0").zoom, 150);
});

test("a dot behind a hill cannot be picked", () => {
  const camera = new Camera({ ...HOME, tilt: 65 }, SCREEN, LAND, 1);
  const morph = { to: { rows: Uint32Array.of(7), division: {} }, positionOf: () => [0, 0.2] };
  const [x, y] = camera.project([0, 0.2, 0]);
  const pick = (ground) => new DotPicker(camera, ground, morph).at({ x, y });
  assert.equal(
    pick(() => 0),
    7,
  );
  assert.equal(
    pick((_, north) => (Math.abs(north) < 0.1 ? 0.2 : 0)),
    -1,
  );
});

test("a wide land keeps clear of the tools at the side", () => {
  const camera = new Camera(HOME, { width: 800, height: 560 }, { width: 2, height: 0.9 }, 0);
  assert.ok(camera.project([1, 0, 0])[0] < 800 - 46);
});
