// Draw the Cards view's toolbar: buttons for each highlight and for groups, or a notice of too many documents.
import { requestJson } from "../api.js";
import { byId, create } from "../dom.js";
import { readView, setKeys } from "../url-state.js";
import { iconButton } from "./card.js";
import { MAX_GLYPHS } from "./cards-view.js";

/**
 * @param {import("../types.js").Setup} setup
 * @param {import("./cards-view.js").CardsView} cardsView
 * @param {import("./pointer-controller.js").PointerController} cardPointer
 */
export function connectToolbar({ api, highlights }, cardsView, cardPointer) {
  const { openCards, boardSync, stage } = cardsView;
  /** @type {(label: string, act: () => unknown, isOffered?: boolean) => HTMLElement} */
  const button = (label, onclick, isOffered = true) =>
    create("button", { className: "quiet-button", onclick, disabled: !isOffered }, label);

  function tooMany() {
    const [view, most] = [readView(), MAX_GLYPHS.toLocaleString("en")];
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
        button("Gather", () => cardPointer.setAction({ gather: index })),
        { ariaLabel: `Gather ${name}` },
      );
      const zoom = (/** @type {number} */ levels) => () => openCards.zoom(cardPointer.highlightedRows(index), levels);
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
    const resetUngrouped = () => (boardSync.board.resetUngrouped(), boardSync.commit());
    const actions = [
      button("Draw a group", () => cardPointer.setAction("group")),
      button("Close cards", () => setKeys({ cards: "" }), readView().has("cards")),
      button("Put back", resetUngrouped, boardSync.board.places.size > 0),
      button("Undo", () => boardSync.undo(), boardSync.canUndo),
    ];
    return [...colours, create("p", {}, ...actions)];
  }

  let drawn = "";
  cardsView.onDraw = () => {
    const view = readView();
    const keys = [...Object.keys(highlights), "sel", "peak", "word", "in", "q"].map((key) => view.get(key));
    const state = JSON.stringify(
      cardsView.isWanted && [
        cardsView.isOn,
        keys,
        view.has("cards"),
        boardSync.canUndo,
        boardSync.board.places.size > 0,
      ],
    );
    if (state === drawn) return;
    drawn = state;
    const focused = document.activeElement?.closest("#card-bar button");
    byId("card-bar").replaceChildren(...(cardsView.isWanted ? (cardsView.isOn ? controls() : tooMany()) : []));
    const label = (/** @type {Element} */ each) => each.ariaLabel ?? each.textContent;
    if (focused)
      [...byId("card-bar").querySelectorAll("button")].find((each) => label(each) === label(focused))?.focus();
    stage.measure();
  };
  addEventListener("keydown", (event) => {
    const isTyping = /** @type {Element} */ (event.target).matches("input, textarea");
    if (cardsView.isOn && event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping && boardSync.canUndo)
      boardSync.undo();
  });
}
