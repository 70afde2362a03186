// Connect the handle under the streamgraph. Dragging it freezes the land at any moment between two periods.
import { byId } from "../dom.js";
import { watchView } from "../url-state.js";
import { onDragAlong } from "./drag.js";

/**
 * @param {import("./player.js").Player} player
 * @param {import("../landscape/landscape.js").Landscape} landscape
 */
export function connectScrubber(player, landscape) {
  const [track, { periods }] = [byId("scrubber"), player];
  const moveHandle = (/** @type {number} */ place) =>
    track.style.setProperty("--place", `${(100 * (place + 0.5)) / periods.length}%`);

  function follow() {
    const { current } = player;
    moveHandle(current?.last ?? -0.5);
    track.ariaValueNow = String((current?.last ?? -1) + 1);
    track.ariaValueText = current?.name ?? "All time";
  }
  watchView(follow);

  onDragAlong(
    track,
    periods.length,
    (_, place) => {
      player.pause();
      moveHandle(place);
      landscape.hold(periods[Math.floor(place)], periods[Math.ceil(place)], place % 1);
    },
    (_, place) => {
      player.choose(periods[Math.round(place)]);
      landscape.release();
      follow();
    },
  );
  track.addEventListener("keydown", (event) => {
    if (event.key === "ArrowLeft" || event.key === "ArrowRight") player.step(event.key === "ArrowLeft" ? -1 : 1);
    else if (event.key === "Home" || event.key === "End") player.choose(periods.at(event.key === "End" ? -1 : 0));
    else return;
    event.preventDefault();
  });
}
