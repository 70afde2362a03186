// Load the landscape, keep it on the current view, and say whether it is busy or has failed.
import { readView, watchPart, watchView, withKeys } from "../address.js";
import { connectBar } from "../cards/bar.js";
import { Hand } from "../cards/hand.js";
import { Table } from "../cards/table.js";
import { byId, waitFor } from "../dom.js";
import { Drapery } from "../regions/drape.js";
import { Focus } from "../regions/focus.js";
import { Selection } from "../selection/selection.js";
import { Spotlight } from "../selection/spotlight.js";
import { Tools } from "../selection/tools.js";
import { requestJson } from "../server.js";
import { loadBaseMap, loadOrigins } from "./arrays.js";
import { hadWebGLAtFirst } from "./canvas.js";
import { Colours } from "./colours.js";
import { connectKeys, connectPointers } from "./gestures.js";
import { lookOf } from "./look.js";
import { Painter } from "./painter.js";
import { makeScene } from "./scene.js";
import { Scenery } from "./scenery.js";
import { Stage } from "./stage.js";
import { Tooltip } from "./tooltip.js";

/** @import {Period, Setup} from "../types.js" */

/**
 * @typedef {object} Parts
 * @property {Scenery} scenery
 * @property {Stage} stage
 * @property {Colours} colours
 * @property {Spotlight} spotlight
 * @property {Tools} tools
 * @property {Focus} focus
 * @property {Drapery} drapery
 */

const NOTHING = "(nothing)";

export class Landscape {
  /** @type {Parts | undefined} Once it has loaded. */
  #parts;
  /** What the stage shows or is on its way to. A scene that comes when this has changed is too late. */
  #wanted = NOTHING;
  /** @type {string | null} The filters of the scene on the stage. */
  #staged = null;
  #loading = 0;
  /** @type {(() => void)[]} */
  #waiting = [];

  /** @param {Setup} setup */
  constructor(setup) {
    this.setup = setup;
    /** It resolves with nothing if the landscape cannot be drawn. */
    this.ready = this.#track(this.#start()).then(() => this.#parts);
    addEventListener("reconnected", () => {
      if (!this.#parts) return location.reload();
      this.#wanted = NOTHING;
      this.#follow(this.#parts);
    });
  }

  /** @param {Period} period */
  hasDocuments = (period) => this.#parts?.scenery.hasDocuments(period) ?? true;

  /** @param {Period} period Its scene is made ahead of time. */
  prepare = (period) =>
    this.settled()
      .then(() => this.#sceneIn(period))
      .catch(() => {});

  saveCamera = () => this.#parts?.stage.navigator.save();

  /** @returns {Promise<void>} Resolves when the land next stands still. */
  settled() {
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      this.#updateBusy();
    });
  }

