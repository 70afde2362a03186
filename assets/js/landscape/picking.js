// What is under the pointer. dash-vtk's own picker is slow and cannot see what the shaders moved.
import { RELIEF } from "./terrain.js";

/** @import {Camera, Vector} from "./camera.js" */
/** @typedef {(x: number, y: number) => number} Ground The altitude at each place. */

const STEPS = 200;
const CEILING = 1.7 * RELIEF; // nothing stands higher
const REACH = 9; // pixels

/**
 * The first land or sea along a pixel's ray.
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
 * Whether a hill stands between the viewer and a point.
 * @param {Camera} camera
 * @param {Ground} ground
 * @param {Vector} point
 */
export function isHidden(camera, ground, point) {
  const [x, y] = camera.project(point);
  const seen = groundAt(camera, ground, x, y);
  return Math.hypot(seen[0] - point[0], seen[1] - point[1]) > 0.04;
}

/**
 * The nearest dot that can be seen near a pixel, or -1.
 * @param {Camera} camera
 * @param {Ground} ground
 * @param {{count: number, positionOf: (row: number) => [number, number] | null}} dots
 * @param {number} x
 * @param {number} y
 */
export function dotAt(camera, ground, dots, x, y) {
  const near = [];
  for (let row = 0; row < dots.count; row++) {
    const position = dots.positionOf(row);
    if (!position) continue;
    /** @type {Vector} */
    const point = [position[0], position[1], ground(position[0], position[1])];
    const [dotX, dotY, depth] = camera.project(point);
    const distance = Math.hypot(dotX - x, dotY - y);
    if (distance < REACH && depth > 0) near.push({ row, point, distance });
  }
  near.sort((one, other) => one.distance - other.distance);
  return near.find(({ point }) => !isHidden(camera, ground, point))?.row ?? -1;
}
