// Start the Explore page: connect the panels, the landscape and the timeline.
import { connectCalendar } from "./calendar.js";
import { connectCloud } from "./cloud/pointer.js";
import { connectDesignEditor } from "./designs/editor.js";
import { byId, onActions, onClick, setProps, waitFor } from "./dom.js";
import { connectDownloads } from "./export/downloads.js";
import { connectFilterRail } from "./filter-rail.js";
import { connectFindings } from "./findings.js";
import { connectHighlighting } from "./highlighting.js";
import { connectBuildNotes, connectHint } from "./hint.js";
import { keepFocus } from "./keyboard-focus.js";
import { Landscape } from "./landscape/landscape.js";
import { startPage } from "./page.js";
import { connectReader } from "./reader.js";
import { connectKeywords, connectSearch } from "./search.js";
import { Player } from "./time/player.js";
import { connectScrubber } from "./time/scrubber.js";
import { connectStreamgraph } from "./time/streamgraph.js";
import { connectCorrection } from "./topics/correction.js";

/** @param {import("./types.js").Setup} setup */
export async function startExploring(setup) {
  await waitFor(() => document.getElementById("surface"));
  const wantsBriefing = location.hash === "#briefing";
  // The camera goes into the link only once it rests, so it is put there before the link is used.
  onClick("[data-action=share], [data-opens], #map-part, a.keeps-view", () => landscape.saveCamera());
  await startPage(setup);
  const landscape = new Landscape(setup);
  const player = setup.periods.length ? new Player(setup.periods, landscape) : null;
  if (player) connectScrubber(player, landscape);
  if (player) connectFindings(landscape, player);
  connectSearch();
  connectKeywords();
  connectHighlighting(setup);
  connectFilterRail();
  connectReader();
  connectCorrection();
  connectBuildNotes();
  connectHint(async () => (await landscape.ready)?.stage.measure());
  for (const panel of ["filters", "documents", "chips"]) keepFocus(byId(panel));
  onClick("[data-opens=views]", () => setProps("saving", { data: Date.now() }));
  onActions({ "edit-topics": () => setProps("editing", { data: Date.now() }) });

  landscape.ready.then((parts) => {
    connectCloud(setup.api, parts?.spotlight);
    if (player) connectStreamgraph(player, parts?.spotlight);
    if (parts) connectCalendar(setup.api, parts.spotlight);
    if (parts) connectDesignEditor(setup.api, parts.colours);
    connectDownloads(setup, landscape, player, wantsBriefing);
  });
  return true;
}
