// The Cards view: glyphs, open cards and groups, laid over the flat map.
import { readView } from "../address.js";
import { byId, create } from "../dom.js";
import { prefersStillness } from "../landscape/navigator.js";
import { arrange } from "./arrange.js";
import { Deck } from "./deck.js";
import { Frame } from "./frame.js";
import { drawGlyphs } from "./glyphs.js";
import { Keeper } from "./keeper.js";

/** @import {Stage} from "../landscape/stage.js" */

export const MOST_GLYPHS = 5000;
const LEVELS_A_SECOND = 11;

export class Table {
  /** @type {import("./arrange.js").Arrangement | null} Null in the other views. */
  laid = null;
  /** @type {Map<number, Frame>} */
  frames = new Map();
  onDraw = () => {};
  #canvas = create("canvas", { className: "glyphs" });
  #lastClock = 0;

  /**
   * @param {import("../types.js").Setup} setup
   * @param {Stage} stage
   */
  constructor(setup, stage) {
    this.stage = stage;
    this.colours = Object.values(setup.highlights);
    const redraw = () => stage.measure();
    this.deck = new Deck(setup.api, stage.track, redraw);
    this.keeper = new Keeper(setup.api, (row) => stage.morph.positionOf(row), stage.track, redraw);
    stage.surface.prepend(this.#canvas);
  }

  get isWanted() {
    return readView().get("view") === "cards";
  }

  get isOn() {
    return this.isWanted && this.stage.morph.to.rows.length <= MOST_GLYPHS;
  }

  /**
   * @param {number} clock
   * @param {number[][]} spots Of the labels, on the map.
   * @returns {boolean} Whether a card is still growing or shrinking.
   */
  draw(clock, spots) {
    const { stage, deck, keeper } = this;
    const isGrowing = this.#grow(clock);
    const open = [...deck.cards.values()].filter(({ drawnLevel }) => drawnLevel > 0);
    const laid = (this.laid = this.isOn
      ? arrange(stage.morph.to.rows, keeper.board, open, spots, stage.navigator.camera, stage.controls)
      : null);
    byId("landscape").classList.toggle("carded", laid !== null);
    if (laid)
      drawGlyphs(this.#canvas, stage.navigator.screen, laid, stage.marks, {
        colours: this.colours,
        colourOf: stage.painter.colourOf,
      });

    for (const card of deck.cards.values()) {
      const [{ element, drawnLevel, row }, box] = [card, laid?.cards.get(card)];
      if (!box) element.remove();
      else if (!element.isConnected) stage.surface.append(element);
      if (!box) continue;
      const stripe = this.colours.find((_, colour) => ((stage.marks.highlights?.bits[row] ?? 0) >> colour) & 1);
      Object.assign(element.style, {
        translate: `${box.left}px ${box.top}px`,
        width: `${box.width}px`,
        height: `${box.height}px`,
        borderColor: stripe ?? "",
      });
      element.dataset.level = String(Math.round(drawnLevel));
    }
    this.#drawFrames();
    this.onDraw();
    return isGrowing;
  }

  #drawFrames() {
    const boxes = [...(this.laid?.frames ?? [])];
    for (const [id, { element }] of this.frames) {
      if (boxes.some(([group]) => group.id === id)) continue;
      element.remove();
      this.frames.delete(id);
    }
    boxes.forEach(([group, box], depth) => {
      const frame = this.frames.get(group.id) ?? new Frame(group.id, this.keeper, this.stage.painter.documents);
      if (!this.frames.has(group.id)) this.stage.surface.append(frame.element);
      this.frames.set(group.id, frame);
      frame.element.style.zIndex = String(2 + Math.min(depth, 1));
      frame.draw(group, box);
    });
  }

  /** @param {number} clock */
  #grow(clock) {
    const step = prefersStillness.matches
      ? Infinity
      : (LEVELS_A_SECOND * (this.#lastClock ? clock - this.#lastClock : 16)) / 1000;
    let isGrowing = false;
    for (const card of this.deck.cards.values()) {
      const left = card.level - card.drawnLevel;
      card.drawnLevel = Math.abs(left) > step ? card.drawnLevel + Math.sign(left) * step : card.level;
      isGrowing ||= card.drawnLevel !== card.level;
    }
    this.#lastClock = isGrowing ? clock : 0;
    return isGrowing;
  }
}
