// Find what is under the pointer. dash-vtk's own picker is slow, and cannot see what the shaders have moved.
import { RELIEF } from "./terrain.js";

/** @import {Camera, Vector} from "./camera.js" */
/** @typedef {(x: number, y: number) => number} Ground The altitude at each place. */

const STEPS = 500;
const CEILING = 1.7 * 2.5 * RELIEF; // nothing stands higher, even at the greatest height setting
const REACH = 9; // pixels

/**
 * Return the first point of land or sea along a pixel's ray.
 * @param {Camera} camera
 * @param {Ground} ground
 * @param {number} x
 * @param {number} y
 */
export function groundAt(camera, ground, x, y) {
  const top = Math.min(CEILING, camera.eye[2]);
  for (let step = STEPS; step > 0; step--) {
    const point = camera.pointAt(x, y, (top * step) / STEPS);
    if (point[2] <= ground(point[0], point[1])) return point;
  }
  return camera.pointAt(x, y, 0);
}

/**
 * Return whether a hill stands between the camera and a point.
 * @param {Camera} camera
 * @param {Ground} ground
 * @param {Vector} point
 */
export function isHidden(camera, ground, point) {
  const [x, y] = camera.project(point);
  const seen = groundAt(camera, ground, x, y);
  return Math.hypot(seen[0] - point[0], seen[1] - point[1]) > 0.04;
}

/** The visible dots at one moment, with their positions on the map and on the screen. */
export class DotPicker {
  /**
   * @param {Camera} camera
   * @param {Ground} ground
   * @param {import("./morph.js").Morph} morph
   * @param {{rows: Uint32Array, points: Float32Array} | null} [layout] In the Cards view, where the glyphs are on the screen.
   */
  constructor(camera, ground, morph, layout) {
    this.camera = camera;
    this.ground = ground;
    const { presence, division } = morph.to;
    const { rows } = layout ?? morph.to;
    const duplicates = division.galaxy?.duplicates.filter(({ row }) => presence[row] === 1) ?? [];
    this.rows = duplicates.length ? Uint32Array.from([...rows, ...duplicates.map(({ row }) => row)]) : rows;
    /** x, y and altitude of each. */
    this.points = new Float32Array(3 * this.rows.length);
    /** x, y and depth of each. */
    this.pixels = new Float32Array(3 * this.rows.length);
    this.rows.forEach((row, dot) => {
      const duplicate = duplicates[dot - rows.length];
      const glyph = layout && camera.pointAt(layout.points[2 * dot], layout.points[2 * dot + 1], 0);
      const [x, y] = glyph ?? (duplicate ? [duplicate.x, duplicate.y] : morph.positionOf(row));
      /** @type {Vector} */
      const point = [x, y, glyph ? 0 : ground(x, y)];
      this.points.set(point, 3 * dot);
      this.pixels.set(camera.project(point), 3 * dot);
    });
  }

  /**
   * Return the row of the nearest dot that is close to a pixel and not behind a hill, or -1.
   * @param {{x: number, y: number}} pixel
   */
  at({ x, y }) {
    const { pixels, points } = this;
    const distance = (/** @type {number} */ dot) => (pixels[3 * dot] - x) ** 2 + (pixels[3 * dot + 1] - y) ** 2;
    const near = [];
    for (let dot = 0; dot < this.rows.length; dot++)
      if (distance(dot) < REACH ** 2 && pixels[3 * dot + 2] > 0) near.push(dot);
    near.sort((one, other) => distance(one) - distance(other));
    const seen = near.find(
      (dot) => !isHidden(this.camera, this.ground, [points[3 * dot], points[3 * dot + 1], points[3 * dot + 2]]),
    );
    return seen === undefined ? -1 : this.rows[seen];
  }

  /**
   * Return the rows of the dots whose pixels pass a test, including those behind a hill.
   * @param {(x: number, y: number) => boolean} isInside
   */
  onScreen(isInside) {
    const { pixels } = this;
    return this.rows.filter((_, dot) => pixels[3 * dot + 2] > 0 && isInside(pixels[3 * dot], pixels[3 * dot + 1]));
  }

  /**
   * Return the rows of the dots within a circle on the map.
   * @type {(x: number, y: number, radius: number) => Uint32Array}
   */
  around(x, y, radius) {
    const { points } = this;
    return this.rows.filter((_, dot) => (points[3 * dot] - x) ** 2 + (points[3 * dot + 1] - y) ** 2 < radius ** 2);
  }
}
