// Draw dots, borders and the brush on a 2D canvas over the flat map. Without WebGL, Plotly cannot draw so many dots.
import { fromHex, toCss } from "../colour.js";
import { clamp, mix } from "../maths.js";

/** @import {Camera} from "../landscape/camera.js" */
/** @import {Morph} from "../landscape/morph.js" */
/** @import {Marks} from "../landscape/dot-textures.js" */
/** @import {FrameState} from "../landscape/renderer.js" */
/** @typedef {CanvasRenderingContext2D} Context */

const DASHES = [[], [5, 2.5], [2, 2]]; // by level
const [SELECTED, LIT, LIT_IN_THE_DARK] = ["#bf1280", "#0d54d9", "#ffd94d"];
const POINTED_PIXELS = 11;

/**
 * Return the matrix from map positions to pixels, for a camera that looks straight down.
 * @param {Camera} camera
 */
export function toScreen(camera) {
  const [[x, y], east, north] = [camera.project([0, 0, 0]), camera.project([1, 0, 0]), camera.project([0, 1, 0])];
  return new DOMMatrix([east[0] - x, east[1] - y, north[0] - x, north[1] - y, x, y]);
}

/**
 * Start a path through points, leaving gaps where `isDrawn` is false.
 * @type {(context: Context, matrix: DOMMatrix, points: number[][], isDrawn?: (point: number[]) => boolean) => void}
 */
export function trace(context, { a, b, c, d, e, f }, points, isDrawn = () => true) {
  context.beginPath();
  points.forEach(([x, y], at) => {
    const joins = at > 0 && isDrawn(points[at]) && isDrawn(points[at - 1]);
    context[joins ? "lineTo" : "moveTo"](a * x + c * y + e, b * x + d * y + f);
  });
}

/**
 * @param {Context} context
 * @param {DOMMatrix} matrix
 * @param {import("../regions/borders.js").Border[]} borders
 * @param {Morph} morph
 * @param {number} zoom
 */
export function drawBorders(context, matrix, borders, morph, zoom) {
  context.strokeStyle = morph.to.galaxy ? "#85a8eb99" : "#4d333d73";
  for (const { points, level } of borders.filter(({ from }) => zoom >= from)) {
    context.setLineDash(DASHES[clamp(level, 0, DASHES.length - 1)]);
    trace(context, matrix, points, ([x, y]) => morph.to.galaxy === 1 || morph.altitudeAt(x, y) > 0);
    context.stroke();
  }
  context.setLineDash([]);
}

/** @type {(context: Context, matrix: DOMMatrix, frameState: FrameState, pixelsPerUnit: number) => void} */
export function drawBrush(context, matrix, { brush, settings }, pixelsPerUnit) {
  if (!brush) return;
  const { x, y } = matrix.transformPoint({ x: brush[0], y: brush[1] });
  Object.assign(context, { strokeStyle: settings.brushColour, fillStyle: toCss(fromHex(settings.brushColour), 0.4) });
  context.beginPath();
  context.arc(x, y, settings.brush * pixelsPerUnit, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
}

/**
 * @param {Context} context
 * @param {DOMMatrix} matrix
 * @param {Morph} morph
 * @param {Marks & FrameState & {sparseness: number, isDark: boolean}} shown
 * @param {{colours: string[], colourOf: ((row: number) => string) | null}} palette
 */
export function drawDots(context, { a, b, c, d, e, f }, morph, shown, { colours, colourOf }) {
  const { from, to, progress } = morph;
  const { selected, lit, focus, highlights, sparseness } = shown;
  const [size, isDark] = [1.5 + 2.6 * sparseness ** 2, shown.isDark || to.galaxy === 1];

  /** @type {(rows: Iterable<number>, side: number, opacity: number, colour: (row: number) => string) => void} */
  function draw(rows, side, opacity, colour) {
    let last = "";
    for (const row of rows) {
      const presence = mix(from.presence[row], to.presence[row], progress);
      if (!presence) continue;
      const [x, y] = morph.positionOf(row);
      if (colour(row) !== last) context.fillStyle = last = colour(row);
      context.globalAlpha = presence * opacity;
      context.fillRect(a * x + c * y + e - side / 2, b * x + d * y + f - side / 2, side, side);
    }
  }
  const plain = colourOf ?? (() => (isDark ? "#f2f2f2" : "#1c2b33"));
  const opacity = colourOf || to.galaxy ? 0.8 : 0.24 + 0.5 * sparseness ** 1.5;
  draw(to.presence.keys(), size, opacity * (selected || focus ? 0.4 : 1), plain);
  draw(selected ? [] : (focus ?? []), size, opacity, plain);
  // The selection's colour would be lost on unhappy land.
  draw(selected ?? [], size + 1.5, 0.95, colourOf || shown.settings.land === "sentiment" ? plain : () => SELECTED);
  // A dot with several highlights shows them as nested squares.
  colours.forEach((colour, bit) => {
    const rows = highlights ? to.rows.filter((row) => (highlights.bits[row] >> bit) & 1) : [];
    draw(rows, size + 3 - 0.5 * bit, 0.95, () => colour);
  });
  draw(lit ?? [], size + 2, 0.95, () => (isDark ? LIT_IN_THE_DARK : LIT));
  const pointed = [shown.hovered, shown.opened].filter((row) => row >= 0);
  draw(pointed, POINTED_PIXELS, 1, () => "#fff");
  draw(pointed, POINTED_PIXELS - 4, 1, () => SELECTED);
  context.globalAlpha = 1;
}
