// Play the timeline from its start, and record it as a video.
import { create } from "../dom.js";
import { notice } from "../share.js";
import { readView, setKeys } from "../url-state.js";
import { blankCanvas, drawScreenshot } from "./screenshot.js";

// PowerPoint plays the first, but not every browser can write it.
const FORMATS = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];
const FRAMES_PER_SECOND = 30;
const BITS_PER_SECOND = 8e6;
const STILL_MS = 1000; // at each end

/**
 * @param {import("../landscape/landscape.js").Landscape} landscape
 * @param {import("../landscape/stage.js").Stage} stage
 * @param {import("../time/player.js").Player} player
 */
export async function recordMorph(landscape, stage, player) {
  const mimeType = FORMATS.find((format) => window.MediaRecorder?.isTypeSupported(format));
  if (!mimeType) throw new Error("This browser cannot record video.");
  const period = readView().get("period") ?? "";
  let isStopped = false;
  const stop = create("button", { className: "btn btn-sm btn-primary" }, "Stop and save");
  stop.onclick = () => {
    isStopped = true;
    player.pause();
  };
  notice(["Recording. Keep this tab in view.", stop], true);

  setKeys({ period: player.first?.key ?? "" });
  await landscape.settled();
  const canvas = blankCanvas(stage.renderer.isSoftware ? 1 : 1.5);
  stage.captureStill(1, () => drawScreenshot(canvas)); // or the video would open on a blank
  const recorder = new MediaRecorder(canvas.captureStream(FRAMES_PER_SECOND), {
    mimeType,
    videoBitsPerSecond: BITS_PER_SECOND,
  });
  /** @type {Promise<Blob>} */
  const recorded = new Promise((resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)));
  const still = () => new Promise((resolve) => setTimeout(resolve, STILL_MS));

  stage.captureFrames(() => drawScreenshot(canvas));
  recorder.start();
  await still();
  if (!isStopped) await player.play(true);
  await still();
  stage.captureFrames(null);
  recorder.stop();
  setKeys({ period }, { replace: true });
  return { file: await recorded, extension: mimeType.includes("mp4") ? "mp4" : "webm" };
}
