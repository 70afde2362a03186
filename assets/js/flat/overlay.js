// What lies on the flat map, drawn on a plain canvas: there are far too many dots for Plotly without WebGL.
import { fromHex, toCss } from "../colour.js";
import { clamp, mix } from "../landscape/maths.js";

/** @import {Camera} from "../landscape/camera.js" */
/** @import {Morph} from "../landscape/morph.js" */
/** @import {Marks, Moment} from "../landscape/painter.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

const DASHES = [[], [5, 2.5], [2, 2]]; // by level
const [SELECTED, LIT, LIT_IN_THE_DARK] = ["#bf1280", "#0d54d9", "#ffd94d"];
const POINTED_PIXELS = 11;

/** @param {Camera} camera Seen from straight above, the way from the map to the screen is one matrix. */
export function toScreen(camera) {
  const [[x, y], east, north] = [camera.project([0, 0, 0]), camera.project([1, 0, 0]), camera.project([0, 1, 0])];
  return new DOMMatrix([east[0] - x, east[1] - y, north[0] - x, north[1] - y, x, y]);
}

/** @type {(pen: Pen, matrix: DOMMatrix, points: number[][], isDrawn?: (point: number[]) => boolean) => void} */
export function trace(pen, { a, b, c, d, e, f }, points, isDrawn = () => true) {
  pen.beginPath();
  points.forEach(([x, y], at) => {
    const joins = at > 0 && isDrawn(points[at]) && isDrawn(points[at - 1]);
    pen[joins ? "lineTo" : "moveTo"](a * x + c * y + e, b * x + d * y + f);
  });
}

/**
 * @param {Pen} pen
 * @param {DOMMatrix} matrix
 * @param {import("../regions/borders.js").Border[]} borders
 * @param {Morph} morph
 * @param {number} zoom
 */
export function drawBorders(pen, matrix, borders, morph, zoom) {
  pen.strokeStyle = morph.to.sky ? "#85a8eb99" : "#4d333d73";
  for (const { points, level } of borders.filter(({ from }) => zoom >= from)) {
    pen.setLineDash(DASHES[clamp(level, 0, DASHES.length - 1)]);
    trace(pen, matrix, points, ([x, y]) => morph.to.sky === 1 || morph.altitudeAt(x, y) > 0);
    pen.stroke();
  }
  pen.setLineDash([]);
}

/** @type {(pen: Pen, matrix: DOMMatrix, moment: Moment, pixelsPerUnit: number) => void} */
export function drawBrush(pen, matrix, { brush, look }, pixelsPerUnit) {
  if (!brush) return;
  const { x, y } = matrix.transformPoint({ x: brush[0], y: brush[1] });
  Object.assign(pen, { strokeStyle: look.torch, fillStyle: toCss(fromHex(look.torch), 0.4) });
  pen.beginPath();
  pen.arc(x, y, look.brush * pixelsPerUnit, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {DOMMatrix} matrix
 * @param {Morph} morph
 * @param {Marks & Moment & {room: number, isDark: boolean}} shown
 * @param {{colours: string[], colourOf: ((row: number) => string) | null}} paints
 */
export function drawDots(pen, { a, b, c, d, e, f }, morph, shown, { colours, colourOf }) {
  const { from, to, progress } = morph;
  const { selected, lit, focus, highlights, room } = shown;
  const [size, isDark] = [1.5 + 2.6 * room ** 2, shown.isDark || to.sky === 1];

  /** @type {(rows: Iterable<number>, side: number, opacity: number, colour: (row: number) => string) => void} */
  function draw(rows, side, opacity, colour) {
    let last = "";
    for (const row of rows) {
      const presence = mix(from.presence[row], to.presence[row], progress);
      if (!presence) continue;
      const [x, y] = morph.positionOf(row);
      if (colour(row) !== last) pen.fillStyle = last = colour(row);
      pen.globalAlpha = presence * opacity;
      pen.fillRect(a * x + c * y + e - side / 2, b * x + d * y + f - side / 2, side, side);
    }
  }
  const plain = colourOf ?? (() => (isDark ? "#f2f2f2" : "#1c2b33"));
  const opacity = colourOf || to.sky ? 0.8 : 0.24 + 0.5 * room ** 1.5;
  draw(to.presence.keys(), size, opacity * (selected || focus ? 0.4 : 1), plain);
  draw(selected ? [] : (focus ?? []), size, opacity, plain);
  draw(selected ?? [], size + 1.5, 0.95, colourOf ?? (() => SELECTED));
  // A document with several highlights shows them as nested squares.
  colours.forEach((colour, bit) => {
    const rows = highlights ? to.rows.filter((row) => (highlights.bits[row] >> bit) & 1) : [];
    draw(rows, size + 3 - 0.5 * bit, 0.95, () => colour);
  });
  draw(lit ?? [], size + 2, 0.95, () => (isDark ? LIT_IN_THE_DARK : LIT));
  const pointed = [shown.hovered, shown.opened].filter((row) => row >= 0);
  draw(pointed, POINTED_PIXELS, 1, () => "#fff");
  draw(pointed, POINTED_PIXELS - 4, 1, () => SELECTED);
  pen.globalAlpha = 1;
}
