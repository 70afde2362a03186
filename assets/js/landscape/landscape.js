// Load the landscape, keep it on the current view, and say whether it is busy or has failed.
import { queryWithout, readView, watchPart, watchView, withKeys } from "../address.js";
import { byId } from "../dom.js";
import { Selection } from "../selection/selection.js";
import { Spotlight } from "../selection/spotlight.js";
import { Tools } from "../selection/tools.js";
import { requestJson } from "../server.js";
import { loadBaseMap } from "./arrays.js";
import { Colours } from "./colours.js";
import { connectKeys, connectPointers } from "./gestures.js";
import { lookOf } from "./look.js";
import { Painter } from "./painter.js";
import { makeScene } from "./scene.js";
import { Scenery } from "./scenery.js";
import { Stage } from "./stage.js";
import { Tooltip } from "./tooltip.js";

/** @import {Period, Setup} from "../types.js" */
/** @typedef {{scenery: Scenery, stage: Stage, colours: Colours, spotlight: Spotlight, tools: Tools}} Parts */

export class Landscape {
  /** @type {Parts | undefined} Once it has loaded. */
  #parts;
  /** What the stage shows or is on its way to. A scene that comes when this has changed is too late. */
  #wanted = "(nothing)";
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
    if (!("WebGL2RenderingContext" in window))
      throw new Error("This browser cannot draw the landscape: it has no WebGL 2.");
    const [map, vtk] = await Promise.all([loadBaseMap(setup.api), Painter.mount(), document.fonts.ready]);
    const documents = map.topics.length;
    const scenery = new Scenery(setup, map);
    const stage = new Stage(setup, scenery, new Painter(vtk, documents), () => this.#updateBusy());
    const spotlight = new Spotlight(setup.api, documents, (topic) =>
      stage.morph.to.rows.filter((row) => map.topics[row] === topic),
    );
    const mark = () => stage.mark(selection.rows, spotlight);
    const selection = new Selection(setup.api, documents, mark);
    spotlight.watch(mark);
    stage.labels.onPoint((topic) => (topic ? spotlight.lightTopic(topic) : spotlight.off()));
    const tools = new Tools(stage, selection, spotlight, new Tooltip(stage.surface, setup.api));
    connectKeys(stage.surface, stage.navigator);
    connectPointers(stage.surface, stage.navigator, tools);

    const colours = new Colours(setup.api, stage, (work) => this.#track(work));
    const parts = (this.#parts = { scenery, stage, colours, spotlight, tools });
    watchView(() => {
      stage.follow(readView());
      this.#follow(parts);
      this.#track(selection.settled);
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
  #follow({ scenery, stage, colours, tools }) {
    const view = readView();
    const wanted = scenery.keyOf(view);
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    this.#track(
      scenery.sceneFor(view).then((scene) => {
        if (wanted !== this.#wanted) return;
        byId("caption").textContent = scenery.periodOf(view)?.name ?? "";
        byId("stage-message").textContent = scene.count ? "" : "No documents on the map match this view.";
        const [filters, look] = [
          queryWithout(view, this.setup.ignoredKeys.filtered),
          lookOf(view, this.setup.defaults),
        ];
        // Other documents are a morph away. Other settings apply at once, to both ends of any morph under way.
        if (filters === this.#staged) stage.restyle(scene, (from) => makeScene(scenery.map, from, look));
        else stage.morphTo(scene);
        if (filters !== this.#staged) tools.hover(null);
        this.#staged = filters;
        colours.showTint(scene.tintKey);
      }),
    );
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
