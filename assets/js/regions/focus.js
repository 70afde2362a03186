// The region that the view is in. The camera flies to it, and what lies outside it pales.
import { readView, setKeys } from "../address.js";
import { Recent } from "../recent.js";
import { inside } from "../selection/sets.js";
import { requestBytes, rowsFromBits } from "../server.js";
import { extentOf } from "./division.js";

/** @import {Scene} from "../landscape/scene.js" */
/** @import {Stage} from "../landscape/stage.js" */
/** @import {Extent} from "./division.js" */

const MARGIN = 0.04;
const FILLS_THE_VIEW = 0.6; // of its width or height
const LEAST_ZOOM = 1.15; // further out, the view is of everything

export class Focus {
  /** @type {Recent<Uint32Array>} */
  #members = new Recent(4);
  /** @type {unknown[]} */
  #followed = [];

  /**
   * @param {string} api
   * @param {Stage} stage
   */
  constructor(api, stage) {
    this.api = api;
    this.stage = stage;
    stage.navigator.onRest = (cam) => setKeys({ cam, ...this.#inView() }, { replace: true });
  }

  /** @param {Scene} scene */
  async follow({ division, positions }) {
    const key = readView().get("in");
    if (this.#followed[0] === key && this.#followed[1] === division) return;
    const followed = (this.#followed = [key, division]);
    const region = division.find(key);
    const query = String(new URLSearchParams({ in: key ?? "" }));
    const fetched = () =>
      this.#members.get(query, async () => rowsFromBits(await requestBytes(`${this.api}/selected?${query}`)));
    const rows = region ? division.rowsOf(region) : key ? await fetched() : null;
    if (followed !== this.#followed) return;
    const isWithin = region && division.within(region);
    this.stage.painter.setFocus(
      isWithin && division.grid ? Uint8Array.from(division.grid, (id) => isWithin[id]) : null,
    );
    this.stage.mark({ focus: rows });
    const whole =
      division.sky && extentOf(division.regions.flatMap(({ parent, cell }) => (parent ? [] : (cell ?? []))));
    const extent = region?.cell ? extentOf(region.cell) : rows?.length ? extentOfMost(rows, positions) : whole;
    this.stage.navigator.setHome(extent);
  }

  /** @returns {Record<string, string>} In the galaxy: the deepest cell at the centre that fills the view. */
  #inView() {
    const { morph, navigator } = this.stage;
    const { pose, camera, screen } = navigator;
    if (!morph.to.division.sky) return {};
    const chosen = morph.to.division.regions.findLast(({ cell = [] }) => {
      const { left, right, bottom, top } = extentOf(cell);
      const size = camera.pixelsPerUnit * Math.max((right - left) / screen.width, (top - bottom) / screen.height);
      return size > FILLS_THE_VIEW && inside(cell.map(([x, y]) => ({ x, y })))(pose.x, pose.y);
    });
    return { in: pose.zoom > LEAST_ZOOM ? (chosen?.key ?? "") : "" };
  }
}

/** @type {(rows: Uint32Array, positions: Float32Array) => Extent} A few strays should not widen it. */
function extentOfMost(rows, positions) {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const along = Float32Array.from(rows, (row) => positions[2 * row + axis]).sort();
    return [along[Math.floor(0.02 * along.length)] - MARGIN, along[Math.floor(0.98 * along.length)] + MARGIN];
  });
  return { left, right, bottom, top };
}
