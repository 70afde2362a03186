// Connect the streamgraph of topics: a click chooses a period, a drag chooses a range, and a band and its hill light
// each other.
import { byId } from "../dom.js";
import { readView, setKeys, watchView } from "../url-state.js";
import { onDragAlong, placeAlong } from "./drag.js";

/** @typedef {{topic: number, name: string, volumes: number[]}} Band From components/timeline.py. */

/**
 * @param {import("./player.js").Player} player
 * @param {import("../selection/spotlight.js").Spotlight | undefined} spotlight
 */
export function connectStreamgraph(player, spotlight) {
  const [strip, marker, readout, { periods }] = [byId("periods"), byId("period-marker"), byId("readout"), player];

  /** @type {(first: number, last: number) => void} */
  function mark(first, last) {
    marker.hidden = first < 0 || last < first;
    marker.style.left = `${(100 * first) / periods.length}%`;
    marker.style.width = `${(100 * (last - first + 1)) / periods.length}%`;
  }

  function follow() {
    const [from, to, { current }] = [readView().get("from"), readView().get("to"), player];
    const first = periods.findIndex(({ end }) => end >= (from ?? ""));
    const last = periods.findLastIndex(({ start }) => !to || start <= to);
    if (current) mark(current.first, current.last);
    else mark(from || to ? first : -1, last);
  }
  watchView(follow);

  /** @type {(one: number, other: number) => [number, number]} */
  const span = (one, other) => [Math.round(Math.min(one, other)), Math.round(Math.max(one, other))];
  onDragAlong(
    strip,
    periods.length,
    (start, now) => mark(...span(start, now)),
    (start, end) => {
      const [first, last] = span(start, end).map((place) => periods[place]);
      player.pause();
      if (first === last) player.choose(first === player.current ? undefined : first);
      else setKeys({ period: "", from: first.start, to: last.end });
      follow();
    },
  );

  strip.addEventListener("pointermove", (event) => {
    const band = bands(strip).find(({ shape }) => shape === event.target);
    const period = periods[Math.round(placeAlong(strip, periods.length, event))];
    const count = band?.volumes[period.last] ?? 0;
    readout.textContent = band ? `${band.name}: ${count.toLocaleString("en")} document${count === 1 ? "" : "s"}` : "";
    readout.style.setProperty("--place", `${(100 * (period.last + 0.5)) / periods.length}%`);
    spotlight?.lightRegion(band && spotlight.scene().division.find(String(band.topic)));
  });
  strip.addEventListener("pointerleave", () => {
    readout.textContent = "";
    spotlight?.off();
  });
  spotlight?.watch(() => {
    const { region } = spotlight;
    const keys = [region?.key, region?.parent?.key];
    for (const { shape, topic } of bands(strip)) shape.classList.toggle("lit", keys.includes(String(topic)));
  });
}

/**
 * Return each topic's band with its SVG shape. Plotly draws one shape for each filled trace, in the traces' order.
 * @param {HTMLElement} strip
 */
function bands(strip) {
  /** @type {{data?: {fill?: string, meta?: Band}[]} & Element | null} */
  const plot = strip.querySelector(".js-plotly-plot");
  const shapes = strip.querySelectorAll(".js-fill");
  const filled = plot?.data?.filter(({ fill }) => fill) ?? [];
  return filled.flatMap(({ meta }, index) => (meta && shapes[index] ? [{ ...meta, shape: shapes[index] }] : []));
}
