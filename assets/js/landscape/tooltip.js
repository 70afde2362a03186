// A glance at the document under the pointer.
import { create } from "../dom.js";
import { Recent } from "../recent.js";
import { requestJson } from "../server.js";

/** @typedef {{id: string, title: string, date: string, text: string, picture: string, neighbours: number[]}} Glance */

const REST_MS = 70; // the pointer is only passing over dots that it leaves sooner
const OFFSET = 14;

export class Tooltip {
  /** @type {Recent<Glance>} */
  #glances = new Recent(100);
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

  /** @param {number} row */
  glance(row) {
    return this.#glances.get(String(row), () => requestJson(`${this.api}/rows/${row}`));
  }

  /**
   * @param {number} row -1 hides it.
   * @param {number} x
   * @param {number} y
   * @returns {Promise<Glance | undefined>} What it shows, if the pointer has stayed.
   */
  async show(row, x, y) {
    const tip = this.#element;
    if (row === this.#row) return;
    this.#row = row;
    tip.hidden = true;
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
    const glance = row >= 0 && row === this.#row && (await this.glance(row).catch(() => null));
    if (!glance || row !== this.#row) return;
    tip.replaceChildren(
      glance.picture && create("img", { src: `data:image/jpeg;base64,${glance.picture}`, alt: "" }),
      create("strong", {}, glance.title),
      create("p", {}, glance.text),
      create("small", {}, glance.date),
    );
    tip.hidden = false;
    const { clientWidth: width, clientHeight: height } = this.surface;
    const left = x + OFFSET + tip.offsetWidth > width ? x - OFFSET - tip.offsetWidth : x + OFFSET;
    const top = y + OFFSET + tip.offsetHeight > height ? y - OFFSET - tip.offsetHeight : y + OFFSET;
    tip.style.translate = `${Math.max(0, left)}px ${Math.max(0, top)}px`;
    return glance;
  }
}
