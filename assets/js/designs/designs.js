// Define the map's colour designs. A design gives the sea a colour, and the land a colour or a texture at each height.
import { blend, fromHex } from "../colour.js";
import { clamp } from "../maths.js";

/**
 * @typedef {{height: number, colour: string, texture?: string}} Band Its height is 0 at the shore, 1 at the summit.
 * @typedef {{name: string, sea: string, bands: Band[]}} Design As in server/saved/designs.py.
 */

export const MAX_BANDS = 8;
const RAMP_STEPS = 256;
const TILE_SIZE = 256;
const HEIGHTS = [0, 0.05, 0.15, 0.4, 0.58, 0.74, 0.86];

/** @type {(name: string, sea: string, colours: string) => Design} */
const builtIn = (name, sea, colours) => ({
  name,
  sea,
  bands: colours.split(" ").map((colour, band) => ({ height: HEIGHTS[band], colour })),
});

/** @type {Record<string, Design>} Shore, sand, meadow, grass, heath, rock and snow. */
export const DESIGNS = {
  island: builtIn("Island", "#9dc3d6", "#f5edd2 #e9e3ba #c6d8a2 #98bd88 #cdc595 #b5a391 #fcfcfa"),
  earthy: builtIn("Earthy", "#b3c6c2", "#f6ecd6 #efdfbd #e3c896 #d1a26e #b87b55 #94644f #f0e4d6"),
  greeny: builtIn("Greeny", "#a5cfcc", "#f1f5dc #e2eec2 #c2e0a0 #8cc583 #5aa673 #3f8668 #d9efd5"),
  heat: builtIn("Heat map", "#b9d3df", "#fffaea #fff4d4 #fee9b2 #fdcf85 #f9ad62 #f08a4b #dc613a"),
};

/**
 * Return a colour ramp. Each step has red, green, blue, and its position among the bands, all from 0 to 1.
 * @param {Band[]} bands From low to high.
 */
export function rampOf(bands) {
  const stops = bands.map(({ colour }, band) => [...fromHex(colour), band / (MAX_BANDS - 1)]);
  return Array.from({ length: RAMP_STEPS }, (_, step) => {
    const height = step / (RAMP_STEPS - 1);
    const below = Math.max(
      0,
      bands.findLastIndex((band) => band.height <= height),
    );
    const above = Math.min(below + 1, bands.length - 1);
    const share = clamp((height - bands[below].height) / (bands[above].height - bands[below].height || 1), 0, 1);
    return blend(stops[below], stops[above], share * share * (3 - 2 * share));
  });
}

/**
 * Return RGBA pixels of one square tile a band, stacked vertically, or null if no band has a texture.
 * @param {Band[]} bands
 */
export async function tilesOf(bands) {
  if (!bands.some(({ texture }) => texture)) return null;
  const sheet = blankSheet(MAX_BANDS);
  for (const [band, { colour, texture }] of bands.entries()) {
    sheet.fillStyle = colour;
    sheet.fillRect(0, band * TILE_SIZE, TILE_SIZE, TILE_SIZE);
    if (!texture) continue;
    const image = Object.assign(new Image(), { src: texture });
    await image.decode();
    sheet.drawImage(image, 0, band * TILE_SIZE, TILE_SIZE, TILE_SIZE);
  }
  return new Uint8Array(sheet.getImageData(0, 0, TILE_SIZE, MAX_BANDS * TILE_SIZE).data.buffer);
}

/**
 * Turn an image file into a band's texture, with its average colour for the legend.
 * @param {File} file
 */
export async function textureFrom(file) {
  const picture = await createImageBitmap(file).catch(() => null);
  if (!picture) throw new Error(`${file.name} is not a picture that this browser can read.`);
  const sheet = blankSheet(1);
  sheet.drawImage(picture, 0, 0, TILE_SIZE, TILE_SIZE);
  const totals = [0, 0, 0, 0];
  sheet.getImageData(0, 0, TILE_SIZE, TILE_SIZE).data.forEach((byte, index) => (totals[index % 4] += byte));
  const parts = totals.slice(0, 3).map((total) =>
    Math.round(total / TILE_SIZE ** 2)
      .toString(16)
      .padStart(2, "0"),
  );
  return { texture: sheet.canvas.toDataURL("image/jpeg", 0.8), colour: `#${parts.join("")}` };
}

/** @param {number} tiles */
function blankSheet(tiles) {
  const canvas = Object.assign(document.createElement("canvas"), { width: TILE_SIZE, height: tiles * TILE_SIZE });
  const sheet = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  sheet.fillStyle = "#fff";
  sheet.fillRect(0, 0, canvas.width, canvas.height);
  return sheet;
}
