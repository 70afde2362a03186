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
  // Only a collection that was built by meaning offers the choice between the keys `q` and `about`.
  const kind = /** @type {HTMLSelectElement | null} */ (document.getElementById("search-by"));
  const inView = () => readView().get("q") ?? readView().get("about") ?? "";
  let pause = 0;
  let searched = inView();

  function search() {
    clearTimeout(pause);
    setKeys({ q: "", about: "", [kind?.value ?? "q"]: box.value.trim() });
  }
  box.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(search, box.value ? TYPING_PAUSE_MS : 0);
  });
  box.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && search());
  kind?.addEventListener("change", search);
  watchView(() => {
    const query = inView();
    if (query !== searched && query !== box.value.trim()) setProps("search", { value: query });
    if (kind && query) setProps("search-by", { value: readView().has("q") ? "q" : "about" });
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
