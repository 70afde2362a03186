// Run the render loop for the terrain, dots and labels. A frame is drawn only when something has changed.
import { byId, onActions } from "../dom.js";
import { readView } from "../url-state.js";
import { CameraController, reducedMotion } from "./camera-controller.js";
import { ZOOM_STEP } from "./gestures.js";
import { Labels } from "./labels.js";
import { Morph } from "./morph.js";
import { DotPicker, groundAt } from "./picking.js";
import { settingsOf } from "./settings.js";
import { TitleLabels } from "./title-labels.js";

/** @import {Setup} from "../types.js" */
/** @import {Pixel} from "./gestures.js" */
/** @import {SceneLoader} from "./scene-loader.js" */
/** @import {Scene} from "./scene.js" */

const STILL_AFTER_MS = 150; // the picture counts as moving for this long after each input

export class Stage {
  hovered = -1;
  /** @type {import("../cards/cards-view.js").CardsView | null} */
  cardsView = null;
  /** @type {import("./dot-textures.js").Marks} */
  marks = { selected: null, lit: null, focus: null };
  /** @type {Uint32Array} The dots of the document that is being read. */
  #opened = new Uint32Array();
  /** The one of them that is drawn large: one that is selected, if there is any. */
  #pointed = -1;
  /** @type {number[] | null} */
  #brush = null;
  /** @type {DotPicker | null} */
  #dots = null;
  /** @type {(() => void) | null} Called with each frame, while a video is made. */
  #onFrame = null;
  #lastMove = -Infinity;
  #isDrawPending = false;
  /** @type {import("../boxes.js").Box[]} The controls that lie over the map. */
  controls = [];

  /**
   * @param {Setup} setup
   * @param {SceneLoader} sceneLoader
   * @param {import("./renderer.js").Renderer | import("../flat/renderer.js").FlatRenderer} renderer
   * @param {{onBusyChange: () => void, track: (work: Promise<unknown>) => void}} owner
   */
  constructor(setup, sceneLoader, renderer, { onBusyChange, track }) {
    this.defaults = setup.defaults;
    this.settings = settingsOf(readView(), setup.defaults);
    this.renderer = renderer;
    this.statements = sceneLoader.map.statements;
    this.baseDots = setup.baseDots;
    this.onBusyChange = onBusyChange;
    this.track = track;
    this.titles = new TitleLabels(setup.api);
    this.surface = byId("surface");
    this.labels = new Labels(this.surface, Object.values(setup.highlights));
    const sea = sceneLoader.plainScene(sceneLoader.map.positions, new Uint32Array());
    this.morph = new Morph(sea, sea);
    this.morph.advance(0, 0);
    renderer.load(this.morph);
    this.cameraController = new CameraController(
      sceneLoader.land,
      (x, y) => this.settings.height * this.morph.altitudeAt(x, y),
      () => this.#moved(),
      renderer.hasRelief,
    );
    this.measure();
    onActions({
      "zoom-in": () => this.cameraController.zoom(ZOOM_STEP),
      "zoom-out": () => this.cameraController.zoom(1 / ZOOM_STEP),
      rotate: () => this.cameraController.orbit(30, 0),
      reset: () => this.cameraController.reset(),
    });
    addEventListener("themechange", () => this.#redraw());
    new ResizeObserver(() => this.measure()).observe(this.surface);
  }

  get isBusy() {
    return this.#isDrawPending;
  }

  /** A picker for the visible dots, at their current positions. */
  get dots() {
    return (this.#dots ??= new DotPicker(
      this.cameraController.camera,
      this.cameraController.ground,
      this.morph,
      this.cardsView?.layout,
    ));
  }

  /** The brush's radius on the screen. */
  get brushPixels() {
    return this.settings.brush * this.cameraController.camera.pixelsPerUnit;
  }

