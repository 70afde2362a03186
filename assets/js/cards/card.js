// Build the element of one document's card, and the parts that cards and groups share.
import { requestJson } from "../api.js";
import { create } from "../dom.js";

/**
 * @typedef {object} CardContent From server/routes/cards.py.
 * @property {number} row One of its document's.
 * @property {string} title
 * @property {string} date
 * @property {string} picture
 * @property {string[]} entities Their keys.
 * @property {[string, boolean, string][]} pieces Text, whether a search found it, and its entity.
 */

/** @type {(api: string, id: string, search: string) => Promise<CardContent>} */
export const loadCard = (api, id, search) => requestJson(`${api}/card?${new URLSearchParams({ id })}&${search}`);

/** @type {(name: string, label: string, act: () => void) => HTMLButtonElement} */
export function iconButton(name, label, act) {
  const icon = create("span", { className: `icon icon-${name}` });
  return create("button", { className: "icon-button", title: label, ariaLabel: label, onclick: act }, icon);
}

/**
 * Create a drag handle.
 * @type {(kind: string) => HTMLElement}
 */
export function grip(kind) {
  const element = create("div", { className: "grip" });
  element.dataset.grip = kind;
  return element;
}

/**
 * Create an entity's name, which toggles a highlight when clicked.
 * @type {(tag: "span" | "button", key: string, ...content: (Node | string)[]) => HTMLElement}
 */
export function entityElement(tag, key, ...content) {
  const name = key.slice(key.indexOf(":") + 1);
  const element = create(
    tag,
    { className: `entity ${key.split(":")[0]}`, title: name },
    ...(content.length ? content : [name]),
  );
  element.dataset.highlight = `entity:${key}`;
  return element;
}

/**
 * Create a document's text, with search matches and entities marked.
 * @param {CardContent} content
 */
export function textOf({ pieces, picture }) {
  const parts = pieces.map(([text, isFound, key]) => {
    const part = isFound ? create("mark", {}, text) : text;
    return key ? entityElement("span", key, part) : part;
  });
  const image = picture && create("img", { src: `data:image/jpeg;base64,${picture}`, alt: "" });
  return create("div", { className: "card-text scrolls", dir: "auto", tabIndex: 0 }, image, ...parts);
}

/**
 * Create a card. Its `data-level` tells the style sheet how much of it to show.
 * @param {CardContent} content
 * @param {(levels: number) => void} zoom
 */
export function cardElement(content, zoom) {
  const { title, date, entities } = content;
  const buttons = [
    iconButton("minus", "Less", () => zoom(-1)),
    iconButton("plus", "More", () => zoom(1)),
    iconButton("close", "Close", () => zoom(-Infinity)),
  ];
  const header = create("header", { title: `${title}\n${date}` }, create("strong", {}, title), ...buttons);
  header.dataset.grip = "document";
  const listed = entities.toSorted().map((key) => entityElement("button", key));
  const grid = create("div", { className: "entity-grid" }, ...(listed.length ? listed : ["No entities"]));
  const card = create(
    "article",
    { className: "card-of", tabIndex: 0, ariaLabel: title },
    header,
    grid,
    textOf(content),
    grip("card-size"),
  );
  card.dataset.row = String(content.row);
  card.onkeydown = (event) => {
    const levels = { "+": 1, "=": 1, "-": -1, Escape: -Infinity }[event.key];
    if (levels) zoom(levels);
    event.stopPropagation(); // the arrow keys scroll its text, and not the map
  };
  return card;
}
