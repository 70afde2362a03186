// Keep the selected dots in step with the link. A change shows at once, and reaches the link once the server has
// stored it.
import { bitsFromRows, requestBytes, requestJson, rowsFromBits } from "../api.js";
import { showFailure } from "../dom.js";
import { queryOf, readView, setKeys, watchView, withKeys } from "../url-state.js";
import { combine } from "./sets.js";

const NOTHING = { sel: "", peak: "", word: "", match: "" };
const partOf = (/** @type {URLSearchParams} */ view) => queryOf(view, Object.keys(NOTHING));

export class Selection {
  /** @type {Uint32Array | null} Null when nothing is selected. */
  rows = null;
  #inLink = "";
  /** Counts the changes, so that a slow answer never undoes a later one. */
  #generation = 0;

  /**
   * @param {string} api
   * @param {number} dotCount
   * @param {() => void} onChange
   */
  constructor(api, dotCount, onChange) {
    this.api = api;
    this.dotCount = dotCount;
    this.onChange = onChange;
    /** Resolves when the selection and the link agree. */
    this.settled = Promise.resolve();
    addEventListener("reconnected", () => (this.settled = this.#load(partOf(readView())).catch(showFailure)));
    watchView(() => {
      const query = partOf(readView());
      if (query !== this.#inLink) this.settled = this.#load(query).catch(showFailure);
    });
  }

  /**
   * @param {Uint32Array} rows
   * @param {import("./sets.js").SelectionMode} mode
   * @param {Record<string, string>} also Other keys to set in the same step.
   */
  change(rows, mode, also = {}) {
    const changed = combine(this.rows ?? new Uint32Array(), rows, mode);
    this.settled = this.#store(changed.length ? changed : null, also).catch(showFailure);
  }

  clear() {
    this.change(new Uint32Array(), "replace", { doc: "" });
  }

  /** @param {string} query */
  async #load(query) {
    const generation = ++this.#generation;
    this.#inLink = query;
    const selects = query && !/^match=\w+$/.test(query);
    const rows = selects ? rowsFromBits(await requestBytes(`${this.api}/selected?${query}`)) : null;
    if (generation === this.#generation) this.#show(rows);
  }

  /**
   * @param {Uint32Array | null} rows
   * @param {Record<string, string>} also
   */
  async #store(rows, also) {
    const generation = ++this.#generation;
    this.#show(rows);
    const sel = rows ? await requestJson(`${this.api}/selections`, bitsFromRows(rows, this.dotCount)) : "";
    if (generation !== this.#generation) return;
    const keys = { ...NOTHING, sel, ...also };
    this.#inLink = partOf(withKeys(readView(), keys));
    setKeys(keys);
  }

  /** @param {Uint32Array | null} rows */
  #show(rows) {
    this.rows = rows;
    this.onChange();
  }
}
