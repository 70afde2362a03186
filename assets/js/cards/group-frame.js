// Draw one group on the screen: its frame, its name and its tabs.
import { bitsFromRows, requestJson } from "../api.js";
import { create } from "../dom.js";
import { entityElement, grip, iconButton, loadCard, textOf } from "./card.js";

/** @import {BoardSync} from "./board-sync.js" */
/** @import {Group} from "./board.js" */

const TABS = { documents: "Documents", entities: "Entities", text: "Text", note: "Note" };
const MAX_LISTED = 100;

export class GroupFrame {
  /** The state that the body was last rendered from. */
  #contentKey = "";
  #body = create("div", { className: "group-body" });
  #count = create("small");
  #name = create("input", { ariaLabel: "Group name", maxLength: 80 });

  /**
   * @param {number} id
   * @param {BoardSync} boardSync
   * @param {number} dotCount How many the collection has.
   */
  constructor(id, boardSync, dotCount) {
    this.boardSync = boardSync;
    this.dotCount = dotCount;
    /** @type {(change: (group: Group) => unknown) => void} Looks the group up each time, as undo replaces the board. */
    this.edit = (change) => {
      boardSync.board.groups.filter((group) => group.id === id).forEach(change);
      boardSync.commit();
    };
    this.#name.onchange = () => this.edit((group) => (group.name = this.#name.value.trim() || group.name));
    this.fold = iconButton("more", "Close or open the group", () =>
      this.edit((group) => (group.closed = !group.closed)),
    );
    const ungroup = iconButton("close", "Ungroup", () => this.edit((group) => boardSync.board.ungroup(group)));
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
    const members = this.boardSync.board.members(group);
    const contentKey = JSON.stringify([group.tab, group.closed, group.name, group.note, members]);
    if (contentKey === this.#contentKey) return;
    this.#contentKey = contentKey;
    this.element.ariaLabel = this.#name.value = group.name;
    this.element.dataset.tab = group.closed ? "closed" : group.tab;
    this.#count.textContent = String(members.length);
    this.fold.ariaExpanded = String(!group.closed);
    for (const button of this.tabs) button.ariaPressed = String(button.value === group.tab);
    this.boardSync.track(
      this.#content(group, members).then(
        (content) => contentKey === this.#contentKey && this.#body.replaceChildren(...content),
      ),
    );
  }

  /** @type {(group: Group, members: number[]) => Promise<Node[]>} */
  async #content({ tab, closed, note }, members) {
    const { api } = this.boardSync;
    if (closed || tab === "documents") return [];
    if (tab === "note") {
      const box = create("textarea", { value: note, ariaLabel: "Group note", maxLength: 5000, className: "scrolls" });
      box.onchange = () => this.edit((group) => (group.note = box.value));
      return [box];
    }
    if (tab === "entities") {
      /** @type {[string, number][]} The commonest first; the style sheet hides those that do not fit. */
      const found = await requestJson(`${api}/entities`, bitsFromRows(members, this.dotCount));
      const listed = found.map(([key, count]) =>
        entityElement("button", key, key.replace(/^\w+:/, ""), create("small", {}, ` ×${count}`)),
      );
      return [create("div", { className: "entity-grid" }, ...(listed.length ? listed : ["No entities"]))];
    }
    /** @type {[number, string, string][]} */
    const headings = await requestJson(
      `${api}/headings?${new URLSearchParams(members.slice(0, MAX_LISTED).map((row) => ["row", String(row)]))}`,
    );
    const list = create(
      "select",
      { ariaLabel: "Document to read", className: "scrolls" },
      ...headings.map(([, id, title]) => new Option(title, id)),
    );
    const text = create("div", { className: "group-text" });
    const read = async () => list.value && text.replaceChildren(textOf(await loadCard(api, list.value, "")));
    list.onchange = () => this.boardSync.track(read());
    await read();
    return [list, text];
  }
}
