// Start the Explore page: connect the address bar, the controls, the panels and the landscape.
import { queryWithout, readView, showView, watchView } from "./address.js";
import { connectControls } from "./controls.js";
import { byId, onActions, setProps, waitFor } from "./dom.js";
import { keepFocus } from "./focus.js";
import { Landscape } from "./landscape/landscape.js";
import { connectPlayer } from "./player.js";
import { share } from "./share.js";

/** @param {import("./types.js").Setup} setup */
export async function startExploring(setup) {
  await waitFor(() => document.getElementById("surface"));
  document.title = `${setup.title} · Textonic`;
  showView(new URLSearchParams(setup.query), { replace: true });
  for (const [store, ignored] of Object.entries(setup.ignoredKeys)) mirror(store, ignored);

  const landscape = new Landscape(setup);
  connectControls();
  if (setup.periods.length) connectPlayer(setup.periods, landscape);
  for (const panel of ["filters", "documents", "chips"]) keepFocus(byId(panel));
  new ResizeObserver(([{ contentRect }]) =>
    setProps("cloud-size", { data: [contentRect.width, contentRect.height] }),
  ).observe(byId("cloud-box"));
  onActions({
    share() {
      landscape.saveCamera();
      share();
    },
  });
  return true;
}

/**
 * Keep a Dash store in step with the part of the view that its panels depend on.
 * @param {string} store
 * @param {string[]} ignored
 */
function mirror(store, ignored) {
  let sent = queryWithout(readView(), ignored);
  watchView(() => {
    const query = queryWithout(readView(), ignored);
    if (query !== sent) setProps(store, { data: query });
    sent = query;
  });
}
