// What the pointer does to documents: point and click, or select with a rectangle, a lasso or the brush.
import { previewKeys, setKeys, toggleKey } from "../address.js";
import { byId, onClick } from "../dom.js";
import { TITLE } from "../landscape/labels.js";
import { clamp } from "../landscape/maths.js";
import { Spider } from "../landscape/spider.js";
import { combine, inside, rectangle } from "./sets.js";

/** @import {Drag, Pixel} from "../landscape/gestures.js" */
/** @import {Stage} from "../landscape/stage.js" */
/** @import {Tooltip} from "../landscape/tooltip.js" */
/** @import {Selection} from "./selection.js" */
/** @import {How} from "./sets.js" */
/** @import {Spotlight} from "./spotlight.js" */

const BRUSH_SIZES = [0.02, 0.4]; // as in pipeline/query/settings.py
const SIZE_SETTLES_MS = 300;
const SVG = "http://www.w3.org/2000/svg";

export class Tools {
  #tool = "move";
  /** @type {How} What a gesture does when no key is held. */
  #how = "replace";
  #outline = document.createElementNS(SVG, "polygon");
  #sizing = 0;

  /**
   * @param {Stage} stage
   * @param {Selection} selection
   * @param {Spotlight} spotlight
   * @param {Tooltip} tooltip
   * @param {import("../cards/hand.js").Hand} hand In the Cards view, it comes before the plain pointer.
   */
  constructor(stage, selection, spotlight, tooltip, hand) {
    this.hand = hand;
    this.stage = stage;
    this.selection = selection;
    this.spotlight = spotlight;
    this.tooltip = tooltip;
    const drawing = stage.surface.appendChild(document.createElementNS(SVG, "svg"));
    drawing.append(this.#outline);
    this.spider = new Spider(drawing);
    stage.labels.on = {
      point: (region) => spotlight.lightRegion(region?.level === TITLE ? null : region),
      click: (region) => region && this.#pick(region),
      enter: (region) => region?.key && region.level !== TITLE && setKeys({ in: region.key }),
    };
    onClick("[data-tool]", ({ dataset }) => this.#take(dataset.tool === this.#tool ? "move" : (dataset.tool ?? "")));
    onClick("[data-how]", ({ dataset }) => pressOnly("how", (this.#how = /** @type {How} */ (dataset.how))));
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.#take("move");
      if (event.target !== stage.surface) return;
      if (event.key === "Enter") this.click(stage.navigator.centre, event);
      else if (event.key.startsWith("Arrow") && this.#tool === "brush") this.hover(stage.navigator.centre);
    });
  }

  /** @param {Pixel | null} at */
  hover(at) {
    const row = at && this.#tool === "move" ? this.stage.dots.at(at) : -1;
    const brushed = this.stage.shineBrush(this.#tool === "brush" ? at : null);
    if (row >= 0 && row === this.stage.hovered) return;
    this.stage.hover(row);
    this.spider.hide();
    this.tooltip.show(row, at?.x ?? 0, at?.y ?? 0).then((glance) => {
      if (glance && this.stage.look.hasSpider && !this.stage.table?.laid)
        this.spider.show(this.stage, row, glance.neighbours);
    });
    if (at || !this.spotlight.region) this.spotlight.light(row < 0 ? brushed : Uint32Array.of(row), { preview: true });
  }

  /**
   * @param {Pixel} at
   * @param {MouseEvent | KeyboardEvent} event
   */
  async click(at, event) {
    this.tooltip.show(-1, 0, 0);
    if (this.#tool === "move" && !event.shiftKey && this.hand.click(at)) return undefined;
    const brushed = this.stage.shineBrush(this.#tool === "brush" ? at : null);
    const row = this.stage.dots.at(at);
    if (brushed?.length) return this.selection.change(brushed, this.#howFor(event, "toggle"));
    if (row < 0) return this.stage.isSea(at) && this.selection.clear();
    if (this.stage.look.plantsSeeds) return toggleKey("seed", (await this.tooltip.glance(row)).id);
    const isSelected = this.selection.rows?.includes(row);
    const glance = isSelected ? null : await this.tooltip.glance(row).catch(() => null);
    this.selection.change(Uint32Array.of(row), "toggle", { doc: glance?.id ?? "" });
  }

  /**
   * @param {Pixel} start
   * @param {MouseEvent} event
   * @returns {Drag | null} Null if the drag is the camera's.
   */
  grab(start, event) {
    if (this.#tool === "brush") return this.#paint(start, this.#howFor(event, "add"));
    if (this.#tool === "move" && !event.shiftKey && !event.altKey)
      return this.hand.grab(start, (corners) => this.#showOutline(corners));
    const [isLasso, how] = [this.#tool === "lasso", this.#howFor(event, "replace")];
    let corners = [start];
    return {
      move: (at) => {
        corners = isLasso ? [...corners, at] : rectangle(start, at);
        this.#showOutline(corners);
        this.spotlight.light(this.stage.dots.onScreen(inside(corners)), { preview: true });
      },
      end: (isMeant) => {
        this.#showOutline([]);
        this.#finish(isMeant, how);
      },
    };
  }

  /**
   * @param {number} factor
   * @param {Pixel} at
   * @param {WheelEvent} event
   * @returns {boolean} Whether it sized the brush or a card, and so is not the camera's.
   */
  wheel(factor, at, event) {
    if (this.#tool !== "brush" || !event.shiftKey) return this.hand.wheel(factor, at, event);
    const brush = String(Number(clamp(this.stage.look.brush * factor, BRUSH_SIZES[0], BRUSH_SIZES[1]).toFixed(3)));
    previewKeys({ brush });
    this.hover(at);
    clearTimeout(this.#sizing);
    this.#sizing = setTimeout(() => setKeys({ brush }, { replace: true }), SIZE_SETTLES_MS);
    return true;
  }

  /** @param {import("../regions/division.js").Region} region Whose label was clicked. */
  #pick(region) {
    this.spotlight.off();
    if (region.level === TITLE) setKeys({ doc: region.key });
    else if (/^\d+$/.test(region.key)) toggleKey("peak", region.key);
    else this.selection.change(this.stage.morph.to.division.rowsOf(region), "toggle");
  }

  /**
   * @param {Pixel} start
   * @param {How} how
   * @returns {Drag}
   */
  #paint(start, how) {
    let [painted, last] = [new Uint32Array(), start];
    return {
      move: (at) => {
        // A quick hand leaves gaps between its events, which the stroke must not have.
        const dabs = Math.ceil(Math.hypot(at.x - last.x, at.y - last.y) / this.stage.brushPixels) + 1;
        const under = Array.from({ length: dabs + 1 }, (_, dab) => {
          const [x, y] = [last.x + ((at.x - last.x) * dab) / dabs, last.y + ((at.y - last.y) * dab) / dabs];
          return [...(this.stage.shineBrush({ x, y }) ?? [])];
        });
        [painted, last] = [combine(painted, Uint32Array.from(under.flat()), "add"), at];
        this.spotlight.light(painted, { preview: true });
      },
      end: (isMeant) => this.#finish(isMeant, how),
    };
  }

  /** @type {(isMeant: boolean, how: How) => void} The lit documents are the gesture's. */
  #finish(isMeant, how) {
    const { rows } = this.spotlight;
    this.spotlight.off();
    if (!isMeant || !rows) return;
    // With nothing selected, subtracting leaves all the rest.
    if (how === "subtract") this.selection.rows ??= this.stage.morph.to.rows;
    this.selection.change(rows, how);
  }

  /** @type {(event: MouseEvent | KeyboardEvent, usual: How) => How} */
  #howFor({ altKey, shiftKey }, usual) {
    return altKey ? "subtract" : shiftKey ? "add" : this.#how === "replace" ? usual : this.#how;
  }

  /** @param {Pixel[]} corners */
  #showOutline(corners) {
    this.#outline.setAttribute("points", corners.map(({ x, y }) => `${x},${y}`).join(" "));
  }

  /** @param {string} tool */
  #take(tool) {
    byId("landscape").dataset.using = this.#tool = tool;
    pressOnly("tool", tool);
    if (tool === "move") pressOnly("how", (this.#how = "replace"));
    this.hover(null);
    this.stage.measure();
  }
}

/** @type {(kind: string, value: string) => void} */
function pressOnly(kind, value) {
  for (const button of document.querySelectorAll(`[data-${kind}]`)) {
    button.ariaPressed = String(button.getAttribute(`data-${kind}`) === value);
  }
}
