// What a view measures the land by, besides counting documents: its height, and its tint.
import { queryOf, queryWithout } from "../address.js";
import { Recent } from "../recent.js";
import { requestBytes } from "../server.js";
import { loadColouring, loadSides } from "./arrays.js";
import { commonScale } from "./scene.js";
import { averageEnds, averageTint, changeTint, TINTS } from "./tint.js";

/** @import {Setup} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {Crowd, Height, Scene} from "./scene.js" */

const asText = (/** @type {number} */ number) => number.toLocaleString("en");

export class Measures {
  /** @type {Recent<{title: string, values: Float32Array, ends: number[]}>} */
  #numbers = new Recent(3);
  /** @type {Recent<Float32Array>} */
  #weights = new Recent(2);

  /**
   * @param {Setup} setup
   * @param {BaseMap} map
   */
  constructor(setup, map) {
    this.setup = setup;
    this.map = map;
  }

  /** @type {(view: URLSearchParams, by: string) => Promise<Height>} */
  async height(view, by) {
    if (by.startsWith("column.")) {
      const { title, values, ends } = await this.#column(by);
      return { values, ends, key: { title: `Height: average ${title}`, ends: [ends[0], ends[2]].map(asText) } };
    }
    if (by === "search" && view.has("q")) {
      const query = queryOf(view, ["q"]);
      const weights = await this.#weights.get(query, async () => {
        const counts = await requestBytes(`${this.setup.api}/occurrences?${query}`);
        const mean = counts.reduce((sum, count) => sum + count, 0) / (counts.filter(Boolean).length || 1);
        return Float32Array.from(counts, (count) => count / (mean || 1));
      });
      return { weights, key: { title: "Height: the search words", ends: ["Rare", "Frequent"] } };
    }
    const title = by === "search" ? "Search for words to see where they occur" : "";
    return { isSharp: by === "epanechnikov", key: { title, ends: ["Fewer", "More documents"] } };
  }

  /** @type {(view: URLSearchParams, by: string) => Promise<((crowd: Crowd) => Partial<Scene>) | undefined>} */
  async tinter(view, by) {
    const { map, setup } = this;
    if (by === "height") return undefined;
    if (by === "change") {
      const { title, sides, evened } = await loadSides(setup.api, queryWithout(view, setup.ignoredKeys.comparing));
      if (!sides.length) return () => ({ tintKey: { title } });
      const tintKey = { title, ramp: TINTS.change, ends: view.has("by") ? ["Less", "More"] : ["Sinking", "Rising"] };
      return (crowd) => ({ tint: changeTint(map.positions, sides, evened, crowd), tintKey });
    }
    const { title, values, ends } = await this.#column(by);
    const [low, middle, high] = ends.map(asText);
    const tintKey = { title: `Land: average ${title} (pale: ${middle})`, ramp: TINTS.average, ends: [low, high] };
    return (crowd) => ({ tint: averageTint(crowd, values, ends), tintKey });
  }

  /** @param {string} by */
  #column(by) {
    const { map, setup } = this;
    return this.#numbers.get(by, async () => {
      const found = await loadColouring(setup.api, by);
      const { radius } = commonScale(map, map.mapped, [undefined]);
      return { ...found, ends: averageEnds({ positions: map.positions, rows: map.mapped, radius }, found.values) };
    });
  }
}
