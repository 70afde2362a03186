import { readView, setKeys } from "../address.js";

/**
 * Narrow the search by the word that was clicked in the cloud.
 * @param {{points: {customdata: string}[]} | null} click
 */
export function searchForClicked(click) {
  if (!click) return;
  const word = click.points[0].customdata;
  const addition = word.includes(" ") ? `"${word}"` : word;
  const query = readView().get("q") ?? "";
  if (!` ${query} `.includes(` ${addition} `)) {
    setKeys({ q: `${query.includes(" OR ") ? `(${query})` : query} ${addition}`.trim() });
  }
  // Dash reports a click only if it differs from the last.
  window.dash_clientside.set_props("cloud", { clickData: null });
}
