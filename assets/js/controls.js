// Connect the controls that the server rendered to the view. components/controls.py describes their attributes.
import { onClick, setProps } from "./dom.js";
import { previewKeys, readView, setKeys, toggleKey, watchPart, watchView } from "./url-state.js";

/** @param {string | undefined} query */
const keysIn = (query) => Object.fromEntries(new URLSearchParams(query));

/** @param {Record<string, string>} defaults The values that a link leaves out. */
export function connectControls(defaults) {
  onClick("[data-set]", ({ dataset }) => setKeys(keysIn(dataset.set)));
  onClick("[data-toggle]", ({ dataset }) => {
    for (const [key, value] of new URLSearchParams(dataset.toggle)) {
      // A setting has one value, and a filter may have several.
      if (key in defaults) setKeys({ [key]: readView().has(key, value) ? "" : value });
      else toggleKey(key, value);
    }
  });
  connectInputs(defaults);
  watchView(() => {
    for (const button of document.querySelectorAll("button.shows-view")) {
      const { set, toggle } = /** @type {HTMLElement} */ (button).dataset;
      const holds = (/** @type {string[]} */ [key, value]) =>
        (readView().get(key) ?? defaults[key]) === (value || defaults[key]);
      button.ariaPressed = String(Object.entries(keysIn(set ?? toggle)).every(holds));
    }
  });
  for (const { id, name } of /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(".follows-view"))) {
    watchPart(
      (view) => view.get(name) ?? defaults[name] ?? "",
      (value) => setProps(id, { value }),
    );
  }
}

/** @param {Record<string, string>} defaults */
function connectInputs(defaults) {
  /** @param {EventTarget | null} target */
  const named = (target) =>
    (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) && target.name ? target : null;
  const slides = (/** @type {{type: string}} */ { type }) => type === "range" || type === "color";

  document.addEventListener("input", ({ target }) => {
    const input = named(target);
    if (input && slides(input)) previewKeys({ [input.name]: input.value });
  });
  document.addEventListener("change", ({ target }) => {
    const input = named(target);
    // A date reports a change at each digit of its year.
    if (!input || (input.type === "date" && input.value && input.value < "1000")) return;
    const template = input.closest("[data-template]")?.getAttribute("data-template");
    if (template && !input.value) return;
    const [name, value] = [input.name, template?.replace("{}", input.value) ?? input.value];
    const keys = name === "*" ? keysIn(value) : { [name]: value === defaults[name] ? "" : value.trim() };
    const pins = [...new URLSearchParams(input.closest("[data-pins]")?.getAttribute("data-pins") ?? "")];
    setKeys(
      { ...Object.fromEntries(pins.filter(([key]) => !readView().has(key))), ...keys },
      { replace: slides(input) },
    );
  });
}
