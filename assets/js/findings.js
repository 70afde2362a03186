// Play a finding: show the days before it, and then morph to it. components/top_findings.py makes the buttons.
import { byId, onClick } from "./dom.js";
import { keepFocus } from "./keyboard-focus.js";
import { queryOf, readView, replaceValues, setKeys, watchPart } from "./url-state.js";

const STAY_BEFORE_MS = 900; // long enough to take in the land as it was
const DAYS = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

/**
 * @param {import("./landscape/landscape.js").Landscape} landscape
 * @param {import("./time/player.js").Player} player
 */
export function connectFindings(landscape, player) {
  const moment = () => queryOf(readView(), ["finding", "period", "from", "to"]);
  watchPart(moment, () => (byId("caption").dataset.moment = describeMoment(readView())));
  for (const panel of document.querySelectorAll("#highlights, #event-marks")) keepFocus(byId(panel.id));

  onClick("[data-finding]", async ({ dataset }) => {
    const [after, before] = [dataset.finding, dataset.before].map((query) => new URLSearchParams(query));
    player.pause();
    setKeys(Object.fromEntries([...after, ...before]));
    const shown = moment();
    await landscape.settled();
    await new Promise((resolve) => setTimeout(resolve, STAY_BEFORE_MS));
    if (moment() !== shown) return;
    setKeys(Object.fromEntries(after), { replace: true });
    replaceValues("peak", after.getAll("peak").filter(Boolean));
  });
}

/**
 * Name the side of a finding that the map shows, with its dates. Without a finding, return nothing.
 * @param {URLSearchParams} view
 */
function describeMoment(view) {
  const [first, last] = ["from", "to"].map((key) => new Date(view.get(key) ?? ""));
  if (!view.has("finding") || !(first <= last)) return "";
  const isAfter = view.get("from")?.startsWith(view.get("after")?.split("..")[0] ?? "");
  return `${isAfter ? "After" : "Before"}: ${DAYS.formatRange(first, last)}`;
}
