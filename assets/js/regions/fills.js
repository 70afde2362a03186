// Compute which of the galaxy's cells a search or a highlight lights, and how brightly.
import { fromHex } from "../colour.js";

const SEARCH = fromHex("#ffd66b");
const [FAINTEST, BRIGHTEST] = [0.05, 0.36];

/**
 * Return the lit leaf cells, each with the RGBA colour of the highlight that most of its documents have.
 * @param {import("../landscape/scene.js").Scene} scene
 * @param {string[]} colours The highlights' colours.
 */
export function litCells({ division, peaks, isSearch, highlights }, colours) {
  if (!division.galaxy || !(isSearch || highlights)) return [];
  const parents = new Set(division.regions.map(({ parent }) => parent));
  const sizes = new Uint32Array(division.regions.length + 1);
  for (const node of division.nodes) sizes[node]++;
  const lit = [...peaks].flatMap(([region, { dots, marked = [0] }]) => {
    const most = Math.max(...marked);
    const share = (most || (isSearch ? dots : 0)) / sizes[region.id];
    const colour = most ? fromHex(colours[marked.indexOf(most)]) : SEARCH;
    return region.cell && share && !parents.has(region) ? [{ cell: region.cell, colour, share }] : [];
  });
  const top = lit.reduce((best, { share }) => Math.max(best, share), 0);
  return lit.map(({ cell, colour, share }) => ({
    cell,
    colour: [...colour, FAINTEST + (BRIGHTEST - FAINTEST) * (share / top) ** 0.7],
  }));
}
