// Draw the map without WebGL. It has the same interface as landscape/renderer.js.
import { toCss } from "../colour.js";
import { byId, create } from "../dom.js";
import { sparsenessOf, tintOf } from "../landscape/settings.js";
import { TINTS } from "../landscape/tint.js";
import { bordersOf } from "../regions/borders.js";
import { litCells } from "../regions/fills.js";
import { landFigure } from "./heatmap.js";
import { drawBorders, drawBrush, drawDots, toScreen, trace } from "./overlay.js";

/** @import {Colour} from "../colour.js" */
/** @import {Camera} from "../landscape/camera.js" */
/** @import {Morph} from "../landscape/morph.js" */
/** @import {Marks} from "../landscape/dot-textures.js" */
/** @import {FrameState} from "../landscape/renderer.js" */

export class FlatRenderer {
  hasRelief = false;
  isSoftware = true;
  /** @type {((row: number) => string) | null} */
  colourOf = null;
  #plot = create("div");
  #overlay = create("canvas");
  #design = { sea: [0, 0, 0], ramp: TINTS.average };
  /** @type {Marks} */
  #marks = { selected: null, lit: null, focus: null };
  /** @type {import("../regions/borders.js").Border[]} */
  #borders = [];
  /** @type {ReturnType<typeof litCells>} */
  #fills = [];
  /** @type {HTMLCanvasElement | null} */
  #drape = null;
  /** The state that the heat map was last drawn from, so that hovering does not redraw it. */
  #plotted = "";

  /**
   * @param {number} dotCount
   * @param {string[]} colours The highlights' colours.
   */
  constructor(dotCount, colours) {
    this.dotCount = dotCount;
    this.colours = colours;
    byId("surface").before(create("div", { className: "canvas flat" }, this.#plot, this.#overlay));
    byId("landscape").classList.add("without-webgl");
  }

  /** @param {Morph} morph */
  load = (morph) => this.reshape(morph);

  /** @param {Morph} morph */
  reshape({ to }) {
    this.#borders = bordersOf(to.division);
    this.#fills = litCells(to, this.colours);
    this.#plotted = "";
  }

  /** Do nothing: without WebGL, only the dots outside a region fade, and not the land. */
  setFocus() {}

  /** @param {Uint8Array | null} texels */
  setDrape(texels) {
    const side = Math.sqrt((texels?.length ?? 0) / 4);
    this.#drape = texels && create("canvas", { width: side, height: side });
    if (texels) this.#drape?.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(texels), side), 0, 0);
  }

  /** @type {(sea: Colour, ramp: Colour[]) => void} */
  setDesign(sea, ramp) {
    this.#design = { sea, ramp };
    this.#plotted = "";
  }

  /** @param {((row: number) => Colour) | null} colourOf */
  setDotColours(colourOf) {
    const known = colourOf && Array.from({ length: this.dotCount }, (_, row) => toCss(colourOf(row)));
    this.colourOf = known && ((row) => known[row]);
  }

  /** @param {Marks} marks */
  setMarks(marks) {
    this.#marks = marks;
  }

  /** @type {(morph: Morph, camera: Camera, frameState: FrameState) => void} */
  draw(morph, camera, frameState) {
    const { settings, zoom, hasDots, isMoving, resolution = Math.min(2, devicePixelRatio) } = frameState;
    const isDark = document.documentElement.dataset.bsTheme === "dark";
    const tint = tintOf(morph.to, settings);
    const palette = { ...this.#design, tint: tint && TINTS[tint], brightness: settings.brightness, isDark };
    const key = JSON.stringify([camera, morph.progress, tint, settings.brightness, isDark]);
    if (this.#plotted !== `${key} still` && (this.#plotted !== key || !isMoving)) {
      window.Plotly.react(this.#plot, landFigure(morph, camera, palette, isMoving));
      this.#plotted = isMoving ? key : `${key} still`;
    }
    this.#plot.style.opacity = String(settings.opacity);

    const { width, height } = camera.screen;
    Object.assign(this.#overlay, { width: width * resolution, height: height * resolution });
    const [context, matrix] = [
      /** @type {CanvasRenderingContext2D} */ (this.#overlay.getContext("2d")),
      toScreen(camera),
    ];
    if (this.#drape && !morph.to.galaxy) {
      context.setTransform(new DOMMatrix().scale(resolution).multiply(matrix).flipY());
      context.drawImage(this.#drape, -1, -1, 2, 2);
    }
    context.setTransform(new DOMMatrix().scale(resolution));
    for (const { cell, colour } of this.#fills) {
      context.fillStyle = toCss(colour, colour[3]);
      trace(context, matrix, cell);
      context.fill();
    }
    if (settings.hasBorders) drawBorders(context, matrix, this.#borders, morph, zoom);
    drawBrush(context, matrix, frameState, camera.pixelsPerUnit);
    if (hasDots)
      drawDots(
        context,
        matrix,
        morph,
        { ...this.#marks, ...frameState, sparseness: sparsenessOf(morph.count, zoom), isDark },
        this,
      );
  }
}
