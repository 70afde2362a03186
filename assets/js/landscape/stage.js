// The picture: terrain, dots and labels under the camera. It is drawn only when something has changed.
import { setKeys } from "../address.js";
import { byId, onActions } from "../dom.js";
import { request } from "./arrays.js";
import { connectKeys, connectPointers, ZOOM_STEP } from "./gestures.js";
import { Labels } from "./labels.js";
import { Morph } from "./morph.js";
import { Navigator } from "./navigator.js";
import { dotAt } from "./picking.js";
import { Tooltip } from "./tooltip.js";

/** @import {Setup} from "../types.js" */
/** @import {Pixel} from "./gestures.js" */
/** @import {Painter} from "./painter.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Scenery} from "./scenery.js" */

const MORPH_MS = 1100;
const STILL_AFTER_MS = 150; // the camera counts as moving for this long after each input
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Stage {
  #hovered = -1;
  #opened = { id: "", row: -1 };
  #lastMove = -Infinity;
  #isDrawPending = false;
  /** @type {import("../boxes.js").Box[]} The controls that lie over the map. */
  #obstacles = [];

  /**
   * @param {Setup} setup
   * @param {Scenery} scenery
   * @param {Painter} painter
   * @param {() => void} onBusyChange
   */
  constructor(setup, scenery, painter, onBusyChange) {
    this.api = setup.api;
    this.painter = painter;
    this.onBusyChange = onBusyChange;
    this.surface = byId("surface");
    this.labels = new Labels(this.surface, setup.topics);
    this.tooltip = new Tooltip(this.surface, setup.api);
    const sea = scenery.empty;
    this.morph = new Morph(sea, sea, 0);
    this.morph.advance(0);
    painter.load(this.morph);
    this.navigator = new Navigator(
      scenery.land,
      (x, y) => this.morph.altitudeAt(x, y),
      () => this.#moved(),
    );

    connectKeys(this.surface, this.navigator);
    connectPointers(this.surface, this.navigator, { hover: (at) => this.#hover(at), click: (at) => this.#open(at) });
    onActions({
      "zoom-in": () => this.navigator.zoom(ZOOM_STEP),
      "zoom-out": () => this.navigator.zoom(1 / ZOOM_STEP),
      rotate: () => this.navigator.orbit(30, 0),
      reset: () => this.navigator.reset(),
    });
    addEventListener("themechange", () => this.#redraw());
    new ResizeObserver(() => this.#measure()).observe(this.surface);
  }

  get isBusy() {
    return this.#isDrawPending;
  }

  /**
   * Follow the parts of the view that leave the terrain as it is.
   * @param {URLSearchParams} view
   * @param {boolean} atOnce
   */
  async follow(view, atOnce) {
    this.navigator.followLink(atOnce || prefersStillness.matches);
    this.labels.markChosen(view.getAll("topic"));
    const id = view.get("doc") ?? "";
    if (id === this.#opened.id) return;
    const opened = (this.#opened = { id, row: -1 });
    const found = id && (await request(`${this.api}/row?${new URLSearchParams({ id })}`).catch(() => null));
    if (found) opened.row = await found.json();
    this.#redraw();
  }

  /** @param {Scene} scene */
  morphTo(scene) {
    this.morph = this.morph.redirect(scene, prefersStillness.matches ? 0 : MORPH_MS);
    this.painter.load(this.morph);
    this.#hover(null);
    this.#measure();
  }

  #measure() {
    const { left, top, width, height } = this.surface.getBoundingClientRect();
    this.navigator.screen = { width: width || 1, height: height || 1 };
    this.#obstacles = [...document.querySelectorAll(".over-map")]
      .map((control) => control.getBoundingClientRect())
      .map((box) => ({ left: box.left - left, top: box.top - top, width: box.width, height: box.height }));
    this.#redraw();
  }

  #moved() {
    this.#lastMove = performance.now();
    this.#redraw();
  }

  #redraw() {
    if (this.#isDrawPending) return;
    this.#isDrawPending = true;
    this.onBusyChange();
    requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const { morph, navigator } = this;
    const now = performance.now();
    morph.advance(now);
    navigator.advance(now);
    const isMoving = !morph.isOver || navigator.isGliding || now < this.#lastMove + STILL_AFTER_MS;
    const { camera, ground, relief, pose } = navigator;
    this.painter.draw(morph, camera, {
      relief,
      zoom: pose.zoom,
      hovered: this.#hovered,
      opened: this.#opened.row,
      isMoving,
    });
    this.labels.draw(morph.peaks(), camera, ground, this.#obstacles, !isMoving);
    byId("landscape").classList.add("drawn");
    this.#isDrawPending = false;
    if (isMoving) this.#redraw();
    else this.onBusyChange();
  }

  /** @param {Pixel} at */
  #pick({ x, y }) {
    const dots = {
      count: this.morph.to.presence.length,
      positionOf: (/** @type {number} */ row) => this.morph.positionOf(row),
    };
    return dotAt(this.navigator.camera, this.navigator.ground, dots, x, y);
  }

  /** @param {Pixel | null} at */
  #hover(at) {
    const row = at ? this.#pick(at) : -1;
    if (row === this.#hovered) return;
    this.#hovered = row;
    this.surface.classList.toggle("on-dot", row >= 0);
    this.tooltip.show(row, at?.x ?? 0, at?.y ?? 0);
    this.#redraw();
  }

  /** @param {Pixel} at */
  async #open(at) {
    const row = this.#pick(at);
    const glance = row >= 0 && (await this.tooltip.glance(row).catch(() => null));
    if (glance) setKeys({ doc: glance.id });
  }
}
