// Load the values that set the land's height and tint, when a view asks for more than a count of documents.
import { requestBytes } from "../api.js";
import { LruCache } from "../lru-cache.js";
import { queryOf, queryWithout } from "../url-state.js";
import { loadColouring, loadSides } from "./arrays.js";
import { SENTIMENT_ENDS } from "./legend.js";
import { commonScale } from "./scene.js";
import { averageEnds, averageTint, changeTint, TINTS } from "./tint.js";

/** @import {Setup} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {DotSet, Height, Scene} from "./scene.js" */

/** The average sentiments that get the full and the pale colours. They are fixed, so that pale is always neutral. */
const SENTIMENT_RANGE = [-0.9, 0, 0.9];

const asText = (/** @type {number} */ number) => number.toLocaleString("en");

export class TerrainMetrics {
  /** @type {LruCache<{title: string, values: Float32Array, ends: number[]}>} */
  #numbers = new LruCache(3);
  /** @type {LruCache<Float32Array>} */
  #weights = new LruCache(2);

  /**
   * @param {Setup} setup
   * @param {BaseMap} map
   */
  constructor(setup, map) {
    this.setup = setup;
    this.map = map;
  }

  /**
   * Load what the land's height shows. `by` is the value of the link's `terrain` key.
   * @type {(view: URLSearchParams, by: string) => Promise<Height>}
   */
  async height(view, by) {
    if (by.startsWith("column.")) {
      const { title, values, ends } = await this.#column(by);
      return { values, ends, legend: { title: `Height: average ${title}`, ends: [ends[0], ends[2]].map(asText) } };
    }
    if (by === "search" && view.has("q")) {
      const query = queryOf(view, ["q"]);
      const weights = await this.#weights.get(query, async () => {
        const counts = await requestBytes(`${this.setup.api}/occurrences?${query}`);
        const mean = counts.reduce((sum, count) => sum + count, 0) / (counts.filter(Boolean).length || 1);
        return Float32Array.from(counts, (count) => count / (mean || 1));
      });
      return { weights, legend: { title: "Height: the search words", ends: ["Rare", "Frequent"] } };
    }
    const title = by === "search" ? "Search for words to see where they occur" : "";
    return { isSharp: by === "epanechnikov", legend: { title, ends: ["Fewer", "More documents"] } };
  }

  /**
   * Load what the land's tint shows, and return a function that computes it for some dots. `by` is the `land` key's
   * value.
   * @type {(view: URLSearchParams, by: string) => Promise<((dotSet: DotSet) => Partial<Scene>) | undefined>}
   */
  async tintMaker(view, by) {
    const { map, setup } = this;
    if (by === "height") return undefined;
    if (by === "change") {
      const { title, sides, evened } = await loadSides(setup.api, queryWithout(view, setup.ignoredKeys.comparing));
      if (!sides.length) return () => ({ tintLegend: { title } });
      const tintLegend = { title, ramp: TINTS.change, ends: view.has("by") ? ["Less", "More"] : ["Sinking", "Rising"] };
      return (dotSet) => ({ tint: changeTint(map, sides, evened, dotSet), tintLegend });
    }
    const { title, values, ends } = await this.#column(by);
    if (by === "sentiment") {
      const tintLegend = { title, ramp: TINTS.sentiment, ends: SENTIMENT_ENDS };
      return (dotSet) => ({ tint: averageTint(dotSet, values, SENTIMENT_RANGE, map.weights), tintLegend });
    }
    const [low, middle, high] = ends.map(asText);
    const tintLegend = { title: `Land: average ${title} (pale: ${middle})`, ramp: TINTS.average, ends: [low, high] };
    return (dotSet) => ({ tint: averageTint(dotSet, values, ends, map.weights), tintLegend });
  }

  /**
   * Load a numeric column's values, or the sentiments, and the range of their local averages.
   * @param {string} by
   */
  #column(by) {
    const { map, setup } = this;
    return this.#numbers.get(by, async () => {
      const found = await loadColouring(setup.api, by);
      const { radius } = commonScale(map, map.mapped, [undefined]);
      return {
        ...found,
        ends: averageEnds({ positions: map.positions, rows: map.mapped, radius }, found.values, map.weights),
      };
    });
  }
}
