// Parse a view's display settings into numbers and names. server/links/settings.py declares them.
import { clamp } from "../maths.js";

/**
 * @param {URLSearchParams} view
 * @param {Record<string, string>} defaults
 */
export function settingsOf(view, defaults) {
  const text = (/** @type {string} */ key) => view.get(key) ?? defaults[key];
  return {
    dots: text("dots"),
    land: text("land"),
    terrain: text("terrain"),
    hasBorders: text("borders") === "on",
    hasNeighbourLines: text("spider") === "on",
    picksSeeds: text("regions") === "seeds" && text("view") !== "galaxy",
    scale: text("scale"),
    brushColour: text("torch"),
    labelsSelect: text("labels") === "on",
    height: Number(text("height")),
    smoothing: Number(text("smoothing")),
    brightness: Number(text("brightness")),
    opacity: Number(text("opacity")),
    brush: Number(text("brush")),
    morphMs: 1000 * Number(text("morph")),
  };
}

/** @typedef {ReturnType<typeof settingsOf>} Settings */

/**
 * Return the name of the colour scale that tints a scene's land, or null if it has no tint.
 * @type {(scene: import("./scene.js").Scene, settings: Settings) => "change" | "sentiment" | "average" | null}
 */
export const tintOf = ({ tintLegend }, { land }) =>
  tintLegend ? (land === "change" || land === "sentiment" ? land : "average") : null;

/**
 * Return how sparse the dots on the screen are, from 0 to 1. Sparser dots are drawn larger and more opaque.
 * @type {(dots: number, zoom: number) => number}
 */
export const sparsenessOf = (dots, zoom) => clamp(Math.log10((30_000 * zoom ** 2) / (dots + 1)) / 2.5, 0, 1);
