// Step and play through the periods, and show the current one on the timeline.
import { readView, setKeys, watchView } from "./address.js";
import { byId, onActions, setProps } from "./dom.js";

/** @import {Landscape} from "./landscape/landscape.js" */
/** @import {Period} from "./types.js" */

const REST_MS = 600; // on each period, to read its labels

/**
 * @param {Period[]} periods
 * @param {Landscape} landscape
 */
export function connectPlayer(periods, landscape) {
  const current = () => periods.find(({ key }) => key === readView().get("period"));

  /** @param {1 | -1} direction Periods with no documents are passed over. */
  function neighbour(direction) {
    const ahead = direction > 0 ? periods : periods.toReversed();
    const from = current();
    return ahead.slice(from ? ahead.indexOf(from) + 1 : 0).find((period) => landscape.hasDocuments(period));
  }

  /** @type {object | null} Stands for one run, so that a stopped run cannot be woken by the next. */
  let playing = null;

  /** @param {object | null} run */
  function setPlaying(run) {
    playing = run;
    const [symbol, label] = byId("play").children;
    symbol.className = `icon icon-${run ? "pause" : "play"}`;
    label.textContent = run ? "Pause" : "Play";
  }

  async function play() {
    const run = {};
    setPlaying(run);
    await landscape.ready;
    let period = neighbour(1) ?? periods.find((first) => landscape.hasDocuments(first));
    for (let replace = false; period && playing === run; replace = true) {
      setKeys({ period: period.key }, { replace });
      const following = neighbour(1);
      if (following) landscape.prepare(following);
      await landscape.settled();
      if (following) await new Promise((resolve) => setTimeout(resolve, REST_MS));
      period = current() && neighbour(1);
    }
    if (playing === run) setPlaying(null);
  }

  /** @param {Period | undefined} period */
  function choose(period) {
    setPlaying(null);
    setKeys({ period: period?.key ?? "" });
  }

  /** @param {1 | -1} direction */
  async function step(direction) {
    await landscape.ready;
    choose(neighbour(direction) ?? current());
  }

  onActions({ play: () => (playing ? setPlaying(null) : play()), previous: () => step(-1), next: () => step(1) });
  addEventListener("viewpopped", () => setPlaying(null));
  byId("period").addEventListener("change", () => setPlaying(null));

  const strip = byId("periods");
  strip.addEventListener("pointerdown", ({ clientX, button }) => {
    const { left, width } = strip.getBoundingClientRect();
    const period = periods[Math.floor(((clientX - left) / width) * periods.length)];
    if (button === 0) choose(period === current() ? undefined : period);
  });

  watchView(() => {
    const period = current();
    const marker = byId("period-marker");
    marker.hidden = !period;
    if (period) {
      marker.style.left = `${(100 * period.first) / periods.length}%`;
      marker.style.width = `${(100 * (period.last - period.first + 1)) / periods.length}%`;
    }
    setProps("period", { value: readView().get("period") ?? "" });
  });
}
