// Interpolate between two scenes. The shaders do the same on the GPU; this copy is for labels and picking. The new
// terrain shows first as a wireframe, the land moves to meet it, and then the old terrain lingers as one.
import { clamp, mix, mixArrays } from "../maths.js";
import { altitude, heightAt } from "./terrain.js";

/** @import {Region} from "../regions/division.js" */
/** @import {Peak} from "./peaks.js" */
/** @import {Scene} from "./scene.js" */

/** In units of the morph's duration. The land moves from 0 to 1, and the wireframe shows before and after. */
const [START_TIME, END_TIME] = [-0.3, 1.8];

export class Morph {
  /** How far the land has moved, from 0 to 1. */
  progress = 0;
  /** Which terrain the wireframe shows, and how strongly. */
  wireframe = { isOld: false, opacity: 0 };
  /** Whether a drag on the timeline has frozen the morph. */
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
    /** A plain morph has no wireframe: from open sea, or between land and galaxy, there is nothing to compare. */
    this.isPlain = !from.count || from.galaxy !== to.galaxy;
    this.time = isMoving || this.isPlain ? 0 : START_TIME;
  }

  get isOver() {
    return this.isHeld || this.time >= (this.isPlain ? 1 : END_TIME);
  }

  /**
   * @param {number} clock It drives the morph, so a slow machine drops frames and loses no time.
   * @param {number} duration How long the land moves, in milliseconds. It may change during the morph.
   */
  advance(clock, duration) {
    if (this.isHeld) return;
    this.time = duration ? Math.min(END_TIME, this.time + (clock - (this.#lastClock ?? clock)) / duration) : END_TIME;
    this.#lastClock = clock;
    const { time } = this;
    const moved = clamp(time, 0, 1);
    this.progress = this.isMoving ? moved * (2 - moved) : moved * moved * (3 - 2 * moved);
    const opacity = time > 1 ? Math.min(8 * (time - 1), 2 * (END_TIME - time)) : 6 * (time - START_TIME);
    this.wireframe = { isOld: time > 1, opacity: this.isPlain ? 0 : clamp(opacity, 0, 1) };
  }

  /** @param {number} progress */
  hold(progress) {
    Object.assign(this, { progress, isHeld: true, wireframe: { isOld: false, opacity: 1 } });
  }

  /**
   * Return a new morph to `scene` from exactly what is on the screen now.
   * @param {Scene} scene
   */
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
      galaxy: this.galaxy,
      peaks: this.peaks(),
    };
    return new Morph(now, scene, true);
  }

  get galaxy() {
    return mix(this.from.galaxy, this.to.galaxy, this.progress);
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

  /**
   * Return each region's peak at this moment of the morph.
   * @returns {Map<Region, Peak>}
   */
  peaks() {
    if (this.progress === 1) return this.to.peaks;
    const peaks = new Map();
    for (const [region, either] of new Map([...this.from.peaks, ...this.to.peaks])) {
      const absent = { ...either, dots: 0, prominence: 0, presence: 0 };
      const [before, after] = [this.from.peaks.get(region) ?? absent, this.to.peaks.get(region) ?? absent];
      const blend = (/** @type {"x" | "y" | "dots" | "prominence" | "presence"} */ key) =>
        mix(before[key], after[key], this.progress);
      const peak = {
        ...either,
        x: blend("x"),
        y: blend("y"),
        dots: blend("dots"),
        prominence: blend("prominence"),
        presence: blend("presence"),
      };
      if (peak.presence > 0) peaks.set(region, peak);
    }
    return peaks;
  }
}
