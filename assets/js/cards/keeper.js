// Keep the board in step with the link and the server, and undo its edits.
import { readView, replaceValues, setKeys, watchPart } from "../address.js";
import { requestJson } from "../server.js";
import { Board } from "./board.js";

export class Keeper {
  /** @type {string[]} The board as it was before each edit, and last as it is now. */
  #history = [];
  #key = "";
  #saving = Promise.resolve();

  /**
   * @param {string} api
   * @param {(row: number) => number[]} homeOf
   * @param {(work: Promise<unknown>) => void} track
   * @param {() => void} onChange
   */
  constructor(api, homeOf, track, onChange) {
    this.api = api;
    this.track = track;
    this.onChange = onChange;
    this.board = new Board(homeOf);
    this.#history = [JSON.stringify(this.board)];
    watchPart(
      (view) => view.get("board") ?? "",
      (key, isCurrent) => {
        if (key === this.#key) return;
        const loading = key ? requestJson(`${api}/boards/${key}`) : Promise.resolve(undefined);
        track(
          loading.then((stored) => {
            if (!isCurrent()) return;
            [this.#key, this.board] = [key, new Board(homeOf, stored)];
            this.#history = [JSON.stringify(this.board)];
            onChange();
          }),
        );
      },
    );
  }

  get canUndo() {
    return this.#history.length > 1;
  }

  /** Call it when the board has been edited. */
  commit() {
    const now = JSON.stringify(this.board);
    if (now !== this.#history.at(-1)) this.#history.push(now);
    this.#save(now);
  }

  undo() {
    if (this.canUndo) this.#history.pop();
    this.revert();
    this.#save(this.#history.at(-1) ?? "");
  }

  /** Forget what was done since the last commit. */
  revert() {
    this.board = new Board(this.board.homeOf, JSON.parse(this.#history.at(-1) ?? ""));
    this.onChange();
  }

  /** @param {string} described Saves go one after another, so that the last is the one that stays. */
  #save(described) {
    this.onChange();
    const saved = this.#saving.then(async () => {
      this.#key = await requestJson(`${this.api}/boards`, described);
      setKeys({ board: this.#key }, { replace: true });
      // A filter names a group on one board, so it moves on to the new board.
      const ids = this.board.groups.map(({ id }) => String(id));
      const filters = readView()
        .getAll("group")
        .map((value) => value.split(".")[1]);
      replaceValues(
        "group",
        filters.filter((id) => ids.includes(id)).map((id) => `${this.#key}.${id}`),
      );
    });
    this.#saving = saved.catch(() => {});
    this.track(saved);
  }
}
