// What is being pointed at, anywhere on the page. Its documents light up, and the cloud previews their words.
import { byId, setProps } from "../dom.js";
import { bitsFromRows, requestJson } from "../server.js";

/** @import {Region} from "../regions/division.js" */

export class Spotlight {
  /** @type {Uint32Array | null} */
  rows = null;
  /** @type {Region | null} If the lit documents are a region's. */
  region = null;
  /** @type {Set<() => void>} */
  #listeners = new Set();
  /** @type {Uint32Array | null} The documents whose words the cloud should show. */
  #previewed = null;
  #isAsking = false;

  /**
   * @param {string} api
   * @param {number} documents
   * @param {() => import("../landscape/scene.js").Scene} scene The one on show.
   */
  constructor(api, documents, scene) {
    this.api = api;
    this.documents = documents;
    this.scene = scene;
  }

  /** @param {() => void} listener */
  watch(listener) {
    this.#listeners.add(listener);
  }

  /**
   * @param {Uint32Array | null} rows
   * @param {{preview?: boolean, region?: Region | null}} options
   */
  light(rows, { preview = false, region = null } = {}) {
    if (!rows && !this.rows) return;
    [this.rows, this.region] = [rows, region];
    this.#listeners.forEach((listener) => listener());
    const wasPreviewing = this.#previewed !== null;
    this.#previewed = preview && rows?.length ? rows : null;
    if (this.#previewed) this.#askForWords();
    else if (wasPreviewing) showWords(null);
  }

  /** @param {Region | null | undefined} region */
  lightRegion(region) {
    const { division, presence } = this.scene();
    if (!region) this.off();
    else if (region !== this.region)
      this.light(
        division.rowsOf(region).filter((row) => presence[row] === 1),
        { preview: true, region },
      );
  }

  off() {
    this.light(null);
  }

  /** One question at a time, and then the latest: a brush on the move would flood the server. */
  async #askForWords() {
    const rows = this.#previewed;
    if (this.#isAsking || !rows) return;
    this.#isAsking = true;
    const words = await requestJson(`${this.api}/words`, bitsFromRows(rows, this.documents)).catch(() => null);
    this.#isAsking = false;
    if (this.#previewed) showWords(words, rows.length);
    if (rows !== this.#previewed) this.#askForWords();
  }
}

/**
 * @param {object[] | null} words
 * @param {number} documents
 */
function showWords(words, documents = 0) {
  setProps("cloud-preview", { data: words });
  const whose = documents > 1 ? `these ${documents.toLocaleString("en")}` : "this document";
  byId("cloud-heading").textContent = words ? `Words of ${whose}` : "";
}