  /**
   * Hold the land between two periods, until `release`.
   * @param {Period} from
   * @param {Period} to
   * @param {number} progress
   */
  hold(from, to, progress) {
    const wanted = (this.#wanted = `${from.key} ${to.key} ${progress}`);
    const scenes = Promise.all([from, to].map((period) => this.#sceneIn(period, { from: "", to: "" })));
    this.#track(
      scenes.then(([before, after]) => {
        if (wanted !== this.#wanted || !before || !after) return;
        this.#staged = null;
        byId("caption").textContent = from === to ? from.name : `${from.name} → ${to.name}`;
        this.#parts?.stage.hold(before, after, progress);
      }),
    );
  }

  release() {
    if (this.#parts) this.#follow(this.#parts);
  }

  /** @type {(period: Period, keys?: Record<string, string>) => Promise<import("./scene.js").Scene> | undefined} */
  #sceneIn = (period, keys = {}) =>
    this.#parts?.scenery.sceneFor(withKeys(readView(), { period: period.key, ...keys }));

  async #start() {
    const { setup } = this;
    const track = (/** @type {Promise<unknown>} */ work) => this.#track(work);
    const onLoss = (/** @type {Promise<void>} */ recovery) => track(recovery.then(() => this.#parts?.stage.measure()));
    const [map, vtk] = await Promise.all([
      loadBaseMap(setup.api),
      hadWebGLAtFirst ? Painter.mount(onLoss) : null,
      document.fonts.ready,
    ]);
    const [documents, highlights] = [map.periods.length, Object.values(setup.highlights)];
    const scenery = new Scenery(setup, map);
    const painter = vtk ? new Painter(vtk, documents, highlights) : await flatPainter(documents, highlights);
    const stage = new Stage(setup, scenery, painter, { onBusyChange: () => this.#updateBusy(), track });
    if (setup.isPart) stage.startFrom(scenery.bare(await loadOrigins(setup.api), map.mapped));
    const spotlight = new Spotlight(setup.api, documents, () => stage.morph.to);
    const selection = new Selection(setup.api, documents, () => stage.mark({ selected: selection.rows }));
    spotlight.watch(() => {
      stage.mark({ lit: spotlight.rows });
      stage.labels.mark({ lit: spotlight.region });
    });
    const table = (stage.table = new Table(setup, stage));
    const hand = new Hand(table);
    connectBar(setup, table, hand);
    const tools = new Tools(stage, selection, spotlight, new Tooltip(stage.surface, setup.api), hand);
    connectKeys(stage.surface, stage.navigator);
    connectPointers(stage.surface, stage.navigator, tools);

    const [colours, focus] = [new Colours(setup.api, stage, track), new Focus(setup.api, stage)];
    const parts = (this.#parts = {
      scenery,
      stage,
      colours,
      spotlight,
      tools,
      focus,
      drapery: new Drapery(setup, scenery, stage),
    });
    watchView(() => {
      stage.follow(readView());
      this.#follow(parts);
      track(selection.settled);
    });
    watchPart(
      (view) => view.get("doc") ?? "",
      (id, isCurrent) => {
        const found = id ? requestJson(`${setup.api}/row?${new URLSearchParams({ id })}`) : Promise.resolve(-1);
        this.#track(found.then((row) => isCurrent() && stage.open(row)));
      },
    );
  }

  /** @param {Parts} parts */
  #follow(parts) {
    const { scenery, focus, drapery } = parts;
    const view = readView();
    const wanted = scenery.keyOf(view);
    const isNew = wanted !== this.#wanted;
    this.#wanted = wanted;
    this.#track(
      scenery.sceneFor(view).then((scene) => {
        if (wanted !== this.#wanted) return undefined;
        if (isNew) this.#stage(parts, view, scene);
        return Promise.all([focus.follow(scene), drapery.follow(scene)]);
      }),
    );
  }

  /** @type {(parts: Parts, view: URLSearchParams, scene: import("./scene.js").Scene) => void} */
  #stage({ scenery, stage, colours, tools }, view, scene) {
    const look = lookOf(view, this.setup.defaults);
    const needsSeeds = look.plantsSeeds && !view.has("seed") ? "Click some documents. Each will grow a region." : "";
    byId("caption").textContent = scenery.periodOf(view)?.name ?? "";
    byId("stage-message").textContent = scene.count ? needsSeeds : "No documents on the map match this view.";
    // Other documents are a morph away. Other settings apply at once, to both ends of any morph under way.
    if (scenery.crowdKeyOf(view) === this.#staged) {
      stage.restyle(scene, (from) => makeScene(scenery.map, from, look, scene.height));
    } else {
      stage.morphTo(scene);
      tools.hover(null);
    }
    this.#staged = scenery.crowdKeyOf(view);
    colours.describe(scene);
  }

  /** @param {Promise<unknown>} work The stage is busy until it ends, and says so if it fails. */
  async #track(work) {
    this.#loading++;
    this.#updateBusy();
    await work.catch((error) => (byId("stage-message").textContent = error.message));
    this.#loading--;
    this.#updateBusy();
  }

  #updateBusy() {
    const isBusy = this.#loading > 0 || Boolean(this.#parts?.stage.isBusy);
    byId("landscape").ariaBusy = String(isBusy);
    if (!isBusy) for (const resolve of this.#waiting.splice(0)) resolve();
  }
}

/**
 * @param {number} documents
 * @param {string[]} highlights
 */
async function flatPainter(documents, highlights) {
  // Plotly comes with the page's charts.
  const [{ FlatPainter }] = await Promise.all([import("../flat/painter.js"), waitFor(() => window.Plotly)]);
  return new FlatPainter(documents, highlights);
}
