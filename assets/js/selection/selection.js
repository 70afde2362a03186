// The selected documents. A change shows at once, and reaches the link when the server has stored it.
import { queryOf, readView, setKeys, watchView, withKeys } from "../address.js";
import { showFailure } from "../dom.js";
import { bitsFromRows, requestBytes, requestJson, rowsFromBits } from "../server.js";
import { combine } from "./sets.js";

const NOTHING = { sel: "", peak: "", word: "", match: "" };
const partOf = (/** @type {URLSearchParams} */ view) => queryOf(view, Object.keys(NOTHING));

export class Selection {
  /** @type {Uint32Array | null} Null when nothing is selected. */
  rows = null;
  #inLink = "";
  /** Counts the changes, so that a slow answer never undoes a later one. */
  #turn = 0;

  /**
   * @param {string} api
   * @param {number} documents
   * @param {() => void} onChange
   */
  constructor(api, documents, onChange) {
    this.api = api;
    this.documents = documents;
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
   * @param {import("./sets.js").How} how
   * @param {Record<string, string>} also Other keys to set in the same step.
   */
  change(rows, how, also = {}) {
    const changed = combine(this.rows ?? new Uint32Array(), rows, how);
    this.settled = this.#store(changed.length ? changed : null, also).catch(showFailure);
  }

  clear() {
    this.change(new Uint32Array(), "replace", { doc: "" });
  }

  /** @param {string} query */
  async #load(query) {
    const turn = ++this.#turn;
    this.#inLink = query;
    const selects = query && !/^match=\w+$/.test(query);
    const rows = selects ? rowsFromBits(await requestBytes(`${this.api}/selected?${query}`)) : null;
    if (turn === this.#turn) this.#show(rows);
  }

  /**
   * @param {Uint32Array | null} rows
   * @param {Record<string, string>} also
   */
  async #store(rows, also) {
    const turn = ++this.#turn;
    this.#show(rows);
    const sel = rows ? await requestJson(`${this.api}/selections`, bitsFromRows(rows, this.documents)) : "";
    if (turn !== this.#turn) return;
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
