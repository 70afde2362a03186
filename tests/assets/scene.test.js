import assert from "node:assert/strict";
import test from "node:test";

import { Morph } from "../../assets/js/landscape/morph.js";
import { commonScale, inFrame, makeScene } from "../../assets/js/landscape/scene.js";
import { density, GRID, heightAt } from "../../assets/js/landscape/terrain.js";

// A busy period in the west, and one with a quarter as many documents in the east.
const rows = Uint32Array.from({ length: 500 }, (_, row) => row);
const map = {
  positions: Float32Array.from([...rows].flatMap((row) => [row < 400 ? -0.5 : 0.5, 0.25])),
  periods: Int16Array.from(rows, (row) => Number(row >= 400)),
  topics: Uint16Array.from(rows, (row) => 1 + (row >= 400)),
  mapped: rows,
};
const periods = [0, 1].map((index) => ({ first: index, last: index }));
const scale = commonScale(map, rows, periods);
const [busy, quiet] = periods.map((period) => makeScene(map, map.positions, inFrame(map, rows, period), scale));
const near = (one, other, tolerance) => assert.ok(Math.abs(one - other) < tolerance, `${one} is not ${other}`);

test("blurring loses no documents", () => {
  near(density(map.positions, rows, 0.05).reduce((sum, value) => sum + value) * (2 / (GRID - 1)) ** 2, 500, 0.5);
});

test("periods share one height scale", () => {
  near(heightAt(busy.terrain, -0.5, 0.25), 1, 0.03);
  near(heightAt(quiet.terrain, 0.5, 0.25), 0.5, 0.03);
  assert.equal(heightAt(quiet.terrain, -0.5, 0.25), 0);
});

test("a label stands on its topic's hill", () => {
  assert.deepEqual([...quiet.peaks.keys()], [2]);
  near(Math.hypot(quiet.peaks.get(2).x - 0.5, quiet.peaks.get(2).y - 0.25), 0, 0.01);
});

test("going elsewhere in mid-morph starts from what is on the screen", () => {
  const morph = new Morph(busy, quiet, 1000);
  morph.advance(0);
  morph.advance(400);
  const next = morph.redirect(busy, 1000);
  next.advance(400);
  for (const x of [-0.5, 0.5]) near(next.altitudeAt(x, 0.25), morph.altitudeAt(x, 0.25), 1e-6);
  assert.deepEqual(next.peaks(), morph.peaks());
  near(morph.peaks().get(2).presence, 0.35, 0.01);
  next.advance(1400);
  assert.deepEqual([...next.peaks().keys()], [1]);
});
