// Keep the design, the dots' colours and the legend in step with the view.
import { readView, watchPart } from "../address.js";
import { along, fromHex } from "../colour.js";
import { DESIGNS, rampOf, tilesOf } from "../designs/designs.js";
import { byId } from "../dom.js";
import { requestJson } from "../server.js";
import { loadColouring } from "./arrays.js";
import { showLegend } from "./legend.js";

/** @import {Design} from "../designs/designs.js" */
/** @import {Key} from "./legend.js" */
/** @import {Stage} from "./stage.js" */

const DOT_RAMP = ["#e07b00", "#a8508f", "#0a4f9e"].map(fromHex);
const NO_VALUE = fromHex("#aab2b6");

/** @param {URLSearchParams} view Seen from above, height is best read as a heat map. */
function designIn(view) {
  const chosen = view.get("design") ?? "usual";
  return chosen === "usual" ? (view.get("view") === "flat" ? "heat" : "island") : chosen;
}

export class Colours {
  design = DESIGNS.island;
  /** @type {{height: Key | null, tint: Key | null, dots: Key | null, ramp?: Key["ramp"]}} */
  #keys = { height: null, tint: null, dots: null };
  #designTurn = 0;

  /**
   * @param {string} api
   * @param {Stage} stage
   * @param {(work: Promise<unknown>) => void} track
   */
  constructor(api, stage, track) {
    this.api = api;
    this.stage = stage;
    this.track = track;
    watchPart(designIn, () => this.followDesign());
    watchPart(
      (view) => view.get("dots") ?? "plain",
      (by, isCurrent) => track(this.#colourDots(by, isCurrent)),
    );
  }

  followDesign() {
    const key = designIn(readView());
    this.track(this.useDesign(DESIGNS[key] ?? requestJson(`${this.api}/designs/${key}`)));
  }

  /** @param {Design | Promise<Design>} coming */
  async useDesign(coming) {
    const turn = ++this.#designTurn;
    const design = await coming;
    const bands = design.bands.toSorted((one, other) => one.height - other.height);
    const [ramp, tiles] = [rampOf(bands), await tilesOf(bands)];
    if (turn !== this.#designTurn) return;
    this.design = design;
    this.stage.painter.setDesign(fromHex(design.sea), ramp, tiles);
    this.#show({ ramp });
  }

  /** @param {import("./scene.js").Scene} scene */
  describe({ height, tintKey }) {
    this.#show({ height: height.key, tint: tintKey });
  }

  /**
   * @param {string} by
   * @param {() => boolean} isCurrent
   */
  async #colourDots(by, isCurrent) {
    const found = by === "plain" ? null : await loadColouring(this.api, by);
    if (!isCurrent()) return;
    byId("landscape").classList.toggle("by-topic", by === "topic");
    if (!found) {
      this.stage.painter.setDotColours(null);
      return this.#show({ dots: null });
    }
    const { title, values, classes, ends } = found;
    const palette = classes.map(([, colour]) => fromHex(colour));
    const [low, high] = ends.map(([, value]) => value);
    const colourOf = (/** @type {number} */ value) => along(DOT_RAMP, (value - low) / (high - low || 1));
    const isRamp = !classes.length;
    this.stage.painter.setDotColours((row) =>
      Number.isNaN(values[row]) ? NO_VALUE : isRamp ? colourOf(values[row]) : palette[values[row]],
    );
    const key = isRamp ? { ramp: DOT_RAMP, ends: ends.map(([name]) => name) } : { classes };
    this.#show({ dots: { title: `Dots: ${title}`, ...key } });
  }

  /** @param {Partial<Record<"height" | "tint" | "dots", Key | null>> & Pick<Key, "ramp">} changed */
  #show(changed) {
    const { height, tint, dots, ramp } = Object.assign(this.#keys, changed);
    // Under a tint, the colours no longer say how high the land is.
    const ofHeight = tint || !height?.ends ? height?.title && { title: height.title } : { ...height, ramp };
    showLegend([dots, ofHeight || null, tint].filter((key) => key !== null));
    this.stage.measure();
  }
}
