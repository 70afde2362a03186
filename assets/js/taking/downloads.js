// The Export menu.
import { readView } from "../address.js";
import { create, onActions, showFailure } from "../dom.js";
import { request } from "../server.js";
import { notice } from "../share.js";
import { blankPicture, copyStage } from "./picture.js";
import { recordMorph } from "./video.js";

const SHARPNESS = 2;
const KEPT_MS = 60_000; // for the browser to finish saving

/** @typedef {{file: Blob, ending: string}} Made */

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

  /** @returns {Promise<Made>} */
  async function picture() {
    const canvas = blankPicture(SHARPNESS);
    (await stage()).photograph(SHARPNESS, () => copyStage(canvas));
    return {
      file: await new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob()))),
      ending: "png",
    };
  }

  /** @type {(file: string, body?: Blob) => Promise<Made>} */
  async function fromServer(file, body) {
    return { file: await (await request(`${api}/${file}?${readView()}`, body)).blob(), ending: file.split(".")[1] };
  }

  let isWorking = false;
  /** @param {() => Promise<Made>} make */
  const saving = (make) => async () => {
    if (isWorking) return;
    isWorking = true;
    notice(["Preparing the file…"], true);
    try {
      const { file, ending } = await make();
      const download = `${[name, readView().get("period")].filter(Boolean).join("-")}.${ending}`;
      const link = create("a", { href: URL.createObjectURL(file), download });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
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
