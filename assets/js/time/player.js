// Step and play through the periods.
import { readView, setKeys } from "../address.js";
import { byId, onActions } from "../dom.js";

/** @import {Landscape} from "../landscape/landscape.js" */
/** @import {Period} from "../types.js" */

const LEAST_STAY_MS = 1400; // on each period, to read its labels, however short the morph

export class Player {
  /** @type {object | null} Stands for one run, so that a stopped run cannot be woken by the next. */
  #run = null;

  /**
   * @param {Period[]} periods
   * @param {Landscape} landscape
   */
  constructor(periods, landscape) {
    this.periods = periods;
    this.landscape = landscape;
    onActions({
      play: () => (this.#run ? this.pause() : this.play()),
      previous: () => this.step(-1),
      next: () => this.step(1),
    });
    addEventListener("viewpopped", () => this.pause());
    byId("period").addEventListener("change", () => this.pause());
  }

  get current() {
    return this.periods.find(({ key }) => key === readView().get("period"));
  }

  get first() {
    return this.periods.find((period) => this.landscape.hasDocuments(period));
  }

  /** @param {boolean} once Whatever the view says about looping. */
  async play(once = false) {
    const run = {};
    this.#setRun(run);
    await this.landscape.ready;
    let period = this.#neighbour(1) ?? this.first;
    for (let replace = false; period && this.#run === run; replace = true) {
      setKeys({ period: period.key }, { replace });
      const following = () => this.#neighbour(1) ?? (readView().has("loop") && !once ? this.first : undefined);
      const next = following();
      if (next) this.landscape.prepare(next);
      const stay = new Promise((resolve) => setTimeout(resolve, next ? LEAST_STAY_MS : 0));
      await Promise.all([this.landscape.settled(), stay]);
      period = this.current && following();
    }
    if (this.#run === run) this.pause();
  }

  pause() {
    this.#setRun(null);
  }

  /** @param {Period | undefined} period It takes the place of a range. */
  choose(period) {
    this.pause();
    setKeys({ period: period?.key ?? "", from: "", to: "" });
  }

  /** @param {1 | -1} direction */
  async step(direction) {
    this.pause();
    await this.landscape.ready;
    setKeys({ period: (this.#neighbour(direction) ?? this.current)?.key ?? "" });
  }

  /** @param {1 | -1} direction Periods with no documents are passed over. */
  #neighbour(direction) {
    const ahead = direction > 0 ? this.periods : this.periods.toReversed();
    const from = this.current;
    return ahead.slice(from ? ahead.indexOf(from) + 1 : 0).find((period) => this.landscape.hasDocuments(period));
  }

  /** @param {object | null} run */
  #setRun(run) {
    this.#run = run;
    const [symbol, label] = byId("play").children;
    symbol.className = `icon icon-${run ? "pause" : "play"}`;
    label.textContent = run ? "Pause" : "Play";
  }
}
