// The picture that is draped on the land: the regions' words, or a mosaic.
import { readView } from "../address.js";
import { byId } from "../dom.js";
import { CHANNELS, GRID, SEA_LEVEL } from "../landscape/terrain.js";
import { request } from "../server.js";
import { OPENING } from "./division.js";
import { placeWords } from "./words.js";

const SIDE = 2048;
const FONT = "Inter, system-ui, sans-serif";
const LETTER_HEIGHT = 0.86; // of a word's box

export class Drapery {
  /** @type {unknown} What the present drape was made from. */
  #source = null;

  /**
   * @param {import("../types.js").Setup} setup
   * @param {import("../landscape/scenery.js").Scenery} scenery
   * @param {import("../landscape/stage.js").Stage} stage
   */
  constructor(setup, scenery, stage) {
    this.setup = setup;
    this.scenery = scenery;
    this.stage = stage;
  }

  /** @param {import("../landscape/scene.js").Scene} scene */
  async follow({ division }) {
    const { setup, scenery, stage } = this;
    const texture = readView().get("texture") ?? "usual";
    const isMosaic = setup.hasPictures && texture === "usual";
    const source = isMosaic ? setup : texture === "words" && division.grid ? division : null;
    if (source === this.#source) return;
    this.#source = source;
    const words = () => wordDrape(division, scenery.bare(scenery.map.positions, scenery.map.mapped).terrain);
    const texels = source && (isMosaic ? await mosaicDrape(setup.api) : words());
    if (source !== this.#source) return;
    stage.painter.setDrape(texels, isMosaic);
    byId("landscape").dataset.drape = texels ? (isMosaic ? "mosaic" : "words") : "";
    stage.measure();
  }
}

function blank() {
  const canvas = Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
}

/** @param {CanvasRenderingContext2D} pen */
const texelsOf = (pen) => new Uint8Array(pen.getImageData(0, 0, SIDE, SIDE).data.buffer);

/** @param {string} api */
async function mosaicDrape(api) {
  const pen = blank();
  pen.drawImage(await createImageBitmap(await (await request(`${api}/mosaic.webp`)).blob()), 0, 0, SIDE, SIDE);
  return texelsOf(pen);
}

/**
 * @param {import("./division.js").Division} division
 * @param {Float32Array} terrain Of all documents, so that words keep their places through time.
 */
function wordDrape(division, terrain) {
  const [pen, scale] = [blank(), SIDE / GRID];
  const onLand = [...(division.grid?.keys() ?? [])].filter((cell) => terrain[CHANNELS * cell] > SEA_LEVEL);
  Object.assign(pen, { fillStyle: "#17282e", textAlign: "center", textBaseline: "middle" });
  for (const region of division.regions.filter(({ level }) => level === OPENING)) {
    const parts = division.regions.filter(({ parent }) => parent === region);
    const finer = Array.from({ length: 8 }, (_, rank) => parts.flatMap(({ keywords }) => keywords[rank] ?? []));
    pen.font = `600 ${100 * LETTER_HEIGHT}px ${FONT}`;
    const words = [...new Set([...region.keywords, ...finer.flat()])].map((text) => ({
      text,
      aspect: pen.measureText(`${text} `).width / 100,
    }));
    const isWithin = division.within(region);
    const cells = onLand.filter((cell) => isWithin[division.grid?.[cell] ?? 0]);
    for (const { text, column, line, width, height } of placeWords(cells, GRID, words)) {
      pen.font = `600 ${height * scale * LETTER_HEIGHT}px ${FONT}`;
      pen.fillText(text, (column + width / 2) * scale, SIDE - (line + height / 2) * scale);
    }
  }
  return texelsOf(pen);
}
