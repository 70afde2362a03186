// Connect the Export menu: make or fetch each kind of file, and save it.
import { request } from "../api.js";
import { create, onActions, showFailure } from "../dom.js";
import { notice } from "../share.js";
import { readView } from "../url-state.js";
import { blankCanvas, drawScreenshot } from "./screenshot.js";
import { recordMorph } from "./video.js";

const RESOLUTION = 2;
const REVOKE_AFTER_MS = 60_000; // for the browser to finish saving

/** @typedef {{file: Blob, extension: string}} ExportFile */

/**
 * @param {import("../types.js").Setup} setup
 * @param {import("../landscape/landscape.js").Landscape} landscape
 * @param {import("../time/player.js").Player | null} player
 * @param {boolean} wantsBriefing Whether the page was opened in order to make one.
 */
export function connectDownloads({ api, name }, landscape, player, wantsBriefing) {
  async function stage() {
    const parts = await landscape.ready;
    if (!parts) throw new Error("The landscape is not on show, so there is no picture of it.");
    await landscape.settled();
    return parts.stage;
  }

  /** @returns {Promise<ExportFile>} */
  async function picture() {
    const canvas = blankCanvas(RESOLUTION);
    (await stage()).captureStill(RESOLUTION, () => drawScreenshot(canvas));
    return {
      file: await new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob()))),
      extension: "png",
    };
  }

  /** @type {(file: string, body?: Blob) => Promise<ExportFile>} */
  async function fromServer(file, body) {
    return { file: await (await request(`${api}/${file}?${readView()}`, body)).blob(), extension: file.split(".")[1] };
  }

  let isWorking = false;
  /**
   * Wrap a function that makes a file into a click handler that saves the file, one at a time.
   * @param {() => Promise<ExportFile>} make
   */
  const saving = (make) => async () => {
    if (isWorking) return;
    isWorking = true;
    notice(["Preparing the file…"], true);
    try {
      const { file, extension } = await make();
      const download = `${[name, readView().get("period")].filter(Boolean).join("-")}.${extension}`;
      const link = create("a", { href: URL.createObjectURL(file), download });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_AFTER_MS);
    } catch (error) {
      showFailure(error);
    }
    notice([]);
    isWorking = false;
  };

  const briefing = saving(async () => fromServer("briefing.pptx", (await picture()).file));
  onActions({
    briefing,
    png: saving(picture),
    csv: saving(() => fromServer("documents.csv")),
    xlsx: saving(() => fromServer("documents.xlsx")),
    ...(player && { video: saving(async () => recordMorph(landscape, await stage(), player)) }),
  });
  if (wantsBriefing) briefing();
}
