// Handle the pointer in the Cards view: open, zoom, drag, gather and group documents.
import { byId } from "../dom.js";
import { inside, rectangle } from "../selection/sets.js";
import { FULL_LEVEL, sizeAt, usableSize } from "./levels.js";

/** @import {Drag, Pixel} from "../landscape/gestures.js" */
/** @import {CardsView} from "./cards-view.js" */

const GATHERED_PIXELS = 15; // between neighbours
const MIN_GROUP_SIZE = 20; // pixels
const LEVELS_PER_NOTCH = 3.2;
const SAME_GESTURE_MS = 600;

export class PointerController {
  /** @type {{gather: number} | "group" | null} What the next click or drag on the map is for. */
  #pendingAction = null;
  /** @type {HTMLElement | null} */
  #pressed = null;
  #wheeled = { rows: /** @type {number[]} */ ([]), at: 0 };

  /** @param {CardsView} cardsView */
  constructor(cardsView) {
    this.cardsView = cardsView;
    const { surface } = cardsView.stage;
    surface.addEventListener(
      "pointerdown",
      (event) => {
        const target = /** @type {HTMLElement} */ (event.target);
        this.#pressed = target.closest("[data-grip]");
        // A drag in a card's text, or in a name that is being edited, selects text and moves nothing.
        if (target.closest(".scrolls, .group input:focus")) event.stopPropagation();
      },
      { capture: true },
    );
    surface.addEventListener("click", (event) => this.#clickThroughLabel(event), { capture: true });
    addEventListener("keydown", ({ key }) => key === "Escape" && this.setAction(null));
  }

  /**
   * Choose what the next click or drag on the map does. Null cancels it.
   * @param {{gather: number} | "group" | null} action
   */
  setAction(action) {
    if (!action && !this.#pendingAction) return;
    this.#pendingAction = action;
    byId("landscape").classList.toggle("on-errand", action !== null);
    const hint = action === "group" ? "Drag a box around the documents." : "Click where they should gather.";
    byId("stage-message").textContent = action ? hint : "";
  }

  /**
   * Return the visible documents that have the highlight of that index.
   * @param {number} colour
   */
  highlightedRows(colour) {
    const { marks, glyphs } = this.cardsView;
    return [...glyphs.rows.filter((row) => ((marks.highlights?.bits[row] ?? 0) >> colour) & 1)];
  }

  /**
   * Gather documents at a click, or open the card under it. Return whether the click was handled.
   * @type {(at: Pixel) => boolean}
   */
  click(at) {
    const { stage, openCards, boardSync, layout } = this.cardsView;
    const [action, row] = [this.#pendingAction, layout ? stage.dots.at(at) : -1];
    this.setAction(null);
    if (action && action !== "group") {
      boardSync.board.gather(
        this.highlightedRows(action.gather),
        this.#onMap(at),
        GATHERED_PIXELS / stage.cameraController.camera.pixelsPerUnit,
      );
      boardSync.commit();
    } else if (row >= 0) openCards.zoom([row], FULL_LEVEL);
    return action !== null || row >= 0;
  }

  /**
   * Zoom the card under the pointer or, with Shift, all cards of its highlight. Return whether the event was handled.
   * @type {(factor: number, at: Pixel, event: WheelEvent) => boolean}
   */
  wheel(factor, at, event) {
    const { stage, openCards, layout } = this.cardsView;
    if (!layout || event.ctrlKey) return false;
    const card = /** @type {HTMLElement} */ (event.target).closest("[data-row]");
    const row = card ? Number(card.getAttribute("data-row")) : stage.dots.at(at);
    const bits = event.shiftKey ? (this.cardsView.marks.highlights?.bits[row] ?? 0) : 0;
    const under = bits ? this.highlightedRows(Math.log2(bits & -bits)) : row < 0 ? [] : [row];
    // Zooming moves things under the pointer, so one gesture keeps the documents that it began with.
    const rows = event.timeStamp < this.#wheeled.at + SAME_GESTURE_MS ? this.#wheeled.rows : under;
    this.#wheeled = { rows, at: event.timeStamp };
    if (rows.length) openCards.zoom(rows, LEVELS_PER_NOTCH * Math.log(factor), false);
    return rows.length > 0;
  }

  /**
   * Start a drag that draws a group, resizes a card or a group, or moves things. Return null to leave it to the camera.
   * @type {(start: Pixel, showOutline: (corners: Pixel[]) => void) => Drag | null}
   */
  grab(start, showOutline) {
    const { stage, boardSync, layout } = this.cardsView;
    if (!layout) return null;
    if (this.#pendingAction === "group") return this.#drawGroup(start, showOutline);
    const held = (/** @type {string} */ name) =>
      Number(this.#pressed?.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? -1);
    const [kind, group] = [this.#pressed?.dataset.grip, boardSync.board.groups.find(({ id }) => id === held("group"))];
    const row = kind ? held("row") : stage.dots.at(start);
    if (kind === "card-size") return this.#resizeCard(row, start);
    if (!group && row < 0) return null;

    const { selected } = this.cardsView.marks;
    const rows = selected?.includes(row) ? [...selected] : [row];
    let last = this.#onMap(start);
    return {
      move: (at) => {
        const [x, y] = this.#onMap(at).map((along, axis) => along - last[axis]);
        last = this.#onMap(at);
        if (!group) boardSync.board.shift(rows, [x, y]);
        else {
          const [[left, bottom, right, top], least] = [
            group.box,
            MIN_GROUP_SIZE / stage.cameraController.camera.pixelsPerUnit,
          ];
          const resized = [left, Math.min(top - least, bottom + y), Math.max(left + least, right + x), top];
          boardSync.board.setBox(group, kind === "group" ? [left + x, bottom + y, right + x, top + y] : resized);
        }
        stage.redrawMoving();
      },
      end: (isCommitted) => {
        if (!isCommitted) return boardSync.revert();
        if (group) boardSync.board.nest(group);
        else boardSync.board.assignToGroups(rows);
        return boardSync.commit();
      },
    };
  }

  /**
   * Give a click to a highlighted glyph, even if a label lies over it.
   * @param {MouseEvent} event
   */
  #clickThroughLabel(event) {
    const { stage, layout } = this.cardsView;
    if (!layout || !event.detail || !(/** @type {HTMLElement} */ (event.target).closest(".peak-label"))) return;
    const { left, top } = stage.surface.getBoundingClientRect();
    const at = { x: event.clientX - left, y: event.clientY - top };
    if (this.cardsView.marks.highlights?.bits[stage.dots.at(at)] && this.click(at)) event.stopPropagation();
  }

  /** @type {(row: number, start: Pixel) => Drag} */
  #resizeCard(row, start) {
    const { openCards } = this.cardsView;
    const [width, height] = sizeAt(FULL_LEVEL, [...openCards.cards.values()].find((card) => card.row === row)?.size);
    // It grows on both sides of its middle.
    const move = (/** @type {Pixel} */ { x, y }) =>
      openCards.change(
        [row],
        () => ({ size: usableSize([width + 2 * (x - start.x), height + 2 * (y - start.y)]) }),
        false,
      );
    return { move, end() {} };
  }

  /** @type {(start: Pixel, showOutline: (corners: Pixel[]) => void) => Drag} */
  #drawGroup(start, showOutline) {
    const { stage, boardSync, frames } = this.cardsView;
    let end = start;
    return {
      move: (at) => showOutline(rectangle(start, (end = at))),
      end: (isCommitted) => {
        showOutline([]);
        this.setAction(null);
        if (!isCommitted || Math.min(Math.abs(end.x - start.x), Math.abs(end.y - start.y)) < MIN_GROUP_SIZE) return;
        const [[oneX, oneY], [otherX, otherY]] = [start, end].map((corner) => this.#onMap(corner));
        const box = [Math.min(oneX, otherX), Math.min(oneY, otherY), Math.max(oneX, otherX), Math.max(oneY, otherY)];
        const rows = [...stage.dots.onScreen(inside(rectangle(start, end)))];
        const { id } = boardSync.board.addGroup(box, rows, `Group ${boardSync.board.groups.length + 1}`);
        boardSync.commit();
        requestAnimationFrame(() => frames.get(id)?.askForName());
      },
    };
  }

  /**
   * Return the map position under a pixel.
   * @param {Pixel} at
   */
  #onMap({ x, y }) {
    return this.cardsView.stage.cameraController.camera.pointAt(x, y, 0).slice(0, 2);
  }
}