  /**
   * Apply the parts of a view that do not change the terrain.
   * @param {URLSearchParams} view
   */
  follow(view) {
    this.cameraController.followLink();
    const [before, settings] = [this.settings, settingsOf(view, this.defaults)];
    this.settings = settings;
    if (this.cardsView?.isWanted !== Boolean(this.cardsView?.layout) || view.get("view") === "cards") this.#redraw();
    this.labels.mark({ chosen: view.getAll("peak"), selects: settings.labelsSelect });
    if (JSON.stringify(settings) !== JSON.stringify(before)) this.#moved();
  }

  /** @param {Scene} scene */
  morphTo(scene) {
    this.morph = this.morph.redirect(scene);
    this.renderer.load(this.morph);
    this.mark({ highlights: scene.highlights });
    byId("landscape").classList.toggle("night", scene.galaxy === 1);
    this.measure();
  }

  /**
   * Show a scene at once, with no morph.
   * @param {Scene} scene
   */
  startFrom(scene) {
    this.morph = new Morph(scene, scene);
  }

  /**
   * Apply new settings to both ends of the current morph.
   * @param {Scene} scene The morph's target, with the new settings.
   * @param {(from: Scene) => Scene} restyled Returns another scene with those settings.
   */
  restyle(scene, restyled) {
    const { morph } = this;
    Object.assign(morph, {
      to: scene,
      from: morph.isOver ? morph.from : { ...restyled(morph.from), tint: scene.tint },
    });
    this.renderer.reshape(morph);
    this.mark({ highlights: scene.highlights });
    this.#moved();
  }

  /** Keep the pointer off the dots that filled in the sample, whose rows now name others. They are drawn until `refill`. */
  forgetExtraDots() {
    const { morph } = this;
    morph.to = { ...morph.to, rows: morph.to.rows.filter((row) => row < this.baseDots) };
    this.titles.forget(this.baseDots);
    this.#dots = null;
  }

  /**
   * Show the same land with other dots, at once.
   * @param {Scene} scene
   */
  refill(scene) {
    this.morph = new Morph(scene, scene);
    this.morph.advance(0, 0);
    this.renderer.load(this.morph);
    this.mark({ highlights: scene.highlights });
    this.#moved();
  }

  /** @type {(from: Scene, to: Scene, progress: number) => void} */
  hold(from, to, progress) {
    if (from !== this.morph.from || to !== this.morph.to) this.renderer.load((this.morph = new Morph(from, to)));
    this.morph.hold(progress);
    this.#moved();
  }

  /**
   * Change which dots are selected, lit, focused or highlighted.
   * @param {Partial<import("./dot-textures.js").Marks>} changes
   */
  mark(changes) {
    const { selected, lit } = Object.assign(this.marks, changes);
    const opened = this.#opened;
    this.#pointed =
      selected?.find((row) => opened.includes(row)) ?? opened.find((row) => this.statements.isMain[row] === 1) ?? -1;
    this.renderer.setMarks({ ...this.marks, lit: lit ?? (opened.length > 1 ? opened : null) });
    this.redrawMoving();
  }

  /** @param {number} row The dot under the pointer, or -1. */
  hover(row) {
    if (row !== this.hovered) this.redrawMoving();
    this.hovered = row;
    this.surface.classList.toggle("on-dot", row >= 0);
  }

