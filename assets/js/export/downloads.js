// Connect the Export menu: make or fetch each kind of file, and save it.
import { request } from "../api.js";
import { create, onActions, showFailure } from "../dom.js";
import { notice } from "../share.js";
import { readView } from "../url-state.js";
import { followExport } from "./jobs.js";
import { blankCanvas, drawScreenshot } from "./screenshot.js";
import { recordMorph } from "./video.js";

const RESOLUTION = 2;
const LEAVE_AFTER_MS = 1000; // for the browser to start saving
const REVOKE_AFTER_MS = 60_000; // for the browser to finish saving

/** @typedef {{file: Blob | string, extension: string}} ExportFile A large one is an address, for the browser to fetch. */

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

  /** @returns {Promise<{file: Blob, extension: string}>} */
  async function picture() {
    const canvas = blankCanvas(RESOLUTION);
    (await stage()).captureStill(RESOLUTION, () => drawScreenshot(canvas));
    return {
      file: await new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob()))),
      extension: "png",
    };
  }

  /** @type {(extension: string, body?: Blob) => Promise<ExportFile | null>} */
  async function fromServer(extension, body) {
    const response = await request(`${api}/exports/${extension}?${readView()}`, body ?? "");
    if (response.status !== 202) return { file: await response.blob(), extension };
    const job = await response.json();
    const address = `${api}/exports/${job.id}`;
    return (await followExport(address, job)) ? { file: `${address}/file`, extension } : null;
  }

  /** The browser saves it as it comes. It would not explain a refusal, so the server is asked first. */
  async function csv() {
    const { body, url } = await request(`${api}/documents.csv?${readView()}`);
    await body?.cancel();
    return { file: url, extension: "csv" };
  }

  /** @param {ExportFile} made */
  function save({ file, extension }) {
    const download = `${[name, readView().get("period")].filter(Boolean).join("-")}.${extension}`;
    const href = file instanceof Blob ? URL.createObjectURL(file) : file;
    create("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
  }

  let isWorking = false;
  /**
   * Wrap a function that makes a file into a click handler that saves the file, one at a time, and says whether it did.
   * @param {() => Promise<ExportFile | null>} make It gives null if it was cancelled.
   */
  const saving = (make) => async () => {
    if (isWorking) return false;
    isWorking = true;
    notice(["Preparing the file…"], true);
    let made = null;
    try {
      made = await make();
      if (made) save(made);
    } catch (error) {
      showFailure(error);
    }
    notice([]);
    isWorking = false;
    return made !== null;
  };

  const briefing = saving(async () => fromServer("pptx", (await picture()).file));
  onActions({
    briefing,
    png: saving(picture),
    csv: saving(csv),
    xlsx: saving(() => fromServer("xlsx")),
    ...(player && { video: saving(async () => recordMorph(landscape, await stage(), player)) }),
  });
  if (wantsBriefing) returnAfter(briefing);
}

/**
 * Save a file that another of our pages asked for, and go back there, unless the user has begun to explore meanwhile.
 * @param {() => Promise<boolean>} saveFile
 */
async function returnAfter(saveFile) {
  const opened = location.href;
  if (!(await saveFile()) || !document.referrer.startsWith(`${location.origin}/`)) return;
  setTimeout(() => location.href === opened && history.back(), LEAVE_AFTER_MS);
}
