// Remember which sections of the filter rail are unfolded, and scroll its tree to the region in view.
import { byId, onActions, onClick, setProps } from "./dom.js";
import { watchPart } from "./url-state.js";

export function connectFilterRail() {
  /** @type {Record<string, boolean>} */
  const unfolded = {};
  const send = () => setProps("unfolded", { data: { ...unfolded } });
  onClick("[data-fold]", (button) => {
    unfolded[button.dataset.fold ?? ""] = button.ariaExpanded !== "true";
    send();
  });
  // When the view enters a region, forget the folded nodes, so that the tree opens at that region.
  watchPart(
    (view) => String([view.get("in"), view.getAll("peak")]),
    () =>
      Object.keys(unfolded).forEach(
        (key) => key.startsWith("node.") && !unfolded[key] && delete unfolded[key] && send(),
      ),
  );
  /** @type {string | null | undefined} */
  let revealed = null;
  new MutationObserver(() => {
    const current = document.querySelector(".node.marked .choice, .node [aria-current=true]");
    if (current?.getAttribute("data-set") !== revealed) current?.scrollIntoView({ block: "nearest" });
    revealed = current?.getAttribute("data-set");
  }).observe(byId("filters"), { childList: true, subtree: true, attributeFilter: ["class", "aria-current"] });
  onActions({ rail: () => byId("rail").classList.toggle("toggled") });
}
