// Turn pointer events on the timeline into positions, counted in periods.
import { clamp } from "../maths.js";

/**
 * Follow a drag along the timeline. Places are counted in periods, whose middles are the whole numbers.
 * @param {HTMLElement} strip
 * @param {number} periods
 * @param {(start: number, now: number) => void} onMove
 * @param {(start: number, end: number) => void} onRelease
 */
export function onDragAlong(strip, periods, onMove, onRelease) {
  /** @type {{start: number, now: number} | null} */
  let drag = null;
  strip.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    strip.setPointerCapture(event.pointerId);
    const start = placeAlong(strip, periods, event);
    drag = { start, now: start };
  });
  strip.addEventListener("pointermove", (event) => {
    if (drag) onMove(drag.start, (drag.now = placeAlong(strip, periods, event)));
  });
  strip.addEventListener("lostpointercapture", () => {
    if (drag) onRelease(drag.start, drag.now);
    drag = null;
  });
}

/** @type {(strip: HTMLElement, periods: number, event: MouseEvent) => number} */
export function placeAlong(strip, periods, { clientX }) {
  const { left, width } = strip.getBoundingClientRect();
  return clamp(((clientX - left) / width) * periods - 0.5, 0, periods - 1);
}
