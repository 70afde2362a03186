// Turn mouse, touch and keyboard input into camera moves, or pass it to the selection tools.

/** @import {CameraController} from "./camera-controller.js" */
/** @typedef {{x: number, y: number}} Pixel */
/** @typedef {{move: (at: Pixel) => void, end: (isCommitted: boolean) => void}} Drag */

const DRAG_PIXELS = 5; // less than this is a click
const DEGREES_PER_PIXEL = 0.3;
const KEY_PIXELS = 60;
const KEY_DEGREES = 8;
export const ZOOM_STEP = 1.4;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {HTMLElement} surface
 * @param {CameraController} cameraController
 * @param {import("../selection/tools.js").SelectionTools} tools
 */
export function connectPointers(surface, cameraController, tools) {
  /** @type {Map<number, Pixel>} */
  const pressed = new Map();
  let isDragging = false;
  /** @type {Drag | null} The drag that a tool is handling. */
  let drag = null;

  /** @param {boolean} isCommitted */
  function endDrag(isCommitted) {
    drag?.end(isCommitted);
    drag = null;
  }

  /** @param {MouseEvent} event */
  function pixelOf({ clientX, clientY }) {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  surface.addEventListener("contextmenu", (event) => event.preventDefault());
  surface.addEventListener("pointerleave", () => tools.hover(null));
  surface.addEventListener("pointerdown", (event) => {
    isDragging = pressed.size > 0;
    endDrag(false); // a second finger cancels the tool's drag, and moves the camera
    pressed.set(event.pointerId, pixelOf(event));
  });
  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), pixelOf(event)];
    if (!from) return tools.hover(event.target === surface ? to : null);
    if (!isDragging && Math.hypot(to.x - from.x, to.y - from.y) < DRAG_PIXELS) return;
    // Captured only now, so that a plain click on a label still reaches the label.
    surface.setPointerCapture(event.pointerId);
    const turns = event.buttons > 1 || event.ctrlKey;
    if (!isDragging) {
      tools.hover(null);
      drag = turns ? null : tools.grab(from, event);
    }
    isDragging = true;
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (other) twoFingers(cameraController, other, from, to);
    else if (drag) drag.move(to);
    else if (turns) {
      cameraController.orbit((from.x - to.x) * DEGREES_PER_PIXEL, (from.y - to.y) * DEGREES_PER_PIXEL);
    } else cameraController.pan(from, to);
    pressed.set(event.pointerId, to);
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    addEventListener(type, ({ pointerId }) => pressed.delete(pointerId) && endDrag(type === "pointerup"));
  }
  addEventListener("keydown", ({ key }) => key === "Escape" && drag && (endDrag(false), pressed.clear()));
  surface.addEventListener("click", (event) => {
    if (!isDragging && event.target === surface) tools.click(pixelOf(event), event);
  });
  surface.addEventListener(
    "wheel",
    (event) => {
      if (!event.shiftKey && /** @type {Element} */ (event.target).closest(".scrolls")) return;
      event.preventDefault();
      // A touchpad's pinch comes as small steps with Ctrl, and some mice count lines instead of pixels.
      // With Shift, most systems turn the wheel sideways.
      const turned = event.deltaY || (event.shiftKey ? event.deltaX : 0);
      const factor = Math.exp((-turned * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1)) / 500);
      if (tools.wheel(factor, pixelOf(event), event)) return;
      tools.hover(null);
      cameraController.zoom(factor, pixelOf(event));
    },
    { passive: false },
  );
}

/**
 * Move the camera by two fingers: spreading zooms, twisting turns, and sliding both up or down tilts.
 * @param {CameraController} cameraController
 * @param {Pixel} still
 * @param {Pixel} from
 * @param {Pixel} to
 */
function twoFingers(cameraController, still, from, to) {
  const [before, after] = [from, to].map(({ x, y }) => ({
    length: Math.hypot(x - still.x, y - still.y) || 1,
    angle: (Math.atan2(y - still.y, x - still.x) * 180) / Math.PI,
  }));
  cameraController.zoom(after.length / before.length, { x: (still.x + to.x) / 2, y: (still.y + to.y) / 2 });
  cameraController.orbit(after.angle - before.angle, ((from.y - to.y) / 2) * DEGREES_PER_PIXEL);
}

/**
 * @param {HTMLElement} surface
 * @param {CameraController} cameraController
 */
export function connectKeys(surface, cameraController) {
  surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const centre = cameraController.centre;
    const [east, south] = ARROWS[event.key] ?? [0, 0];
    if ((east || south) && event.shiftKey) cameraController.orbit(east * KEY_DEGREES, south * KEY_DEGREES);
    else if (east || south)
      cameraController.pan(centre, { x: centre.x + east * KEY_PIXELS, y: centre.y + south * KEY_PIXELS });
    else if (event.key === "+" || event.key === "=") cameraController.zoom(ZOOM_STEP);
    else if (event.key === "-") cameraController.zoom(1 / ZOOM_STEP);
    else if (event.key === "Home" || event.key === "0") cameraController.reset();
    else return;
    event.preventDefault();
  });
}
