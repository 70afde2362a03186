// Turn a search, or any other filter, into a highlight in one of seven colours.
import { request } from "./api.js";
import { byId, onActions, onClick, setProps, showFailure } from "./dom.js";
import { notice } from "./share.js";
import { readView, setKeys, watchView } from "./url-state.js";

/** @param {import("./types.js").Setup} setup */
export function connectHighlighting({ api, highlights }) {
  const keys = Object.keys(highlights);

  /**
   * Give a filter the first free colour, or take its colour away if it has one.
   * @param {string} filter A filter's key, a colon and its value.
   * @param {Record<string, string>} also Other keys to set in the same step.
   */
  function toggle(filter, also = {}) {
    const taken = keys.find((key) => readView().get(key) === filter);
    const key = taken ?? keys.find((each) => !readView().has(each));
    if (key) setKeys({ [key]: taken ? "" : filter, ...also });
    else notice(["All seven colours are in use. Remove one first."]);
  }

  // A drag across a name selects its text, and does not count as a click.
  onClick(
    "[data-highlight]",
    ({ dataset, tagName }) => (tagName === "BUTTON" || !String(getSelection())) && toggle(dataset.highlight ?? ""),
  );
  onClick("[data-edit]", ({ dataset }) => setProps("entity-editing", { data: { key: dataset.edit, at: Date.now() } }));
  watchView(() => {
    const kept = keys.map((key) => readView().get(key));
    for (const each of document.querySelectorAll("[data-highlight]"))
      each.classList.toggle("kept", kept.includes(each.getAttribute("data-highlight")));
  });
  onActions({
    async mark() {
      const value = (/** @type {string} */ part) =>
        /** @type {HTMLInputElement} */ (byId(`marker-${part}`)).value.trim();
      const kind = value("kind");
      const filter = `${kind}:${kind === "during" ? `${value("from")}..${value("to")}` : value("text")}`;
      if (filter.endsWith(":")) return notice(["Type what to look for first."]);
      // The server checks the filter first, so that a faulty pattern never gets into the link.
      return request(`${api}/marked?${new URLSearchParams({ [keys[0]]: filter })}`).then(
        () => toggle(filter),
        showFailure,
      );
    },
    "mark-entity": () => setProps("entity-editing", { data: { text: String(getSelection()).trim(), at: Date.now() } }),
    highlight() {
      const box = /** @type {HTMLInputElement} */ (byId("search"));
      const by = /** @type {HTMLSelectElement | null} */ (document.getElementById("search-by"))?.value ?? "q";
      const text = box.value.trim();
      if (!text) return notice(["Type a search first. This keeps it as a colour."]);
      box.dispatchEvent(new Event("kept"));
      toggle(`${by}:${text}`, { [by]: "" });
    },
  });
}
