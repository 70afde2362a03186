// Load the landscape, keep it on the current view, and say whether it is busy or has failed.
import { queryWithout, readView, watchView } from "../address.js";
import { byId } from "../dom.js";
import { loadBaseMap } from "./arrays.js";
import { Painter } from "./painter.js";
import { Scenery } from "./scenery.js";
import { Stage } from "./stage.js";

/** @import {Period, Setup} from "../types.js" */

export class Landscape {
  /** @type {{scenery: Scenery, stage: Stage} | undefined} Once it has loaded. */
  #parts;
  /** @type {string | null} The filters that the stage shows or is on its way to. */
  #wanted = null;
  #isLoading = true;
  /** @type {(() => void)[]} */
  #waiting = [];

  /** @param {Setup} setup */
  constructor(setup) {
    this.setup = setup;
    this.ready = this.#start().catch((error) => this.#fail(error));
  }

  /** @param {Period} period */
  hasDocuments = (period) => this.#parts?.scenery.hasDocuments(period) ?? true;

  /** @param {Period} period */
  prepare = (period) => this.#parts?.scenery.prepare(period);

  saveCamera = () => this.#parts?.stage.navigator.save();

  /** @returns {Promise<void>} Resolves when the land next stands still. */
  settled() {
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      this.#updateBusy();
    });
  }

  async #start() {
    if (!("WebGL2RenderingContext" in window))
      throw new Error("This browser cannot draw the landscape: it has no WebGL 2.");
    const [map, painter] = await Promise.all([loadBaseMap(this.setup.api), Painter.mount(), document.fonts.ready]);
    const scenery = new Scenery(this.setup, map);
    const stage = new Stage(this.setup, scenery, painter, () => this.#updateBusy());
    this.#parts = { scenery, stage };
    watchView(() => this.#follow(scenery, stage));
  }

  /**
   * @param {Scenery} scenery
   * @param {Stage} stage
   */
  async #follow(scenery, stage) {
    const view = readView();
    const query = queryWithout(view, this.setup.ignoredKeys.shown);
    stage.follow(view, this.#wanted === null);
    if (query === this.#wanted) return;
    this.#wanted = query;
    this.#isLoading = true;
    this.#updateBusy();
    try {
      const scene = await scenery.sceneFor(view);
      if (query !== this.#wanted) return;
      byId("caption").textContent = scenery.periodOf(view)?.name ?? "";
      byId("stage-message").textContent = scene.count ? "" : "No documents on the map match this view.";
      this.#isLoading = false;
      stage.morphTo(scene);
    } catch (error) {
      if (query === this.#wanted) this.#fail(/** @type {Error} */ (error));
    }
  }

  /** @param {Error} error */
  #fail(error) {
    byId("stage-message").textContent = error.message;
    this.#isLoading = false;
    this.#updateBusy();
  }

  #updateBusy() {
    const isBusy = this.#isLoading || Boolean(this.#parts?.stage.isBusy);
    byId("landscape").ariaBusy = String(isBusy);
    if (!isBusy) for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
