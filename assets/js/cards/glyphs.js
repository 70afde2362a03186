// Draw documents as small glyphs, striped with the colours of their highlights.
import { GLYPH } from "./levels.js";

/**
 * @param {HTMLCanvasElement} canvas
 * @param {{width: number, height: number}} screen
 * @param {{rows: Uint32Array, points: Float32Array}} layout Points that are not drawn are NaN.
 * @param {import("../landscape/dot-textures.js").Marks} marks
 * @param {{colours: string[], colourOf: ((row: number) => string) | null}} palette
 */
export function drawGlyphs(canvas, screen, { rows, points }, { selected, lit, highlights }, { colours, colourOf }) {
  const resolution = Math.min(2, devicePixelRatio);
  Object.assign(canvas, { width: screen.width * resolution, height: screen.height * resolution });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.scale(resolution, resolution);
  const style = getComputedStyle(canvas);
  const [plain, paper, chosen, ink] = ["--quiet", "--paper", "--selected", "--ink"].map((name) =>
    style.getPropertyValue(name),
  );
  const [isSelected, isLit] = [selected, lit].map((some) => new Set(some));

  /** @type {(dot: number, grown: number, stripes: string[], rim: string) => void} */
  function draw(dot, grown, stripes, rim) {
    const [width, height] = [GLYPH[0] + grown, GLYPH[1] + grown];
    const [left, top] = [Math.round(points[2 * dot] - width / 2), Math.round(points[2 * dot + 1] - height / 2)];
    context.fillStyle = rim;
    context.fillRect(left - 1, top - 1, width + 2, height + 2);
    stripes.forEach((stripe, index) => {
      context.fillStyle = stripe;
      context.fillRect(left, top + (index * height) / stripes.length, width, height / stripes.length);
    });
  }

  // Marked glyphs go on top of the others.
  /** @type {number[]} */
  const marked = [];
  rows.forEach((row, dot) => {
    if (Number.isNaN(points[2 * dot])) return;
    if (highlights?.bits[row] || isSelected.has(row) || isLit.has(row)) marked.push(dot);
    else draw(dot, 0, [colourOf?.(row) ?? plain], paper);
  });
  for (const dot of marked) {
    const row = rows[dot];
    const stripes = colours.filter((_, colour) => ((highlights?.bits[row] ?? 0) >> colour) & 1);
    const fill = stripes.length ? stripes : [isLit.has(row) ? "#0d54d9" : chosen];
    draw(dot, isLit.has(row) ? 4 : 2, fill, isSelected.has(row) && stripes.length ? chosen : ink);
  }
}
