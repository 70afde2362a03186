// The way from one scene to another. The shaders blend the two; this is their twin for labels and picking.
//
// The coming terrain shows first as a wireframe, the land moves to meet it, and then the old one lingers.
import { clamp, mix, mixArrays } from "./maths.js";
import { altitude, heightAt } from "./terrain.js";

/** @import {Region} from "../regions/division.js" */
/** @import {Peak} from "./peaks.js" */
/** @import {Scene} from "./scene.js" */

/** Time is counted in morph times: the land moves from 0 to 1. */
const [ANNOUNCED, GONE] = [-0.3, 1.8];

export class Morph {
  /** From 0 to 1. */
  progress = 0;
  /** The wireframe. */
  ghost = { isOld: false, opacity: 0 };
  /** Whether a hand on the timeline holds it still. */
  isHeld = false;
  /** @type {number | undefined} */
  #lastClock;

  /**
   * @param {Scene} from
   * @param {Scene} to
   * @param {boolean} isMoving Whether the land was already in motion, and so should neither wait nor ease in.
   */
  constructor(from, to, isMoving = false) {
    this.from = from;
    this.to = to;
    this.isMoving = isMoving;
    /** Land that rises from open sea has no past to compare with, and nor has another kind of view. */
    this.isPlain = !from.count || from.sky !== to.sky;
    this.time = isMoving || this.isPlain ? 0 : ANNOUNCED;
  }

  get isOver() {
    return this.isHeld || this.time >= (this.isPlain ? 1 : GONE);
  }

  /**
   * @param {number} clock It drives the morph, so a slow machine drops frames and loses no time.
   * @param {number} duration Of the land's move, in milliseconds. It may change on the way.
   */
  advance(clock, duration) {
    if (this.isHeld) return;
    this.time = duration ? Math.min(GONE, this.time + (clock - (this.#lastClock ?? clock)) / duration) : GONE;
    this.#lastClock = clock;
    const { time } = this;
    const moved = clamp(time, 0, 1);
    this.progress = this.isMoving ? moved * (2 - moved) : moved * moved * (3 - 2 * moved);
    const opacity = time > 1 ? Math.min(8 * (time - 1), 2 * (GONE - time)) : 6 * (time - ANNOUNCED);
    this.ghost = { isOld: time > 1, opacity: this.isPlain ? 0 : clamp(opacity, 0, 1) };
  }

  /** @param {number} progress */
  hold(progress) {
    Object.assign(this, { progress, isHeld: true, ghost: { isOld: false, opacity: 1 } });
  }

  /** @param {Scene} scene A morph to it from exactly what is on the screen now. */
  redirect(scene) {
    const { from, to, progress } = this;
    if (progress === 0 || progress === 1) return new Morph(progress ? to : from, scene);
    const presence = mixArrays(from.presence, to.presence, progress);
    const now = {
      ...to,
      terrain: mixArrays(from.terrain, to.terrain, progress),
      tint: from.tint === to.tint ? to.tint : mixArrays(from.tint, to.tint, progress),
      positions: mixArrays(from.positions, to.positions, progress),
      rows: Uint32Array.from(presence.keys()).filter((row) => presence[row]),
      presence,
      radius: mix(from.radius, to.radius, progress),
      summit: mix(from.summit, to.summit, progress),
      count: this.count,
      sky: this.sky,
      peaks: this.peaks(),
    };
    return new Morph(now, scene, true);
  }

  get sky() {
    return mix(this.from.sky, this.to.sky, this.progress);
  }

  get count() {
    return mix(this.from.count, this.to.count, this.progress);
  }

  /** @type {(x: number, y: number) => number} */
  altitudeAt = (x, y) =>
    altitude(mix(heightAt(this.from.terrain, x, y), heightAt(this.to.terrain, x, y), this.progress));

  /**
   * @param {number} row
   * @returns {[number, number]}
   */
  positionOf(row) {
    const { from, to, progress } = this;
    const along = (/** @type {number} */ index) => mix(from.positions[index], to.positions[index], progress);
    return [along(2 * row), along(2 * row + 1)];
  }

  /** @returns {Map<Region, Peak>} */
  peaks() {
    if (this.progress === 1) return this.to.peaks;
    const peaks = new Map();
    for (const [region, either] of new Map([...this.from.peaks, ...this.to.peaks])) {
      const absent = { ...either, documents: 0, prominence: 0, presence: 0 };
      const [before, after] = [this.from.peaks.get(region) ?? absent, this.to.peaks.get(region) ?? absent];
      const blend = (/** @type {"x" | "y" | "documents" | "prominence" | "presence"} */ key) =>
        mix(before[key], after[key], this.progress);
      const peak = {
        ...either,
        x: blend("x"),
        y: blend("y"),
        documents: blend("documents"),
        prominence: blend("prominence"),
        presence: blend("presence"),
      };
      if (peak.presence > 0) peaks.set(region, peak);
    }
    return peaks;
  }
}
