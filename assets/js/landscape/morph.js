// The way from one scene to another. The shaders blend the two; this is their twin for labels and picking.
import { mix, mixArrays } from "./maths.js";
import { altitude, heightAt } from "./terrain.js";

/** @import {Peak, Scene} from "./scene.js" */

export class Morph {
  /** From 0 to 1. */
  progress = 0;

  /**
   * @param {Scene} from
   * @param {Scene} to
   * @param {number} duration In milliseconds.
   * @param {boolean} isMoving Whether the land was already in motion, and so should not ease in.
   */
  constructor(from, to, duration, isMoving = false) {
    this.from = from;
    this.to = to;
    this.duration = duration;
    this.isMoving = isMoving;
    /** @type {number | undefined} */
    this.start = undefined;
  }

  get isOver() {
    return this.progress === 1;
  }

  /** @param {number} now The clock drives it, so a slow machine drops frames and loses no time. */
  advance(now) {
    this.start ??= now;
    const time = this.duration ? Math.min(1, (now - this.start) / this.duration) : 1;
    this.progress = this.isMoving ? time * (2 - time) : time * time * (3 - 2 * time);
  }

  /**
   * A morph from exactly what is on the screen now.
   * @param {Scene} scene
   * @param {number} duration
   */
  redirect(scene, duration) {
    if (this.isOver) return new Morph(this.to, scene, duration);
    const { from, to, progress } = this;
    const now = {
      terrain: mixArrays(from.terrain, to.terrain, progress),
      positions: mixArrays(from.positions, to.positions, progress),
      presence: mixArrays(from.presence, to.presence, progress),
      count: this.count,
      peaks: this.peaks(),
    };
    return new Morph(now, scene, duration, true);
  }

  get count() {
    return mix(this.from.count, this.to.count, this.progress);
  }

  /** @type {(x: number, y: number) => number} */
  altitudeAt = (x, y) =>
    altitude(mix(heightAt(this.from.terrain, x, y), heightAt(this.to.terrain, x, y), this.progress));

  /**
   * @param {number} row
   * @returns {[number, number] | null} Null if the document is not to be seen.
   */
  positionOf(row) {
    const { from, to, progress } = this;
    if (mix(from.presence[row], to.presence[row], progress) < 0.5) return null;
    const along = (/** @type {number} */ index) => mix(from.positions[index], to.positions[index], progress);
    return [along(2 * row), along(2 * row + 1)];
  }

  /** @returns {Map<number, Peak>} */
  peaks() {
    const peaks = new Map();
    for (const [topic, either] of new Map([...this.from.peaks, ...this.to.peaks])) {
      const absent = { ...either, documents: 0, presence: 0 };
      const [before, after] = [this.from.peaks.get(topic) ?? absent, this.to.peaks.get(topic) ?? absent];
      const blend = (/** @type {keyof Peak} */ key) => mix(before[key], after[key], this.progress);
      const peak = { x: blend("x"), y: blend("y"), documents: blend("documents"), presence: blend("presence") };
      if (peak.presence > 0) peaks.set(topic, peak);
    }
    return peaks;
  }
}
