// Close up, some of the documents in view get their titles as labels.
import { requestJson } from "../server.js";
import { TITLE } from "./labels.js";
import { isHidden } from "./picking.js";

/** @import {Region} from "../regions/division.js" */
/** @import {Stage} from "./stage.js" */

const LEAST_ZOOM = 4;
const MOST_IN_VIEW = 1500; // documents; among more, a title would be a needle
const TITLED = 28;

export class Titles {
  /** @type {Map<number, Region>} By row. Their keys are the documents' ids. */
  #shown = new Map();
  #asked = "";

  /** @param {string} api */
  constructor(api) {
    this.api = api;
  }

  /** @type {(stage: Stage) => [Region, import("./peaks.js").Peak][]} */
  peaks({ morph }) {
    return [...this.#shown].flatMap(([row, title]) => {
      const [x, y] = morph.positionOf(row);
      return morph.to.presence[row] === 1 ? [[title, { x, y, documents: 1, prominence: -luck(row), presence: 1 }]] : [];
    });
  }

  /**
   * @param {Stage} stage At rest.
   * @returns {Promise<void> | undefined} If other titles must be fetched.
   */
  update(stage) {
    const { pose, screen } = stage.navigator;
    const inView =
      pose.zoom < LEAST_ZOOM
        ? []
        : stage.dots.onScreen((x, y) => x > 0 && y > 0 && x < screen.width && y < screen.height);
    const { camera, ground } = stage.navigator;
    const isSeen = (/** @type {number} */ row) => {
      const [x, y] = stage.morph.positionOf(row);
      return !isHidden(camera, ground, [x, y, ground(x, y)]);
    };
    // By a fixed luck of each, so that a document keeps its title as the view narrows around it.
    const rows =
      inView.length > MOST_IN_VIEW
        ? []
        : [...new Set(inView)]
            .sort((one, other) => luck(one) - luck(other))
            .slice(0, TITLED)
            .filter(isSeen);
    const query = String(new URLSearchParams(rows.map((row) => ["row", String(row)])));
    if (query === this.#asked) return undefined;
    this.#asked = query;
    return (query ? requestJson(`${this.api}/headings?${query}`) : Promise.resolve([])).then((found) => {
      if (query !== this.#asked) return;
      const like = {
        id: 0,
        parent: null,
        level: TITLE,
        keywords: [],
        colour: "",
        seed: null,
        from: LEAST_ZOOM,
        until: Infinity,
      };
      this.#shown = new Map(
        found.map((/** @type {[number, string, string]} */ [row, key, name]) => [
          row,
          this.#shown.get(row) ?? { ...like, key, name },
        ]),
      );
    });
  }
}

/** @param {number} row */
const luck = (row) => Math.imul(row + 1, 0x9e3779b1) >>> 0;
