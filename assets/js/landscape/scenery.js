// Fetch what a view needs, and make its scene.
import { queryWithout } from "../address.js";
import { Recent } from "../recent.js";
import { loadColouring, loadMatches, loadPositions, loadSides } from "./arrays.js";
import { lookOf } from "./look.js";
import { TINTS } from "./painter.js";
import { commonScale, crowdOf, inFrame, makeScene } from "./scene.js";
import { averageEnds, averageTint, changeTint } from "./tint.js";

/** @import {Period, Setup} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {Crowd, Scale, Scene} from "./scene.js" */

const SHAPING_KEYS = ["smoothing", "scale", "land"];

export class Scenery {
  /** @type {Recent<Uint32Array>} */
  #matches = new Recent(2);
  /** @type {Recent<Scale>} */
  #scales = new Recent(4);
  /** @type {Recent<Scene>} */
  #scenes = new Recent(8);
  /** @type {Recent<{title: string, values: Float32Array, ends: number[]}>} */
  #numbers = new Recent(2);

  /**
   * @param {Setup} setup
   * @param {BaseMap} map
   */
  constructor(setup, map) {
    this.setup = setup;
    this.map = map;
    /** The documents that passed the last filters, in any period. */
    this.matching = map.mapped;
  }

  /** The stretch of the map that holds nearly all documents, with their shores. */
  get land() {
    const [width, height] = [0, 1].map((axis) => {
      const distances = Float32Array.from(this.map.mapped, (row) =>
        Math.abs(this.map.positions[2 * row + axis]),
      ).sort();
      return 2 * Math.max(0.45, distances[Math.floor(0.997 * distances.length)] + 0.1);
    });
    return { width, height };
  }

  /** Open sea. */
  get empty() {
    const nobody = crowdOf(this.map.positions, new Uint32Array(), { radius: 0.01, summit: 1 });
    return makeScene(this.map, nobody, { smoothing: 1, scale: "root" });
  }

  /** @param {URLSearchParams} view */
  periodOf(view) {
    return [...this.setup.periods, this.setup.undated].find(({ key }) => key === view.get("period"));
  }

  /** @param {Period} period */
  hasDocuments(period) {
    return inFrame(this.map, this.matching, period).length > 0;
  }

  /** @param {URLSearchParams} view Two views with the same key have the same scene. */
  keyOf(view) {
    const ignored = this.setup.ignoredKeys[view.get("land") === "change" ? "comparing" : "filtered"];
    return queryWithout(
      view,
      ignored.filter((key) => !SHAPING_KEYS.includes(key)),
    );
  }

  /** @param {URLSearchParams} view */
  sceneFor(view) {
    return this.#scenes.get(this.keyOf(view), async () => {
      const look = lookOf(view, this.setup.defaults);
      const [crowd, tinter] = await Promise.all([this.#crowdFor(view), this.#tinterFor(view, look.land)]);
      return { ...makeScene(this.map, crowd, look), ...tinter?.({ ...crowd, radius: crowd.radius * look.smoothing }) };
    });
  }

  /** @param {URLSearchParams} view */
  async #crowdFor(view) {
    const { map, setup } = this;
    const [period, query] = [this.periodOf(view), queryWithout(view, [...setup.ignoredKeys.filtered, "period"])];
    const [positions, matching] = await Promise.all([
      loadPositions(setup.api, map, period),
      this.#matches.get(query, () => loadMatches(setup.api, map, query)),
    ]);
    this.matching = matching;
    const frames = period && setup.periods.length ? setup.periods : [undefined];
    const scale = await this.#scales.get(`${frames.length} ${query}`, async () => commonScale(map, matching, frames));
    return crowdOf(positions, inFrame(map, matching, period), scale);
  }

  /**
   * @param {URLSearchParams} view
   * @param {string} land
   * @returns {Promise<((crowd: Crowd) => Partial<Scene>) | undefined>}
   */
  async #tinterFor(view, land) {
    const { map, setup } = this;
    if (land === "height") return;
    if (land === "change") {
      const { title, sides, evened } = await loadSides(setup.api, queryWithout(view, setup.ignoredKeys.comparing));
      if (!sides.length) return () => ({ tintKey: { title } });
      const tintKey = { title, ramp: TINTS.change, ends: view.has("by") ? ["Less", "More"] : ["Sinking", "Rising"] };
      return (crowd) => ({ tint: changeTint(map.positions, sides, evened, crowd), tintKey });
    }
    const { title, values, ends } = await this.#numbers.get(land, async () => {
      const found = await loadColouring(setup.api, land);
      const { radius } = commonScale(map, map.mapped, [undefined]);
      return { ...found, ends: averageEnds({ positions: map.positions, rows: map.mapped, radius }, found.values) };
    });
    const [low, middle, high] = ends.map((end) => end.toLocaleString("en"));
    const tintKey = { title: `Land: average ${title} (pale: ${middle})`, ramp: TINTS.average, ends: [low, high] };
    return (crowd) => ({ tint: averageTint(crowd, values, ends), tintKey });
  }
}
