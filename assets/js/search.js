// Connect the search box and the box that suggests keywords.
import { byId, onClick, setProps } from "./dom.js";
import { readView, setKeys, watchView } from "./url-state.js";

const TYPING_PAUSE_MS = 600;

export function connectSearch() {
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
  box.addEventListener("kept", () => {
    clearTimeout(pause);
    setProps("search", { value: "" });
  });
  watchView(() => {
    const query = inView();
    if (query !== searched && query !== box.value.trim()) setProps("search", { value: query });
    if (kind && query) setProps("search-by", { value: readView().has("q") ? "q" : "about" });
    searched = query;
  });
}

export function connectKeywords() {
  const [box, list] = [byId("keyword"), byId("suggestions")];
  const clear = () => setProps("keyword", { value: "" });
  onClick("#suggestions button", clear);
  box.parentElement?.parentElement?.addEventListener("keydown", (event) => {
    const stops = [box, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops.at((stops.indexOf(/** @type {HTMLElement} */ (event.target)) + step) % stops.length)?.focus();
    else if (event.key === "Enter" && event.target === box) stops[1]?.click();
    else if (event.key === "Escape") clear();
    else return;
    event.preventDefault();
  });
}
