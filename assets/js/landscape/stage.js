// The picture: terrain, dots and labels under the camera. It is drawn only when something has changed.
import { readView } from "../address.js";
import { byId, onActions } from "../dom.js";
import { ZOOM_STEP } from "./gestures.js";
import { Labels } from "./labels.js";
import { lookOf } from "./look.js";
import { Morph } from "./morph.js";
import { Navigator, prefersStillness } from "./navigator.js";
import { Dots, groundAt } from "./picking.js";
import { Titles } from "./titles.js";

/** @import {Setup} from "../types.js" */
/** @import {Pixel} from "./gestures.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Scenery} from "./scenery.js" */

const STILL_AFTER_MS = 150; // the picture counts as moving for this long after each input

export class Stage {
  hovered = -1;
  /** @type {import("../cards/table.js").Table | null} */
  table = null;
  /** @type {import("./painter.js").Marks} */
  marks = { selected: null, lit: null, focus: null };
  #opened = -1;
  /** @type {number[] | null} */
  #brush = null;
  /** @type {Dots | null} */
  #dots = null;
  /** @type {(() => void) | null} Called with each frame, while a video is made. */
  #onFrame = null;
  #lastMove = -Infinity;
  #isDrawPending = false;
  /** @type {import("../boxes.js").Box[]} The controls that lie over the map. */
  controls = [];

