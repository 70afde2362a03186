// Fetch the data that a view needs, and compute and cache its scene.
import { requestBytes, rowsFromBits } from "../api.js";
import { LruCache } from "../lru-cache.js";
import { Division, loadDivision } from "../regions/division.js";
import { queryOf, queryWithout } from "../url-state.js";
import { loadMatches, loadPositions } from "./arrays.js";
import { blurFor, commonScale, dotSetOf, inFrame, makeScene } from "./scene.js";
import { settingsOf } from "./settings.js";
import { TerrainMetrics } from "./terrain-metrics.js";

/** @import {Period, Setup} from "../types.js" */
/** @import {BaseMap} from "./arrays.js" */
/** @import {DotSet, Highlights, Scale, Scene} from "./scene.js" */

const SHAPING_KEYS = ["smoothing", "scale", "land", "terrain"];
/** General praise and complaints lie in the southern corners, where the switches and the legend would cover them. */
const ROOM_FOR_ISLANDS = 0.2;
const PLAIN = { smoothing: 1, scale: "root" };

export class SceneLoader {
  /** @type {LruCache<Uint32Array>} */
  #matches = new LruCache(2);
  /** @type {LruCache<Scale>} */
  #scales = new LruCache(4);
  /** @type {LruCache<Scene>} */
  #scenes = new LruCache(8);
  /** @type {LruCache<Division>} */
  #divisions = new LruCache(3);
  /** @type {LruCache<Uint32Array>} */
  #marked = new LruCache(10);

  /**
   * @param {Setup} setup
   * @param {BaseMap} map
   */
  constructor(setup, map) {
    this.setup = setup;
    this.map = map;
    this.metrics = new TerrainMetrics(setup, map);
    /** The galaxy and the open sea have no height to explain. */
    this.noHeight = { legend: { title: `Each star is a ${setup.hasStatements ? "statement" : "document"}` } };
    /** The dots that passed the last filters, in any period. */
    this.matching = map.mapped;
  }

  /** The width and height of the part of the map that holds nearly all dots, with their shores. */
  get land() {
    const shore = Math.max(0.1, 3 * blurFor(this.map.mapped.length));
    const [width, height] = [0, 1].map((axis) => {
      const distances = Float32Array.from(this.map.mapped, (row) =>
        Math.abs(this.map.positions[2 * row + axis]),
      ).sort();
      return 2 * Math.max(0.45, distances[Math.floor(0.997 * distances.length)] + shore);
    });
    return { width, height: height + (this.map.weights ? ROOM_FOR_ISLANDS : 0) };
  }

  /**
   * Return a scene with no regions.
   * @param {Float32Array} positions
   * @param {Uint32Array} rows With none, it is open sea.
   */
  plainScene(positions, rows) {
    const undivided = new Division([], new Uint32Array(), new Uint32Array(), 0);
    const scale = rows.length
      ? commonScale({ ...this.map, positions }, rows, [undefined])
      : { radius: 0.01, summit: 1 };
    return makeScene(this.map, dotSetOf(undivided, positions, rows, scale), PLAIN, this.noHeight);
  }

  /** @param {URLSearchParams} view */
  periodOf(view) {
    return [...this.setup.periods, this.setup.undated].find(({ key }) => key === view.get("period"));
  }

  /** @param {Period} period */
  hasDocuments(period) {
    return inFrame(this.map, this.matching, period).length > 0;
  }

  /**
   * Return a key that is equal for views with the same dots in the same places.
   * @param {URLSearchParams} view
   */
  dotSetKeyOf(view) {
    return `${queryWithout(view, this.setup.ignoredKeys.filtered)} ${view.get("view") === "galaxy"}`;
  }

  /**
   * Return a key that is equal for views with the same scene.
   * @param {URLSearchParams} view
   */
  keyOf(view) {
    const compared = view.get("land") === "change" ? ["by", "before", "after"] : [];
    const shaping = queryOf(view, [...SHAPING_KEYS, ...compared, ...Object.keys(this.setup.highlights)]);
    return `${this.dotSetKeyOf(view)} ${divisionQuery(view)} ${shaping}`;
  }

  /** @type {(view: URLSearchParams) => Promise<Scene>} */
  sceneFor(view) {
    return this.#scenes.get(this.keyOf(view), async () => {
      const settings = settingsOf(view, this.setup.defaults);
      if (view.get("view") === "galaxy") return makeScene(this.map, await this.#dotSetFor(view), PLAIN, this.noHeight);
      const [dotSet, height, tintMaker] = await Promise.all([
        this.#dotSetFor(view),
        this.metrics.height(view, settings.terrain),
        this.metrics.tintMaker(view, settings.land),
      ]);
      return {
        ...makeScene(this.map, dotSet, settings, height),
        ...tintMaker?.({ ...dotSet, radius: dotSet.radius * settings.smoothing }),
      };
    });
  }

  /** @type {(view: URLSearchParams) => Promise<DotSet>} */
  async #dotSetFor(view) {
    const { map, setup } = this;
    const [period, query] = [this.periodOf(view), queryWithout(view, [...setup.ignoredKeys.filtered, "period"])];
    const [division, positions, matching, highlights] = await Promise.all([
      this.#divisions.get(divisionQuery(view), () => loadDivision(setup.api, divisionQuery(view), map.periods.length)),
      loadPositions(setup.api, map, view.get("view") === "galaxy" ? undefined : period),
      this.#matches.get(query, () => loadMatches(setup.api, map, query)),
      this.#highlights(view),
    ]);
    this.matching = matching;
    const frames = period && setup.periods.length ? setup.periods : [undefined];
    const scale = await this.#scales.get(`${frames.length} ${query}`, async () => commonScale(map, matching, frames));
    const dotSet = dotSetOf(division, division.galaxy?.positions ?? positions, inFrame(map, matching, period), scale);
    return { ...dotSet, highlights, isUnfiltered: !period && !query, isSearch: view.has("q") || view.has("about") };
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

/**
 * Return the part of a view that decides its regions, as a query string.
 * @param {URLSearchParams} view
 */
function divisionQuery(view) {
  if (view.get("view") === "galaxy") return "view=galaxy";
  return queryOf(view, ["regions", ...({ distance: ["gap"], seeds: ["seed"] }[view.get("regions") ?? ""] ?? [])]);
}
