// Stands in for landscape/painter.js where there is no WebGL. Labels, gestures and links work as ever.
import { toCss } from "../colour.js";
import { byId, create } from "../dom.js";
import { roomFor, tintOf } from "../landscape/look.js";
import { TINTS } from "../landscape/tint.js";
import { bordersOf } from "../regions/borders.js";
import { litCells } from "../regions/fills.js";
import { landFigure } from "./land.js";
import { drawBorders, drawBrush, drawDots, toScreen, trace } from "./overlay.js";

/** @import {Colour} from "../colour.js" */
/** @import {Camera} from "../landscape/camera.js" */
/** @import {Morph} from "../landscape/morph.js" */
/** @import {Marks, Moment} from "../landscape/painter.js" */

export class FlatPainter {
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
  /** What the heat map was last drawn from. Pointing at things leaves it alone. */
  #plotted = "";

  /**
   * @param {number} documents
   * @param {string[]} colours Of the highlights.
   */
  constructor(documents, colours) {
    this.documents = documents;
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

  /** Here only the dots outside a region pale, and not its land. */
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
    const known = colourOf && Array.from({ length: this.documents }, (_, row) => toCss(colourOf(row)));
    this.colourOf = known && ((row) => known[row]);
  }

  /** @param {Marks} marks */
  setMarks(marks) {
    this.#marks = marks;
  }

  /** @type {(morph: Morph, camera: Camera, moment: Moment) => void} */
  draw(morph, camera, moment) {
    const { look, zoom, hasDots, isMoving, sharpness = Math.min(2, devicePixelRatio) } = moment;
    const isDark = document.documentElement.dataset.bsTheme === "dark";
    const tint = tintOf(morph.to, look);
    const paints = { ...this.#design, tint: tint && TINTS[tint], brightness: look.brightness, isDark };
    const key = JSON.stringify([camera, morph.progress, tint, look.brightness, isDark]);
    if (this.#plotted !== `${key} still` && (this.#plotted !== key || !isMoving)) {
      window.Plotly.react(this.#plot, landFigure(morph, camera, paints, isMoving));
      this.#plotted = isMoving ? key : `${key} still`;
    }
    this.#plot.style.opacity = String(look.opacity);

    const { width, height } = camera.screen;
    Object.assign(this.#overlay, { width: width * sharpness, height: height * sharpness });
    const [pen, matrix] = [/** @type {CanvasRenderingContext2D} */ (this.#overlay.getContext("2d")), toScreen(camera)];
    if (this.#drape && !morph.to.sky) {
      pen.setTransform(new DOMMatrix().scale(sharpness).multiply(matrix).flipY());
      pen.drawImage(this.#drape, -1, -1, 2, 2);
    }
    pen.setTransform(new DOMMatrix().scale(sharpness));
    for (const { cell, colour } of this.#fills) {
      pen.fillStyle = toCss(colour, colour[3]);
      trace(pen, matrix, cell);
      pen.fill();
    }
    if (look.hasBorders) drawBorders(pen, matrix, this.#borders, morph, zoom);
    drawBrush(pen, matrix, moment, camera.pixelsPerUnit);
    if (hasDots)
      drawDots(pen, matrix, morph, { ...this.#marks, ...moment, room: roomFor(morph.count, zoom), isDark }, this);
  }
}
