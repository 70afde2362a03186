// A group on the screen: its frame, its name and its tabs.
import { create } from "../dom.js";
import { bitsFromRows, requestJson } from "../server.js";
import { entityElement, grip, iconButton, loadCard, textOf } from "./card.js";

/** @import {Group} from "./board.js" */
/** @import {Keeper} from "./keeper.js" */

const TABS = { documents: "Documents", entities: "Entities", text: "Text", note: "Note" };
const MOST_LISTED = 100;

export class Frame {
  /** What its body was made from. */
  #filled = "";
  #body = create("div", { className: "group-body" });
  #count = create("small");
  #name = create("input", { ariaLabel: "Group name", maxLength: 80 });

  /**
   * @param {number} id
   * @param {Keeper} keeper
   * @param {number} documents In the collection.
   */
  constructor(id, keeper, documents) {
    this.keeper = keeper;
    this.documents = documents;
    /** @type {(change: (group: Group) => unknown) => void} The board may be a new one since the last edit. */
    this.edit = (change) => {
      keeper.board.groups.filter((group) => group.id === id).forEach(change);
      keeper.commit();
    };
    this.#name.onchange = () => this.edit((group) => (group.name = this.#name.value.trim() || group.name));
    this.fold = iconButton("more", "Close or open the group", () =>
      this.edit((group) => (group.closed = !group.closed)),
    );
    const ungroup = iconButton("close", "Ungroup", () => this.edit((group) => keeper.board.ungroup(group)));
    const header = create("header", {}, this.#name, this.#count, this.fold, ungroup);
    header.dataset.grip = "group";
    this.tabs = Object.entries(TABS).map(([tab, label]) =>
      create("button", { value: tab, onclick: () => this.edit((group) => (group.tab = tab)) }, label),
    );
    this.element = create(
      "section",
      { className: "group" },
      header,
      create("nav", {}, ...this.tabs),
      this.#body,
      grip("group-size"),
    );
    this.element.dataset.group = String(id);
    this.element.onkeydown = (event) => event.stopPropagation();
  }

  askForName() {
    this.#name.select();
  }

  /** @type {(group: Group, box: import("../boxes.js").Box) => void} */
  draw(group, { left, top, width, height }) {
    Object.assign(this.element.style, { translate: `${left}px ${top}px`, width: `${width}px`, height: `${height}px` });
    const members = this.keeper.board.members(group);
    const filled = JSON.stringify([group.tab, group.closed, group.name, group.note, members]);
    if (filled === this.#filled) return;
    this.#filled = filled;
    this.element.ariaLabel = this.#name.value = group.name;
    this.element.dataset.tab = group.closed ? "closed" : group.tab;
    this.#count.textContent = String(members.length);
    this.fold.ariaExpanded = String(!group.closed);
    for (const button of this.tabs) button.ariaPressed = String(button.value === group.tab);
    this.keeper.track(
      this.#content(group, members).then(
        (content) => filled === this.#filled && this.#body.replaceChildren(...content),
      ),
    );
  }

  /** @type {(group: Group, members: number[]) => Promise<Node[]>} */
  async #content({ tab, closed, note }, members) {
    const { api } = this.keeper;
    if (closed || tab === "documents") return [];
    if (tab === "note") {
      const box = create("textarea", { value: note, ariaLabel: "Group note", maxLength: 5000, className: "scrolls" });
      box.onchange = () => this.edit((group) => (group.note = box.value));
      return [box];
    }
    if (tab === "entities") {
      /** @type {[string, number][]} The commonest first; the style sheet hides those that do not fit. */
      const found = await requestJson(`${api}/entities`, bitsFromRows(members, this.documents));
      const listed = found.map(([key, count]) =>
        entityElement("button", key, key.replace(/^\w+:/, ""), create("small", {}, ` ×${count}`)),
      );
      return [create("div", { className: "entity-grid" }, ...(listed.length ? listed : ["No entities"]))];
    }
    /** @type {[number, string, string][]} */
    const headings = await requestJson(
      `${api}/headings?${new URLSearchParams(members.slice(0, MOST_LISTED).map((row) => ["row", String(row)]))}`,
    );
    const list = create(
      "select",
      { ariaLabel: "Document to read", className: "scrolls" },
      ...headings.map(([, id, title]) => new Option(title, id)),
    );
    const text = create("div", { className: "group-text" });
    const read = async () => list.value && text.replaceChildren(textOf(await loadCard(api, list.value, "")));
    list.onchange = () => this.keeper.track(read());
    await read();
    return [list, text];
  }
}