  /**
   * Mark the document that is being read, and light all its dots.
   * @param {number} row Any of its rows, or -1.
   */
  open(row) {
    if (row < 0 && !this.#opened.length) return;
    this.#opened = this.statements.ofSameDocuments(row < 0 ? [] : [row]);
    this.mark({});
  }

  /**
   * Move the brush to a pixel.
   * @param {Pixel | null} at Null hides the brush.
   * @returns {Uint32Array | null} The dots under it.
   */
  moveBrush(at) {
    if (at || this.#brush) this.redrawMoving();
    this.#brush = at && this.groundAt(at);
    return this.#brush && this.dots.around(this.#brush[0], this.#brush[1], this.settings.brush);
  }

  /** @param {Pixel} at */
  isSea(at) {
    const [x, y] = this.groundAt(at);
    return this.morph.to.galaxy === 1 || this.morph.altitudeAt(x, y) === 0;
  }

  /**
   * Draw one frame at a given resolution, for a screenshot.
   * @param {number} resolution
   * @param {() => void} copy Called while the WebGL buffer can be read.
   */
  captureStill(resolution, copy) {
    this.#paint(false, resolution);
    copy();
    this.#redraw();
  }

  /**
   * Call `copy` after every frame, while the WebGL buffer can be read. Null stops that.
   * @param {(() => void) | null} copy
   */
  captureFrames(copy) {
    this.#onFrame = copy;
    this.#redraw();
  }

  /** Measure the stage and the controls over it again, and redraw. Call it when either has changed size. */
  measure() {
    const { left, top, width, height } = this.surface.getBoundingClientRect();
    this.cameraController.screen = { width: width || 1, height: height || 1 };
    this.controls = [...document.querySelectorAll(".over-map")]
      .map((control) => control.getBoundingClientRect())
      .filter((box) => box.width)
      .map((box) => ({ left: box.left - left, top: box.top - top, width: box.width, height: box.height }));
    this.#dots = null;
    this.#redraw();
  }

  /**
   * Return the spot of the map that is seen at a pixel.
   * @param {Pixel} at
   */
  groundAt({ x, y }) {
    return groundAt(this.cameraController.camera, this.cameraController.ground, x, y);
  }

  #moved() {
    this.#dots = null;
    this.redrawMoving();
  }

  /** Redraw in answer to input, when a fast frame matters more than a sharp one. */
  redrawMoving() {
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
    const { morph, cameraController } = this;
    const now = performance.now();
    if (!morph.isOver || cameraController.isAnimating) this.#dots = null;
    morph.advance(now, reducedMotion.matches && !this.#onFrame ? 0 : this.settings.morphMs);
    cameraController.advance(now);
    const peaks = [...morph.peaks()];
    const isGrowing = this.cardsView?.draw(now, this.cardsView.isWanted ? peaks.map(([, { x, y }]) => [x, y]) : []);
    if (this.cardsView?.layout) this.#dots = null;
    const isTravelling = !morph.isOver || cameraController.isAnimating || Boolean(isGrowing);
    const isMoving = isTravelling || now < this.#lastMove + STILL_AFTER_MS;
    this.#paint(isMoving);
    const options = { resetsSlots: !isMoving, animates: !reducedMotion.matches };
    const layout = this.cardsView?.layout;
    const obstacles = [...this.controls, ...(layout?.cards.values() ?? []), ...(layout?.frames.values() ?? [])];
    this.labels.draw(layout ? peaks : [...peaks, ...this.titles.peaks(this)], cameraController, obstacles, {
      ...options,
      pixels: layout?.labelPixels,
    });
    const titling = isMoving || layout ? undefined : this.titles.update(this);
    if (titling) this.track(titling.then(() => this.#redraw()));
    cameraController.hasShown ||= morph.to.count > 0 && morph.isOver;
    this.#onFrame?.();
    byId("landscape").classList.add("drawn");
    this.#isDrawPending = false;
    if (isMoving) this.#redraw();
    else this.onBusyChange();
  }

  /** @type {(isMoving: boolean, resolution?: number) => void} */
  #paint(isMoving, resolution) {
    const { settings, hovered, cameraController } = this;
    const marks = { hovered, opened: this.#pointed, brush: this.#brush };
    const frameState = {
      settings,
      relief: cameraController.relief * settings.height,
      zoom: cameraController.pose.zoom,
      hasDots: !this.cardsView?.layout,
      isMoving,
      resolution,
    };
    this.renderer.draw(this.morph, cameraController.camera, { ...frameState, ...marks });
  }
}
