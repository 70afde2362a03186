// Move the camera, and keep its pose in step with the link.
import { clamp, mix } from "../maths.js";
import { readView, setKeys } from "../url-state.js";
import { Camera, MAX_ZOOM, HOME, clampPose, poseFromText, poseToText } from "./camera.js";
import { groundAt } from "./picking.js";

/** @import {Pose, Size} from "./camera.js" */
/** @import {Pixel} from "./gestures.js" */
/** @import {Ground} from "./picking.js" */

const TRANSITION_MS = 550;
const SAVE_AFTER_MS = 200;
const FILL = 0.86; // of the screen, by a region that the camera has flown to
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class CameraController {
  pose = HOME;
  /** Whether the land has been shown yet. Until then, the camera jumps to a pose without animating. */
  hasShown = false;
  /** @type {(cam: string) => void} Called with the pose when the user stops moving the camera. */
  onRest = (cam) => setKeys({ cam }, { replace: true });
  /** 1 for the landscape, 0 for the flat map, and in between during a transition. */
  relief = 1;
  /** @type {Size} */
  screen = { width: 1, height: 1 };
  /** @type {{pose: Pose, relief: number, start?: number} | null} Where the current transition began. */
  #departure = null;
  #destination = { pose: HOME, relief: 1 };
  /** The pose that is used when the link has no `cam`. */
  #home = HOME;
  #inLink = "";
  #isSaved = true;
  #saving = 0;

  /**
   * @param {Size} land
   * @param {Ground} ground At full relief.
   * @param {() => void} onMove
   * @param {boolean} hasRelief Whether the land can be drawn in three dimensions.
   */
  constructor(land, ground, onMove, hasRelief) {
    this.hasRelief = hasRelief;
    this.land = land;
    this.onMove = onMove;
    /** @type {Ground} */
    this.ground = (x, y) => this.relief * ground(x, y);
  }

  get camera() {
    return new Camera(this.pose, this.screen, this.land, this.relief);
  }

  get centre() {
    return { x: this.screen.width / 2, y: this.screen.height / 2 };
  }

  get isAnimating() {
    return this.#departure !== null;
  }

  followLink() {
    const view = readView();
    const text = view.get("cam") ?? "";
    const relief = Number(this.hasRelief && (view.get("view") ?? "landscape") === "landscape");
    if (text === this.#inLink && relief === this.#destination.relief) return;
    const pose = text === this.#inLink ? this.#destination.pose : poseFromText(text, this.#home);
    this.#inLink = text;
    this.#go(pose, relief);
  }

  /**
   * Make the default pose frame an extent of the map. Null frames the whole map.
   * @param {import("../regions/division.js").Extent | null} extent
   */
  setHome(extent) {
    this.#home = HOME;
    if (extent) {
      const { left, right, bottom, top } = extent;
      const { relief } = this.#destination;
      const { pixelsPerUnit, screen } = new Camera(HOME, this.screen, this.land, relief);
      const fit = Math.min(screen.width / (right - left), screen.height / (top - bottom)) / pixelsPerUnit;
      this.#home = {
        ...HOME,
        x: (left + right) / 2,
        y: (bottom + top) / 2,
        zoom: clamp(FILL * fit, 0.6, this.#maxZoom),
      };
    }
    if (!this.#inLink && this.#isSaved) this.#go(this.#home, this.#destination.relief);
  }

  get #maxZoom() {
    return readView().get("view") === "galaxy" ? MAX_ZOOM.galaxy : MAX_ZOOM.land;
  }

  /**
   * Start a transition to a pose.
   * @type {(pose: Pose, relief: number) => void}
   */
  #go(pose, relief) {
    clearTimeout(this.#saving);
    this.#isSaved = true;
    this.#destination = { pose, relief };
    if (reducedMotion.matches || !this.hasShown) Object.assign(this, this.#destination);
    else this.#departure = { pose: this.pose, relief: this.relief };
    this.onMove();
  }

  /** @param {number} now */
  advance(now) {
    const [from, to] = [this.#departure, this.#destination];
    if (!from) return;
    from.start ??= now;
    const time = Math.min(1, (now - from.start) / TRANSITION_MS);
    const share = time * time * (3 - 2 * time);
    const blend = (/** @type {keyof Pose} */ key) => mix(from.pose[key], to.pose[key], share);
    const turnLeft = ((((to.pose.turn - from.pose.turn) % 360) + 540) % 360) - 180; // the short way round
    const turn = to.pose.turn - turnLeft * (1 - share);
    this.pose = {
      x: blend("x"),
      y: blend("y"),
      zoom: from.pose.zoom * (to.pose.zoom / from.pose.zoom) ** share,
      turn,
      tilt: blend("tilt"),
    };
    this.relief = mix(from.relief, to.relief, share);
    if (time === 1) this.#departure = null;
  }

  /**
   * Pan so that the land under one pixel moves to another.
   * @type {(from: Pixel, to: Pixel) => void}
   */
  pan = (from, to) => this.#moveAnchored(from, to, {});

  /**
   * Zoom by a factor, keeping the land under a pixel in place.
   * @type {(factor: number, at?: Pixel) => void}
   */
  zoom = (factor, at = this.centre) => this.#moveAnchored(at, at, { zoom: this.pose.zoom * factor });

  /** @type {(turn: number, tilt: number) => void} */
  orbit = (turn, tilt) => this.#move({ turn: this.pose.turn + turn, tilt: this.pose.tilt + tilt * this.relief });

  reset() {
    this.#inLink = "";
    this.#go(this.#home, this.#destination.relief);
    setKeys({ cam: "" });
  }

  /** Write the pose to the link now, if it has changed. */
  save() {
    if (this.#isSaved) return;
    clearTimeout(this.#saving);
    this.#isSaved = true;
    this.#inLink = poseToText(this.#destination.pose);
    this.onRest(this.#inLink);
  }

  /**
   * Change the pose, then pan so that the land that was under `from` lies under `to`.
   * @param {Pixel} from
   * @param {Pixel} to
   * @param {Partial<Pose>} change
   */
  #moveAnchored(from, to, change) {
    const [x, y, altitude] = groundAt(this.camera, this.ground, from.x, from.y);
    this.#move(change);
    const [nowX, nowY] = this.camera.pointAt(to.x, to.y, altitude);
    this.#move({ x: this.pose.x + x - nowX, y: this.pose.y + y - nowY });
  }

  /** @param {Partial<Pose>} change */
  #move(change) {
    this.pose = this.#destination.pose = clampPose({ ...this.pose, ...change }, this.#maxZoom);
    this.#isSaved = false;
    if (this.#departure) this.#departure.pose = this.pose;
    clearTimeout(this.#saving);
    this.#saving = setTimeout(() => this.save(), SAVE_AFTER_MS);
    this.onMove();
  }
}
