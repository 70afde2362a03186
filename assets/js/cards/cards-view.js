// Draw the Cards view: glyphs, open cards and groups over the flat map.
import { byId, create } from "../dom.js";
import { reducedMotion } from "../landscape/camera-controller.js";
import { readView } from "../url-state.js";
import { BoardSync } from "./board-sync.js";
import { drawGlyphs } from "./glyphs.js";
import { GroupFrame } from "./group-frame.js";
import { layOutCards } from "./layout.js";
import { OpenCards } from "./open-cards.js";

/** @import {Stage} from "../landscape/stage.js" */

export const MAX_GLYPHS = 5000;
const LEVELS_PER_SECOND = 11;

export class CardsView {
  /** @type {import("./layout.js").CardsLayout | null} Null in the other views. */
  layout = null;
  /** @type {Map<number, GroupFrame>} */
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
    this.openCards = new OpenCards(setup.api, stage.track, redraw);
    this.boardSync = new BoardSync(setup.api, (row) => stage.morph.positionOf(row), stage.track, redraw);
    stage.surface.prepend(this.#canvas);
  }

  /** Whether the link asks for the Cards view. */
  get isWanted() {
    return readView().get("view") === "cards";
  }

  /** Whether the Cards view is shown, which needs few enough documents. */
  get isOn() {
    return this.isWanted && this.stage.morph.to.rows.length <= MAX_GLYPHS;
  }

  /**
   * @param {number} clock
   * @param {number[][]} spots The labels' positions on the map.
   * @returns {boolean} Whether a card is still growing or shrinking.
   */
  draw(clock, spots) {
    const { stage, openCards, boardSync } = this;
    const isGrowing = this.#grow(clock);
    const open = [...openCards.cards.values()].filter(({ drawnLevel }) => drawnLevel > 0);
    const layout = (this.layout = this.isOn
      ? layOutCards(stage.morph.to.rows, boardSync.board, open, spots, stage.cameraController.camera, stage.controls)
      : null);
    byId("landscape").classList.toggle("carded", layout !== null);
    if (layout)
      drawGlyphs(this.#canvas, stage.cameraController.screen, layout, stage.marks, {
        colours: this.colours,
        colourOf: stage.renderer.colourOf,
      });

    for (const card of openCards.cards.values()) {
      const [{ element, drawnLevel, row }, box] = [card, layout?.cards.get(card)];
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
    const boxes = [...(this.layout?.frames ?? [])];
    for (const [id, { element }] of this.frames) {
      if (boxes.some(([group]) => group.id === id)) continue;
      element.remove();
      this.frames.delete(id);
    }
    boxes.forEach(([group, box], depth) => {
      const frame =
        this.frames.get(group.id) ?? new GroupFrame(group.id, this.boardSync, this.stage.renderer.documents);
      if (!this.frames.has(group.id)) this.stage.surface.append(frame.element);
      this.frames.set(group.id, frame);
      frame.element.style.zIndex = String(2 + Math.min(depth, 1));
      frame.draw(group, box);
    });
  }

  /**
   * Animate each card towards its level. Return whether any has yet to reach it.
   * @param {number} clock
   */
  #grow(clock) {
    const step = reducedMotion.matches
      ? Infinity
      : (LEVELS_PER_SECOND * (this.#lastClock ? clock - this.#lastClock : 16)) / 1000;
    let isGrowing = false;
    for (const card of this.openCards.cards.values()) {
      const left = card.level - card.drawnLevel;
      card.drawnLevel = Math.abs(left) > step ? card.drawnLevel + Math.sign(left) * step : card.level;
      isGrowing ||= card.drawnLevel !== card.level;
    }
    this.#lastClock = isGrowing ? clock : 0;
    return isGrowing;
  }
}
