// Draw the legend for the colours of the land and of the dots.
import { along, toCss } from "../colour.js";
import { byId, create } from "../dom.js";

/**
 * @typedef {object} LegendEntry It has `classes`, or else a `ramp` and its two `ends`.
 * @property {string} title
 * @property {[string, string][]} [classes] Name and colour.
 * @property {import("../colour.js").Colour[]} [ramp]
 * @property {string[]} [ends]
 */

/** As in components/sentiment.py. */
export const SENTIMENTS = { negative: "Unhappy", neutral: "Neutral", positive: "Happy" };
export const SENTIMENT_ENDS = [SENTIMENTS.negative, SENTIMENTS.positive];

const MAX_CLASSES = 8;
const RAMP_PIXELS = 64;

/** @param {LegendEntry[]} entries */
export function showLegend(entries) {
  const sections = entries.map(({ title, classes, ramp, ends = [] }) =>
    create(
      "div",
      {},
      title && create("strong", {}, title),
      classes ? create("div", { className: "classes" }, ...listed(classes)) : "",
      ramp ? create("p", {}, ends[0], rampPicture(ramp), ends[1]) : "",
    ),
  );
  byId("legend").replaceChildren(...sections);
}

/** @param {[string, string][]} classes */
function listed(classes) {
  const lines = classes.slice(0, MAX_CLASSES).map(([name, colour]) => {
    const swatch = create("span", { className: "swatch" });
    swatch.style.background = colour;
    return create("p", {}, swatch, create("span", {}, name));
  });
  return classes.length > lines.length
    ? [...lines, create("p", {}, `and ${classes.length - lines.length} more`)]
    : lines;
}

/** @param {import("../colour.js").Colour[]} ramp */
function rampPicture(ramp) {
  const canvas = create("canvas", { width: RAMP_PIXELS, height: 1, className: "ramp" });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  for (let x = 0; x < RAMP_PIXELS; x++) {
    context.fillStyle = toCss(along(ramp, x / (RAMP_PIXELS - 1)));
    context.fillRect(x, 0, 1, 1);
  }
  return canvas;
}
