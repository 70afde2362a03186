// What the pointer does in the Cards view: open, zoom, drag, gather and group.
import { byId } from "../dom.js";
import { inside, rectangle } from "../selection/sets.js";
import { FULL, sizeAt, usableSize } from "./levels.js";

/** @import {Drag, Pixel} from "../landscape/gestures.js" */
/** @import {Table} from "./table.js" */

const GATHERED_PIXELS = 15; // between neighbours
const SMALLEST_GROUP = 20; // pixels
const LEVELS_A_NOTCH = 3.2;
const SAME_GESTURE_MS = 600;

export class Hand {
  /** @type {{gather: number} | "group" | null} What the next click or drag on the map is for. */
  #errand = null;
  /** @type {HTMLElement | null} */
  #pressed = null;
  #wheeled = { rows: /** @type {number[]} */ ([]), at: 0 };

  /** @param {Table} table */
  constructor(table) {
    this.table = table;
    const { surface } = table.stage;
    surface.addEventListener(
      "pointerdown",
      (event) => {
        const target = /** @type {HTMLElement} */ (event.target);
        this.#pressed = target.closest("[data-grip]");
        // Text is for selecting, and a name being typed is not a handle.
        if (target.closest(".scrolls, .group input:focus")) event.stopPropagation();
      },
      { capture: true },
    );
    surface.addEventListener("click", (event) => this.#reachUnderLabel(event), { capture: true });
    addEventListener("keydown", ({ key }) => key === "Escape" && this.send(null));
  }

  /** @param {{gather: number} | "group" | null} errand */
  send(errand) {
    if (!errand && !this.#errand) return;
    this.#errand = errand;
    byId("landscape").classList.toggle("on-errand", errand !== null);
    const hint = errand === "group" ? "Drag a box around the documents." : "Click where they should gather.";
    byId("stage-message").textContent = errand ? hint : "";
  }

  /** @param {number} colour The documents on show that have it. */
  coloured(colour) {
    const { marks, morph } = this.table.stage;
    return [...morph.to.rows.filter((row) => ((marks.highlights?.bits[row] ?? 0) >> colour) & 1)];
  }

  /** @type {(at: Pixel) => boolean} Whether the click was used. */
  click(at) {
    const { stage, deck, keeper, laid } = this.table;
    const [errand, row] = [this.#errand, laid ? stage.dots.at(at) : -1];
    this.send(null);
    if (errand && errand !== "group") {
      keeper.board.gather(
        this.coloured(errand.gather),
        this.#onMap(at),
        GATHERED_PIXELS / stage.navigator.camera.pixelsPerUnit,
      );
      keeper.commit();
    } else if (row >= 0) deck.zoom([row], FULL);
    return errand !== null || row >= 0;
  }

  /** @type {(factor: number, at: Pixel, event: WheelEvent) => boolean} With Shift, all of the document's colour. */
  wheel(factor, at, event) {
    const { stage, deck, laid } = this.table;
    if (!laid || event.ctrlKey) return false;
    const card = /** @type {HTMLElement} */ (event.target).closest("[data-row]");
    const row = card ? Number(card.getAttribute("data-row")) : stage.dots.at(at);
    const bits = event.shiftKey ? (stage.marks.highlights?.bits[row] ?? 0) : 0;
    const under = bits ? this.coloured(Math.log2(bits & -bits)) : row < 0 ? [] : [row];
    // Things move under a turning wheel, so it keeps to what it began with.
    const rows = event.timeStamp < this.#wheeled.at + SAME_GESTURE_MS ? this.#wheeled.rows : under;
    this.#wheeled = { rows, at: event.timeStamp };
    if (rows.length) deck.zoom(rows, LEVELS_A_NOTCH * Math.log(factor), false);
    return rows.length > 0;
  }

  /** @type {(start: Pixel, showOutline: (corners: Pixel[]) => void) => Drag | null} */
  grab(start, showOutline) {
    const { stage, keeper, laid } = this.table;
    if (!laid) return null;
    if (this.#errand === "group") return this.#drawGroup(start, showOutline);
    const held = (/** @type {string} */ name) =>
      Number(this.#pressed?.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? -1);
    const [kind, group] = [this.#pressed?.dataset.grip, keeper.board.groups.find(({ id }) => id === held("group"))];
    const row = kind ? held("row") : stage.dots.at(start);
    if (kind === "card-size") return this.#resizeCard(row, start);
    if (!group && row < 0) return null;

    const { selected } = stage.marks;
    const rows = selected?.includes(row) ? [...selected.filter((each) => stage.morph.to.presence[each])] : [row];
    let last = this.#onMap(start);
    return {
      move: (at) => {
        const [x, y] = this.#onMap(at).map((along, axis) => along - last[axis]);
        last = this.#onMap(at);
        if (!group) keeper.board.shift(rows, [x, y]);
        else {
          const [[left, bottom, right, top], least] = [
            group.box,
            SMALLEST_GROUP / stage.navigator.camera.pixelsPerUnit,
          ];
          const resized = [left, Math.min(top - least, bottom + y), Math.max(left + least, right + x), top];
          keeper.board.reframe(group, kind === "group" ? [left + x, bottom + y, right + x, top + y] : resized);
        }
        stage.stir();
      },
      end: (isMeant) => {
        if (!isMeant) return keeper.revert();
        if (group) keeper.board.nest(group);
        else keeper.board.settle(rows);
        return keeper.commit();
      },
    };
  }

  /** @param {MouseEvent} event A highlighted glyph takes the click before a label that lies over it. */
  #reachUnderLabel(event) {
    const { stage, laid } = this.table;
    if (!laid || !event.detail || !(/** @type {HTMLElement} */ (event.target).closest(".peak-label"))) return;
    const { left, top } = stage.surface.getBoundingClientRect();
    const at = { x: event.clientX - left, y: event.clientY - top };
    if (stage.marks.highlights?.bits[stage.dots.at(at)] && this.click(at)) event.stopPropagation();
  }

  /** @type {(row: number, start: Pixel) => Drag} */
  #resizeCard(row, start) {
    const { deck } = this.table;
    const [width, height] = sizeAt(FULL, [...deck.cards.values()].find((card) => card.row === row)?.size);
    // It grows on both sides of its middle.
    const move = (/** @type {Pixel} */ { x, y }) =>
      deck.change([row], () => ({ size: usableSize([width + 2 * (x - start.x), height + 2 * (y - start.y)]) }), false);
    return { move, end() {} };
  }

  /** @type {(start: Pixel, showOutline: (corners: Pixel[]) => void) => Drag} */
  #drawGroup(start, showOutline) {
    const { stage, keeper, frames } = this.table;
    let end = start;
    return {
      move: (at) => showOutline(rectangle(start, (end = at))),
      end: (isMeant) => {
        showOutline([]);
        this.send(null);
        if (!isMeant || Math.min(Math.abs(end.x - start.x), Math.abs(end.y - start.y)) < SMALLEST_GROUP) return;
        const [[oneX, oneY], [otherX, otherY]] = [start, end].map((corner) => this.#onMap(corner));
        const box = [Math.min(oneX, otherX), Math.min(oneY, otherY), Math.max(oneX, otherX), Math.max(oneY, otherY)];
        const rows = [...stage.dots.onScreen(inside(rectangle(start, end)))];
        const { id } = keeper.board.addGroup(box, rows, `Group ${keeper.board.groups.length + 1}`);
        keeper.commit();
        requestAnimationFrame(() => frames.get(id)?.askForName());
      },
    };
  }

  /** @param {Pixel} at */
  #onMap({ x, y }) {
    return this.table.stage.navigator.camera.pointAt(x, y, 0).slice(0, 2);
  }
}
