// Decide which frames are drawn at lower quality, judging by how slow recent ones were.
import { clamp } from "../maths.js";

const SLOW_FRAME_MS = 50;
/** How much a slow frame and a fast one change the slowness. Quality falls quickly, and comes back slowly. */
const [AFTER_SLOW, AFTER_FAST] = [0.15, -0.02];

export class FrameQuality {
  /** How slow recent frames were, from 0 to 1. Above a half, animation frames are drafts. */
  #slowness;
  #lastMovingFrame = 0;

  /** @param {boolean} isSoftware Whether the browser renders without a graphics card. */
  constructor(isSoftware) {
    this.isSoftware = isSoftware;
    this.#slowness = Number(isSoftware);
  }

  /**
   * Note that a frame is drawn now, and return whether it should be a draft.
   * @type {(morph: import("./morph.js").Morph, isMoving: boolean, now: number) => boolean}
   */
  needsDraft({ from, to }, isMoving, now) {
    if (isMoving && this.#lastMovingFrame) {
      const wasSlow = now - this.#lastMovingFrame > SLOW_FRAME_MS;
      this.#slowness = clamp(this.#slowness + (wasSlow ? AFTER_SLOW : AFTER_FAST), 0, 1);
    }
    this.#lastMovingFrame = isMoving ? now : 0;
    // The empty sea that shows while the land loads has no detail, so with software rendering it is a draft too.
    const isOpenSea = !from.count && !to.count;
    return (isMoving && this.#slowness > 0.5) || (this.isSoftware && isOpenSea);
  }
}
