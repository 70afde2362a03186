// What is being pointed at, anywhere on the page. Its documents light up, and the cloud previews their words.
import { byId, setProps } from "../dom.js";
import { bitsFromRows, requestJson } from "../server.js";

export class Spotlight {
  /** @type {Uint32Array | null} */
  rows = null;
  /** Its id, if the lit documents are a topic; otherwise 0. */
  topic = 0;
  /** @type {Set<() => void>} */
  #listeners = new Set();
  /** @type {Uint32Array | null} The documents whose words the cloud should show. */
  #previewed = null;
  #isAsking = false;

  /**
   * @param {string} api
   * @param {number} documents
   * @param {(topic: number) => Uint32Array} rowsOfTopic Those that are on show.
   */
  constructor(api, documents, rowsOfTopic) {
    this.api = api;
    this.documents = documents;
    this.rowsOfTopic = rowsOfTopic;
  }

  /** @param {() => void} listener */
  watch(listener) {
    this.#listeners.add(listener);
  }

  /**
   * @param {Uint32Array | null} rows
   * @param {{preview?: boolean, topic?: number}} options
   */
  light(rows, { preview = false, topic = 0 } = {}) {
    if (!rows && !this.rows) return;
    [this.rows, this.topic] = [rows, topic];
    this.#listeners.forEach((listener) => listener());
    const wasPreviewing = this.#previewed !== null;
    this.#previewed = preview && rows?.length ? rows : null;
    if (this.#previewed) this.#askForWords();
    else if (wasPreviewing) showWords(null);
  }

  /** @param {number} topic */
  lightTopic(topic) {
    if (topic !== this.topic) this.light(this.rowsOfTopic(topic), { preview: true, topic });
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
  byId("cloud-heading").textContent = words ? `Words of ${whose}` : "Distinctive words";
}