  /**
   * @param {Setup} setup
   * @param {Scenery} scenery
   * @param {import("./painter.js").Painter | import("../flat/painter.js").FlatPainter} painter
   * @param {{onBusyChange: () => void, track: (work: Promise<unknown>) => void}} owner
   */
  constructor(setup, scenery, painter, { onBusyChange, track }) {
    this.defaults = setup.defaults;
    this.look = lookOf(readView(), setup.defaults);
    this.painter = painter;
    this.onBusyChange = onBusyChange;
    this.track = track;
    this.titles = new Titles(setup.api);
    this.surface = byId("surface");
    this.labels = new Labels(this.surface, Object.values(setup.highlights));
    const sea = scenery.bare(scenery.map.positions, new Uint32Array());
    this.morph = new Morph(sea, sea);
    this.morph.advance(0, 0);
    painter.load(this.morph);
    this.navigator = new Navigator(
      scenery.land,
      (x, y) => this.look.height * this.morph.altitudeAt(x, y),
      () => this.#moved(),
      painter.hasRelief,
    );
    this.measure();
    onActions({
      "zoom-in": () => this.navigator.zoom(ZOOM_STEP),
      "zoom-out": () => this.navigator.zoom(1 / ZOOM_STEP),
      rotate: () => this.navigator.orbit(30, 0),
      reset: () => this.navigator.reset(),
    });
    addEventListener("themechange", () => this.#redraw());
    new ResizeObserver(() => this.measure()).observe(this.surface);
  }

  get isBusy() {
    return this.#isDrawPending;
  }

  /** The documents on show, where they are now. */
  get dots() {
    return (this.#dots ??= new Dots(this.navigator.camera, this.navigator.ground, this.morph, this.table?.laid));
  }

  /** The brush's radius on the screen. */
  get brushPixels() {
    return this.look.brush * this.navigator.camera.pixelsPerUnit;
  }

  /** @param {URLSearchParams} view Follow the parts of it that leave the terrain as it is. */
  follow(view) {
    this.navigator.followLink();
    const [before, look] = [this.look, lookOf(view, this.defaults)];
    this.look = look;
    if (this.table?.isWanted !== Boolean(this.table?.laid) || view.get("view") === "cards") this.#redraw();
    this.labels.mark({ chosen: view.getAll("peak"), selects: look.labelsSelect });
    if (JSON.stringify(look) !== JSON.stringify(before)) this.#moved();
  }

  /** @param {Scene} scene */
  morphTo(scene) {
    this.morph = this.morph.redirect(scene);
    this.painter.load(this.morph);
    this.mark({ highlights: scene.highlights });
    byId("landscape").classList.toggle("night", scene.sky === 1);
    this.measure();
  }

  /** @param {Scene} scene The land is that at once, with no morph. */
  startFrom(scene) {
    this.morph = new Morph(scene, scene);
  }

  /**
   * @param {Scene} scene The one that the land is going to, with other settings.
   * @param {(from: Scene) => Scene} alike Gives another scene those settings.
   */
  restyle(scene, alike) {
    const { morph } = this;
    Object.assign(morph, { to: scene, from: morph.isOver ? morph.from : { ...alike(morph.from), tint: scene.tint } });
    this.painter.reshape(morph);
    this.mark({ highlights: scene.highlights });
    this.#moved();
  }

  /** @type {(from: Scene, to: Scene, progress: number) => void} */
  hold(from, to, progress) {
    if (from !== this.morph.from || to !== this.morph.to) this.painter.load((this.morph = new Morph(from, to)));
    this.morph.hold(progress);
    this.#moved();
  }

  /** @param {Partial<import("./painter.js").Marks>} changes */
  mark(changes) {
    this.painter.setMarks(Object.assign(this.marks, changes));
    this.stir();
  }

  /** @param {number} row The document under the pointer, or -1. */
  hover(row) {
    if (row !== this.hovered) this.stir();
    this.hovered = row;
    this.surface.classList.toggle("on-dot", row >= 0);
  }

  /** @param {number} row The document being read, or -1. */
  open(row) {
    this.#opened = row;
    this.#redraw();
  }

  /**
   * @param {Pixel | null} at Null puts it out.
   * @returns {Uint32Array | null} The documents in its light.
   */
  shineBrush(at) {
    if (at || this.#brush) this.stir();
    this.#brush = at && this.#groundAt(at);
    return this.#brush && this.dots.around(this.#brush[0], this.#brush[1], this.look.brush);
  }

  /** @param {Pixel} at */
  isSea(at) {
    const [x, y] = this.#groundAt(at);
    return this.morph.to.sky === 1 || this.morph.altitudeAt(x, y) === 0;
  }

  /**
   * @param {number} sharpness
   * @param {() => void} copy Called while the picture can be read.
   */
  photograph(sharpness, copy) {
    this.#paint(false, sharpness);
    copy();
    this.#redraw();
  }

  /** @param {(() => void) | null} copy Called with every frame from now on, while it can be read. */
  film(copy) {
    this.#onFrame = copy;
    this.#redraw();
  }

  /** Call it when the stage, or what lies over it, has changed size. */
  measure() {
    const { left, top, width, height } = this.surface.getBoundingClientRect();
    this.navigator.screen = { width: width || 1, height: height || 1 };
    this.controls = [...document.querySelectorAll(".over-map")]
      .map((control) => control.getBoundingClientRect())
      .filter((box) => box.width)
      .map((box) => ({ left: box.left - left, top: box.top - top, width: box.width, height: box.height }));
    this.#dots = null;
    this.#redraw();
  }

  /** @param {Pixel} at */
  #groundAt({ x, y }) {
    return groundAt(this.navigator.camera, this.navigator.ground, x, y);
  }

  #moved() {
    this.#dots = null;
    this.stir();
  }

  /** Something follows the hand, so a quick picture matters more than a sharp one. */
  stir() {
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
    if (!morph.isOver || navigator.isGliding) this.#dots = null;
    morph.advance(now, prefersStillness.matches && !this.#onFrame ? 0 : this.look.morphMs);
    navigator.advance(now);
    const peaks = [...morph.peaks()];
    const isGrowing = this.table?.draw(now, this.table.isWanted ? peaks.map(([, { x, y }]) => [x, y]) : []);
    if (this.table?.laid) this.#dots = null;
    const isTravelling = !morph.isOver || navigator.isGliding || Boolean(isGrowing);
    const isMoving = isTravelling || now < this.#lastMove + STILL_AFTER_MS;
    this.#paint(isMoving);
    const how = { afresh: !isMoving, glides: !prefersStillness.matches };
    const laid = this.table?.laid;
    const obstacles = [...this.controls, ...(laid?.cards.values() ?? []), ...(laid?.frames.values() ?? [])];
    this.labels.draw(laid ? peaks : [...peaks, ...this.titles.peaks(this)], navigator, obstacles, {
      ...how,
      pixels: laid?.marks,
    });
    const titling = isMoving || laid ? undefined : this.titles.update(this);
    if (titling) this.track(titling.then(() => this.#redraw()));
    navigator.hasShown ||= morph.to.count > 0 && morph.isOver;
    this.#onFrame?.();
    byId("landscape").classList.add("drawn");
    this.#isDrawPending = false;
    if (isMoving) this.#redraw();
    else this.onBusyChange();
  }

  /** @type {(isMoving: boolean, sharpness?: number) => void} */
  #paint(isMoving, sharpness) {
    const { look, hovered, navigator } = this;
    const marks = { hovered, opened: this.#opened, brush: this.#brush };
    const moment = {
      look,
      relief: navigator.relief * look.height,
      zoom: navigator.pose.zoom,
      hasDots: !this.table?.laid,
      isMoving,
      sharpness,
    };
    this.painter.draw(this.morph, navigator.camera, { ...moment, ...marks });
  }
}
