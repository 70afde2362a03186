// Fetch what a view needs, and make its scene.
import { queryWithout } from "../address.js";
import { loadMatches, loadPositions } from "./arrays.js";
import { commonScale, inFrame, makeScene } from "./scene.js";

/** @import {Period, Setup} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {Scale} from "./scene.js" */

export class Scenery {
  /**
   * @param {Setup} setup
   * @param {BaseMap} map
   */
  constructor(setup, map) {
    this.setup = setup;
    this.map = map;
    /** The last filters and what follows from them, which holds while time plays. */
    this.filtered = { query: "", rows: map.mapped, scales: /** @type {Map<boolean, Scale>} */ (new Map()) };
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
    return makeScene(this.map, this.map.positions, new Uint32Array(), { radius: 0.01, summit: 1 });
  }

  /** @param {URLSearchParams} view */
  periodOf(view) {
    return [...this.setup.periods, this.setup.undated].find(({ key }) => key === view.get("period"));
  }

  /** @param {Period} period */
  hasDocuments(period) {
    return this.filtered.rows.some(
      (row) => this.map.periods[row] >= period.first && this.map.periods[row] <= period.last,
    );
  }

  /** @param {Period} period Fetched ahead, into the browser's cache. */
  prepare(period) {
    loadPositions(this.setup.api, this.map, period).catch(() => {});
  }

  /** @param {URLSearchParams} view */
  async sceneFor(view) {
    const { map, setup } = this;
    const [period, query] = [this.periodOf(view), queryWithout(view, setup.ignoredKeys.matching)];
    const [positions, filtered] = await Promise.all([
      loadPositions(setup.api, map, period),
      query === this.filtered.query
        ? this.filtered
        : loadMatches(setup.api, map, query).then((rows) => ({ query, rows, scales: new Map() })),
    ]);
    this.filtered = filtered;
    const byPeriod = period !== undefined && setup.periods.length > 0;
    const scale =
      filtered.scales.get(byPeriod) ?? commonScale(map, filtered.rows, byPeriod ? setup.periods : [undefined]);
    filtered.scales.set(byPeriod, scale);
    return makeScene(map, positions, inFrame(map, filtered.rows, period), scale);
  }
}
