// The open cards, kept in step with the link.
import { previewKeys, queryOf, readView, setKeys, watchPart } from "../address.js";
import { clamp } from "../landscape/maths.js";
import { requestJson } from "../server.js";
import { notice } from "../share.js";
import { cardElement, loadCard } from "./card.js";
import { cardsFromText, cardsToText, FULL } from "./levels.js";

/** @import {Opened} from "./levels.js" */
/** @typedef {Opened & {row: number, element: HTMLElement, drawnLevel: number}} Card */

const MOST_OPEN = 40;
const SETTLES_MS = 300;

export class Deck {
  /** @type {Map<string, Card>} By id. One that has closed stays until it has shrunk. */
  cards = new Map();
  /** @type {Map<number, string>} */
  #ids = new Map();
  #settling = 0;

  /**
   * @param {string} api
   * @param {(work: Promise<unknown>) => void} track
   * @param {() => void} onChange
   */
  constructor(api, track, onChange) {
    this.api = api;
    this.track = track;
    watchPart(
      (view) => (view.get("view") === "cards" ? (view.get("cards") ?? "") : ""),
      (text, isCurrent) => track(this.#follow(cardsFromText(text).slice(0, MOST_OPEN), isCurrent).then(onChange)),
    );
  }

  /**
   * @param {number[]} rows
   * @param {(card: Opened) => Partial<Opened>} change
   * @param {boolean} isFinal Otherwise a hand is still at it, and the link can wait.
   */
  change(rows, change, isFinal = true) {
    this.track(
      this.#idsOf(rows.slice(0, MOST_OPEN)).then((ids) => {
        const open = new Map(cardsFromText(readView().get("cards") ?? "").map((card) => [card.id, card]));
        for (const id of ids) {
          const card = open.get(id) ?? { id, level: 0 };
          const changed = { ...card, ...change(card) };
          open.set(id, { ...changed, level: clamp(changed.level, 0, FULL) });
        }
        const kept = [...open.values()].filter(({ level }) => level > 0.01);
        if (Math.max(kept.length, rows.length) > MOST_OPEN) notice([`Only ${MOST_OPEN} cards can be open at once.`]);
        const keys = { cards: cardsToText(kept.slice(-MOST_OPEN)) };
        clearTimeout(this.#settling);
        if (isFinal) return setKeys(keys);
        previewKeys(keys);
        this.#settling = setTimeout(() => setKeys(keys, { replace: true }), SETTLES_MS);
        return undefined;
      }),
    );
  }

  /** @type {(rows: number[], levels: number, isFinal?: boolean) => void} */
  zoom(rows, levels, isFinal = true) {
    this.change(rows, ({ level }) => ({ level: (isFinal ? Math.round(level) : level) + levels }), isFinal);
  }

  /** @param {number[]} rows */
  async #idsOf(rows) {
    const query = new URLSearchParams(rows.filter((row) => !this.#ids.has(row)).map((row) => ["row", String(row)]));
    for (const [row, id] of query.size ? await requestJson(`${this.api}/headings?${query}`) : [])
      this.#ids.set(row, id);
    return rows.flatMap((row) => this.#ids.get(row) ?? []);
  }

  /** @type {(wanted: Opened[], isCurrent: () => boolean) => Promise<void>} */
  async #follow(wanted, isCurrent) {
    const search = queryOf(readView(), ["q", "word"]);
    const load = async (/** @type {Opened} */ { id }) => {
      const content = await loadCard(this.api, id, search).catch(() => null);
      if (!content) return notice([`The card “${id}” could not be opened.`]);
      const element = cardElement(content, (levels) => this.zoom([content.row], levels));
      this.#ids.set(content.row, id);
      return this.cards.has(id) || this.cards.set(id, { id, level: 0, row: content.row, element, drawnLevel: 0 });
    };
    await Promise.all(wanted.filter(({ id }) => !this.cards.has(id)).map(load));
    if (!isCurrent()) return;
    const before = this.cards;
    const closing = [...before.values()].filter(({ id }) => !wanted.some((each) => each.id === id));
    const open = wanted.flatMap((each) =>
      before.has(each.id) ? [Object.assign(before.get(each.id) ?? {}, each)] : [],
    );
    const all = /** @type {Card[]} */ ([...closing.map((card) => Object.assign(card, { level: 0 })), ...open]);
    this.cards = new Map(all.map((card) => [card.id, card]));
  }
}
