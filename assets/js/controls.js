// Make the controls that the server drew work. components/controls.py describes their attributes.
import { readView, setKeys, toggleKey, watchView } from "./address.js";
import { byId, onActions, onClick, setProps } from "./dom.js";

const TYPING_PAUSE_MS = 600;

export function connectControls() {
  onClick("[data-set]", ({ dataset }) => setKeys(Object.fromEntries(new URLSearchParams(dataset.set))));
  onClick("[data-toggle]", ({ dataset }) => {
    for (const [key, value] of new URLSearchParams(dataset.toggle)) toggleKey(key, value);
  });
  connectInputs();
  connectSearch();
  connectRail();
  watchView(() => {
    for (const button of document.querySelectorAll(".view-switch button")) {
      const { view } = Object.fromEntries(new URLSearchParams(button.getAttribute("data-set") ?? ""));
      button.ariaPressed = String((view || "landscape") === (readView().get("view") ?? "landscape"));
    }
  });
}

function connectInputs() {
  document.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement) || !target.name) return;
    // A date reports a change at each digit of its year.
    if (target.type === "date" && target.value && target.value < "1000") return;
    setKeys({ [target.name]: target.value.trim() });
  });
}

function connectSearch() {
  const box = /** @type {HTMLInputElement} */ (byId("search"));
  let pause = 0;
  let searched = readView().get("q") ?? "";
  box.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(() => setKeys({ q: box.value.trim() }), box.value ? TYPING_PAUSE_MS : 0);
  });
  watchView(() => {
    const query = readView().get("q") ?? "";
    if (query !== searched && query !== box.value.trim()) setProps("search", { value: query });
    searched = query;
  });
}

function connectRail() {
  /** @type {Record<string, boolean>} */
  const unfolded = {};
  onClick("[data-fold]", (button) => {
    unfolded[button.dataset.fold ?? ""] = button.ariaExpanded !== "true";
    setProps("unfolded", { data: { ...unfolded } });
  });
  onActions({ rail: () => byId("rail").classList.toggle("toggled") });
}
