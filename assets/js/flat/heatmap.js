// Build the land as a Plotly heat map. It is sampled in screen space, so it follows the camera.
import { along, blend, fromHex, toCss } from "../colour.js";
import { heightAt, SEA_LEVEL } from "../landscape/terrain.js";
import { clamp, mix } from "../maths.js";

/** @import {Colour} from "../colour.js" */
/** @import {Morph} from "../landscape/morph.js" */
/** @typedef {[number, Colour][]} Stops Colours at rising shares of a scale. */
/** @typedef {{sea: Colour, ramp: Colour[], tint: Colour[] | null, brightness: number, isDark: boolean}} Palette */

const PIXELS_PER_SAMPLE = { still: 4, moving: 7 };
const BANDS = 10; // in steps, which stand in for contour lines
const NIGHT = ["#0b1226", "#1f2f66"].map(fromHex);
const DUSK = { sea: [0.14, 0.22, 0.28], land: [0.66, 0.72, 0.78] };

/**
 * @param {Morph} morph
 * @param {import("../landscape/camera.js").Camera} camera
 * @param {Palette} palette
 * @param {boolean} isMoving
 */
export function landFigure({ from, to, progress }, camera, palette, isMoving) {
  const { width, height } = camera.screen;
  const step = PIXELS_PER_SAMPLE[isMoving ? "moving" : "still"];
  const steps = (/** @type {number} */ length) => Array.from({ length: length / step + 2 }, (_, at) => at * step);
  const places = steps(height).map((y) => steps(width).map((x) => camera.pointAt(x, y, 0)));
  /** @type {(field: "terrain" | "tint", place: number[]) => number} */
  const at = (field, [x, y]) => mix(heightAt(from[field], x, y), heightAt(to[field], x, y), progress);
  const heights = places.map((line) => line.map((place) => at("terrain", place)));

  /** @type {(z: (number | null)[][], zmin: number, stops: Stops) => object} */
  const layer = (z, zmin, stops) => ({
    ...{ type: "heatmap", z, zmin, zmax: 1, x0: 0, y0: 0, dx: step, dy: step, showscale: false },
    zsmooth: isMoving ? "fast" : "best",
    colorscale: stops.map(([share, colour]) => [
      share,
      toCss(colour.map((part) => clamp(part * palette.brightness, 0, 1))),
    ]),
  });
  const data = [layer(heights, 0, to.galaxy ? evenly(NIGHT) : landStops(palette))];
  if (palette.tint) {
    const tints = places.map((line, y) =>
      line.map((place, x) => (heights[y][x] > SEA_LEVEL ? at("tint", place) : null)),
    );
    data.push(layer(tints, -1, evenly(palette.tint)));
  }
  const layout = {
    ...{ width, height, margin: { l: 0, r: 0, t: 0, b: 0 } },
    xaxis: { visible: false, range: [0, width] },
    yaxis: { visible: false, range: [height, 0] },
  };
  return { data, layout, config: { staticPlot: true } };
}

/** @type {(colours: Colour[]) => Stops} */
const evenly = (colours) => colours.map((colour, index) => [index / (colours.length - 1), colour]);

/** @type {(palette: Palette) => Stops} */
function landStops({ sea, ramp, isDark }) {
  /** @type {(colour: Colour, dusk: number[]) => Colour} */
  const lit = (colour, dusk) => dusk.map((share, part) => colour[part] * (isDark ? share : 1));
  const water = lit(sea, DUSK.sea);
  /** @type {Stops} */
  const stops = [
    [0, water],
    [SEA_LEVEL, blend(water, [1, 1, 1], isDark ? 0.12 : 0.55)],
  ];
  for (let band = 0; band < BANDS; band++) {
    const colour = lit(along(ramp, (band + 0.4) / BANDS), DUSK.land);
    stops.push([mix(SEA_LEVEL, 1, (band + 0.02) / BANDS), colour], [mix(SEA_LEVEL, 1, (band + 1) / BANDS), colour]);
  }
  return stops;
}
