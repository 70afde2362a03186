// Project between the map and the screen for a camera pose. Screen positions are CSS pixels.
import { clamp } from "../maths.js";

/**
 * @typedef {object} Pose
 * @property {number} x The map position at the centre of the screen.
 * @property {number} y
 * @property {number} zoom 1 fits the land to the screen, whatever the screen's size.
 * @property {number} turn In degrees.
 * @property {number} tilt In degrees from straight down.
 *
 * @typedef {[number, number, number]} Vector
 * @typedef {{width: number, height: number}} Size
 */

export const VIEW_ANGLE = 26;
/** @type {Pose} */
export const HOME = { x: 0, y: 0, zoom: 1, turn: 0, tilt: 44 };

/** The greatest zoom. A galaxy's cells can be far smaller than any hill. */
export const MAX_ZOOM = { land: 16, galaxy: 150 };

const TOOLS_PIXELS = 48; // at the side of the screen, where a hill would lose its label
const RADIANS = Math.PI / 180;
const TAN_HALF_ANGLE = Math.tan((VIEW_ANGLE / 2) * RADIANS);

/** @param {Pose} pose */
export function clampPose({ x, y, zoom, turn, tilt }, closest = MAX_ZOOM.galaxy) {
  return {
    x: clamp(x, -1.2, 1.2),
    y: clamp(y, -1.2, 1.2),
    zoom: clamp(zoom, 0.6, closest),
    turn,
    tilt: clamp(tilt, 0, 68),
  };
}

/** @param {Pose} pose */
export function poseToText({ x, y, zoom, turn, tilt }) {
  const rounded = [x.toFixed(4), y.toFixed(4), zoom.toFixed(3), (turn % 360).toFixed(1), tilt.toFixed(1)].map(Number);
  return String(rounded);
}

/** @param {string} text */
export function poseFromText(text, home = HOME) {
  const numbers = text.split(",").map(Number);
  const [x, y, zoom, turn, tilt] = numbers;
  return numbers.length === 5 && numbers.every(Number.isFinite) ? clampPose({ x, y, zoom, turn, tilt }) : home;
}

export class Camera {
  /**
   * @param {Pose} pose
   * @param {Size} screen
   * @param {Size} land How much of the map a zoom of 1 should hold.
   * @param {number} relief 1 for the landscape and 0 for the flat map, which is seen from straight above.
   */
  constructor(pose, screen, land, relief) {
    const [turn, tilt] = [pose.turn * RADIANS, pose.tilt * relief * RADIANS];
    const depthOnScreen = land.height * (1 - relief * 0.2) + 0.1;
    const clearWidth = Math.max(screen.width - 2 * TOOLS_PIXELS, screen.width / 2);
    const reach = Math.max(depthOnScreen, (land.width * screen.height) / clearWidth) / 2;
    this.screen = screen;
    this.distance = reach / TAN_HALF_ANGLE / pose.zoom;
    this.pixelsPerUnit = screen.height / (2 * TAN_HALF_ANGLE * this.distance);
    /** @type {Vector} */
    this.right = [Math.cos(turn), Math.sin(turn), 0];
    /** @type {Vector} */
    this.up = [-Math.sin(turn) * Math.cos(tilt), Math.cos(turn) * Math.cos(tilt), Math.sin(tilt)];
    /** @type {Vector} */
    this.forward = [-Math.sin(turn) * Math.sin(tilt), Math.cos(turn) * Math.sin(tilt), -Math.cos(tilt)];
    // Close up, the camera looks at hill height, so that it never ends inside a hill.
    /** @type {Vector} */
    this.focus = [pose.x, pose.y, relief * (0.2 - 0.21 / Math.max(1, pose.zoom ** 0.4))];
    this.eye = along(this.focus, this.forward, -this.distance);
  }

  /**
   * @param {Vector} point
   * @returns {Vector} Its place on the screen, and its depth, which is negative behind the viewer.
   */
  project(point) {
    const offset = along(point, this.eye, -1);
    const depth = dot(offset, this.forward);
    const scale = this.screen.height / (2 * TAN_HALF_ANGLE * depth);
    return [
      this.screen.width / 2 + scale * dot(offset, this.right),
      this.screen.height / 2 - scale * dot(offset, this.up),
      depth,
    ];
  }

  /**
   * Return the point where a pixel's ray reaches an altitude.
   * @param {number} x
   * @param {number} y
   * @param {number} altitude
   */
  pointAt(x, y, altitude) {
    const { width, height } = this.screen;
    const perPixel = (2 * TAN_HALF_ANGLE) / height;
    const ray = along(
      along(this.forward, this.right, perPixel * (x - width / 2)),
      this.up,
      perPixel * (height / 2 - y),
    );
    return along(this.eye, ray, (altitude - this.eye[2]) / ray[2]);
  }
}

/** @type {(one: Vector, other: Vector) => number} */
const dot = (one, other) => one[0] * other[0] + one[1] * other[1] + one[2] * other[2];

/** @type {(start: Vector, direction: Vector, steps: number) => Vector} */
const along = (start, direction, steps) => [
  start[0] + steps * direction[0],
  start[1] + steps * direction[1],
  start[2] + steps * direction[2],
];
