// Start the Overview page: connect its filters, its charts and its table to the view.
import { byId } from "./dom.js";
import { connectFilterRail } from "./filter-rail.js";
import { keepFocus } from "./keyboard-focus.js";
import { startPage } from "./page.js";
import { connectSearch } from "./search.js";
import { setKeys, watchPart } from "./url-state.js";

/** @param {import("./types.js").Setup} setup */
export async function startOverview(setup) {
  await startPage(setup);
  connectSearch();
  connectFilterRail();
  connectCharts();
  for (const panel of document.querySelectorAll("#filters, #chips, #waterfall, #heat-map")) keepFocus(byId(panel.id));
  connectGrid(await window.dash_ag_grid.getApiAsync("topic-grid"));
  return true;
}

/** Make a click on a chart's point open its address. Dash draws charts anew, so each is connected as it is reached. */
function connectCharts() {
  const connected = new WeakSet();
  document.addEventListener("pointerover", ({ target }) => {
    const plot = /** @type {any} */ (target).closest(".chart .js-plotly-plot");
    if (!plot?.on || connected.has(plot)) return;
    connected.add(plot);
    plot.on("plotly_click", (/** @type {any} */ { points }) => location.assign(points[0].customdata));
  });
}

/**
 * Keep the table's order in the link, and let Enter follow the link in a cell.
 * @param {any} grid AG Grid's API.
 */
function connectGrid(grid) {
  grid.setGridAriaProperty("label", "Topics");
  watchPart(
    (view) => view.get("order") ?? "",
    (order) => {
      const state = [{ colId: order.replace("-", ""), sort: order.startsWith("-") ? "desc" : "asc" }];
      grid.applyColumnState({ state, defaultState: { sort: null } });
    },
  );
  grid.addEventListener("sortChanged", (/** @type {any} */ { source }) => {
    const column = grid.getColumnState().find((/** @type {any} */ { sort }) => sort);
    if (source !== "api") setKeys({ order: column ? `${column.sort === "desc" ? "-" : ""}${column.colId}` : "" });
  });
  grid.addEventListener("cellKeyDown", (/** @type {any} */ { event }) => {
    if (event.key === "Enter") event.target.querySelector("a")?.click();
  });
}
