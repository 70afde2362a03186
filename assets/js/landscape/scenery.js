// Fetch what a view needs, and make its scene.
import { queryOf, queryWithout } from "../address.js";
import { Recent } from "../recent.js";
import { Division, loadDivision } from "../regions/division.js";
import { requestBytes, rowsFromBits } from "../server.js";
import { loadMatches, loadPositions } from "./arrays.js";
import { lookOf } from "./look.js";
import { Measures } from "./measures.js";
import { blurFor, commonScale, crowdOf, inFrame, makeScene } from "./scene.js";

/** @import {Period, Setup} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {Crowd, Highlights, Scale, Scene} from "./scene.js" */

const SHAPING_KEYS = ["smoothing", "scale", "land", "terrain"];
const PLAIN = { smoothing: 1, scale: "root" };
const NO_HEIGHT = { key: { title: "Each star is a document" } };

export class Scenery {
  /** @type {Recent<Uint32Array>} */
  #matches = new Recent(2);
  /** @type {Recent<Scale>} */
  #scales = new Recent(4);
  /** @type {Recent<Scene>} */
  #scenes = new Recent(8);
  /** @type {Recent<Division>} */
  #divisions = new Recent(3);
  /** @type {Recent<Uint32Array>} */
  #marked = new Recent(10);

  /**
   * @param {Setup} setup
   * @param {BaseMap} map
   */
  constructor(setup, map) {
    this.setup = setup;
    this.map = map;
    this.measures = new Measures(setup, map);
    /** The documents that passed the last filters, in any period. */
    this.matching = map.mapped;
  }

  /** The stretch of the map that holds nearly all documents, with their shores. */
  get land() {
    const shore = Math.max(0.1, 3 * blurFor(this.map.mapped.length));
    const [width, height] = [0, 1].map((axis) => {
      const distances = Float32Array.from(this.map.mapped, (row) =>
        Math.abs(this.map.positions[2 * row + axis]),
      ).sort();
      return 2 * Math.max(0.45, distances[Math.floor(0.997 * distances.length)] + shore);
    });
    return { width, height };
  }

  /**
   * A scene with no regions.
   * @param {Float32Array} positions
   * @param {Uint32Array} rows With none, it is open sea.
   */
  bare(positions, rows) {
    const undivided = new Division([], new Uint32Array(), new Uint32Array(), 0);
    const scale = rows.length
      ? commonScale({ ...this.map, positions }, rows, [undefined])
      : { radius: 0.01, summit: 1 };
    return makeScene(this.map, crowdOf(undivided, positions, rows, scale), PLAIN, NO_HEIGHT);
  }

  /** @param {URLSearchParams} view */
  periodOf(view) {
    return [...this.setup.periods, this.setup.undated].find(({ key }) => key === view.get("period"));
  }

  /** @param {Period} period */
  hasDocuments(period) {
    return inFrame(this.map, this.matching, period).length > 0;
  }

  /** @param {URLSearchParams} view Two views with the same key have the same dots in the same places. */
  crowdKeyOf(view) {
    return `${queryWithout(view, this.setup.ignoredKeys.filtered)} ${view.get("view") === "galaxy"}`;
  }

  /** @param {URLSearchParams} view Two views with the same key have the same scene. */
  keyOf(view) {
    const compared = view.get("land") === "change" ? ["by", "before", "after"] : [];
    const shaping = queryOf(view, [...SHAPING_KEYS, ...compared, ...Object.keys(this.setup.highlights)]);
    return `${this.crowdKeyOf(view)} ${dividing(view)} ${shaping}`;
  }

  /** @type {(view: URLSearchParams) => Promise<Scene>} */
  sceneFor(view) {
    return this.#scenes.get(this.keyOf(view), async () => {
      const look = lookOf(view, this.setup.defaults);
      if (view.get("view") === "galaxy") return makeScene(this.map, await this.#crowdFor(view), PLAIN, NO_HEIGHT);
      const [crowd, height, tinter] = await Promise.all([
        this.#crowdFor(view),
        this.measures.height(view, look.terrain),
        this.measures.tinter(view, look.land),
      ]);
      return {
        ...makeScene(this.map, crowd, look, height),
        ...tinter?.({ ...crowd, radius: crowd.radius * look.smoothing }),
      };
    });
  }

  /** @type {(view: URLSearchParams) => Promise<Crowd>} */
  async #crowdFor(view) {
    const { map, setup } = this;
    const [period, query] = [this.periodOf(view), queryWithout(view, [...setup.ignoredKeys.filtered, "period"])];
    const [division, positions, matching, highlights] = await Promise.all([
      this.#divisions.get(dividing(view), () => loadDivision(setup.api, dividing(view), map.periods.length)),
      loadPositions(setup.api, map, view.get("view") === "galaxy" ? undefined : period),
      this.#matches.get(query, () => loadMatches(setup.api, map, query)),
      this.#highlights(view),
    ]);
    this.matching = matching;
    const frames = period && setup.periods.length ? setup.periods : [undefined];
    const scale = await this.#scales.get(`${frames.length} ${query}`, async () => commonScale(map, matching, frames));
    const crowd = crowdOf(division, division.sky?.positions ?? positions, inFrame(map, matching, period), scale);
    return { ...crowd, highlights, isEveryone: !period && !query, isSearch: view.has("q") || view.has("about") };
  }

  /** @type {(view: URLSearchParams) => Promise<Highlights | undefined>} */
  async #highlights(view) {
    const names = Object.keys(this.setup.highlights);
    if (!names.some((name) => view.has(name))) return undefined;
    const bits = new Uint8Array(this.map.periods.length);
    const paint = async (/** @type {string} */ name, /** @type {number} */ colour) => {
      const query = queryOf(view, [name]);
      const load = async () => rowsFromBits(await requestBytes(`${this.setup.api}/marked?${query}`));
      for (const row of query ? await this.#marked.get(query, load) : []) bits[row] |= 1 << colour;
    };
    await Promise.all(names.map(paint));
    return { names, bits };
  }
}

/** @param {URLSearchParams} view The part of it that decides the regions. */
function dividing(view) {
  if (view.get("view") === "galaxy") return "view=galaxy";
  return queryOf(view, ["regions", ...({ distance: ["gap"], seeds: ["seed"] }[view.get("regions") ?? ""] ?? [])]);
}
