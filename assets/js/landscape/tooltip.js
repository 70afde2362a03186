// Show a tooltip with a summary of the document under the pointer.
import { requestJson } from "../api.js";
import { create } from "../dom.js";
import { LruCache } from "../lru-cache.js";

/**
 * @typedef {object} DocumentSummary
 * @property {string} id
 * @property {string} title
 * @property {string} date
 * @property {string} text
 * @property {string} picture A JPEG in Base64, or empty.
 * @property {number[]} neighbours The rows of the most similar documents.
 */

const HOVER_DELAY_MS = 70; // so that dots that the pointer only passes over cost no request
const OFFSET = 14;

export class Tooltip {
  /** @type {LruCache<DocumentSummary>} */
  #summaries = new LruCache(100);
  #element = create("div", { className: "dot-tooltip", role: "tooltip", hidden: true });
  #row = -1;

  /**
   * @param {HTMLElement} surface
   * @param {string} api
   */
  constructor(surface, api) {
    this.surface = surface;
    this.api = api;
    surface.append(this.#element);
  }

  /**
   * Fetch a document's summary, or return it from the cache.
   * @param {number} row
   */
  summary(row) {
    return this.#summaries.get(String(row), () => requestJson(`${this.api}/rows/${row}`));
  }

  /**
   * @param {number} row -1 hides it.
   * @param {number} x
   * @param {number} y
   * @returns {Promise<DocumentSummary | undefined>} What it shows, if the pointer has stayed.
   */
  async show(row, x, y) {
    const tip = this.#element;
    if (row === this.#row) return;
    this.#row = row;
    tip.hidden = true;
    await new Promise((resolve) => setTimeout(resolve, HOVER_DELAY_MS));
    const summary = row >= 0 && row === this.#row && (await this.summary(row).catch(() => null));
    if (!summary || row !== this.#row) return;
    tip.replaceChildren(
      summary.picture && create("img", { src: `data:image/jpeg;base64,${summary.picture}`, alt: "" }),
      create("strong", {}, summary.title),
      create("p", {}, summary.text),
      create("small", {}, summary.date),
    );
    tip.hidden = false;
    const { clientWidth: width, clientHeight: height } = this.surface;
    const left = x + OFFSET + tip.offsetWidth > width ? x - OFFSET - tip.offsetWidth : x + OFFSET;
    const top = y + OFFSET + tip.offsetHeight > height ? y - OFFSET - tip.offsetHeight : y + OFFSET;
    tip.style.translate = `${Math.max(0, left)}px ${Math.max(0, top)}px`;
    return summary;
  }
}
