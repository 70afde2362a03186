// The Cards view's own controls: for each colour, for groups, and for a view that has too many documents.
import { readView, setKeys } from "../address.js";
import { byId, create } from "../dom.js";
import { requestJson } from "../server.js";
import { iconButton } from "./card.js";
import { MOST_GLYPHS } from "./table.js";

/**
 * @param {import("../types.js").Setup} setup
 * @param {import("./table.js").Table} table
 * @param {import("./hand.js").Hand} hand
 */
export function connectBar({ api, highlights }, table, hand) {
  const { deck, keeper, stage } = table;
  /** @type {(label: string, act: () => unknown, isOffered?: boolean) => HTMLElement} */
  const button = (label, onclick, isOffered = true) =>
    create("button", { className: "quiet-button", onclick, disabled: !isOffered }, label);

  function tooMany() {
    const [view, most] = [readView(), MOST_GLYPHS.toLocaleString("en")];
    const isSelection = ["sel", "peak", "word", "in"].some((key) => view.has(key));
    const best = ["q", "about", "like"].some((key) => view.has(key))
      ? `${most} best matches`
      : `first ${most} of the list`;
    const narrow = () =>
      stage.track(
        requestJson(`${api}/best?${readView()}`, "").then((only) => setKeys({ only, sel: "", peak: "", word: "" })),
      );
    const said = `Cards holds up to ${most} documents, and this view has more. Search, filter or select, or:`;
    return [
      create("p", {}, said),
      create("p", {}, button(isSelection ? "Show the selection" : `Show the ${best}`, narrow)),
    ];
  }

  function controls() {
    const colours = Object.entries(highlights).flatMap(([key, colour], index) => {
      const name = readView()
        .get(key)
        ?.replace(/^(entity:)?\w+:/, "");
      if (!name) return [];
      const swatch = create("span", { className: "swatch" });
      swatch.style.background = colour;
      const gather = Object.assign(
        button("Gather", () => hand.send({ gather: index })),
        { ariaLabel: `Gather ${name}` },
      );
      const zoom = (/** @type {number} */ levels) => () => deck.zoom(hand.coloured(index), levels);
      return [
        create(
          "p",
          {},
          swatch,
          create("strong", {}, name),
          iconButton("minus", `Less of ${name}`, zoom(-1)),
          iconButton("plus", `More of ${name}`, zoom(1)),
          gather,
        ),
      ];
    });
    const tidy = () => (keeper.board.tidy(), keeper.commit());
    const actions = [
      button("Draw a group", () => hand.send("group")),
      button("Close cards", () => setKeys({ cards: "" }), readView().has("cards")),
      button("Put back", tidy, keeper.board.places.size > 0),
      button("Undo", () => keeper.undo(), keeper.canUndo),
    ];
    return [...colours, create("p", {}, ...actions)];
  }

  let drawn = "";
  table.onDraw = () => {
    const view = readView();
    const keys = [...Object.keys(highlights), "sel", "peak", "word", "in", "q"].map((key) => view.get(key));
    const state = JSON.stringify(
      table.isWanted && [table.isOn, keys, view.has("cards"), keeper.canUndo, keeper.board.places.size > 0],
    );
    if (state === drawn) return;
    drawn = state;
    const focused = document.activeElement?.closest("#card-bar button");
    byId("card-bar").replaceChildren(...(table.isWanted ? (table.isOn ? controls() : tooMany()) : []));
    const label = (/** @type {Element} */ each) => each.ariaLabel ?? each.textContent;
    if (focused)
      [...byId("card-bar").querySelectorAll("button")].find((each) => label(each) === label(focused))?.focus();
    stage.measure();
  };
  addEventListener("keydown", (event) => {
    const isTyping = /** @type {Element} */ (event.target).matches("input, textarea");
    if (table.isOn && event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping && keeper.canUndo)
      keeper.undo();
  });
}
