// The settings of a view, as numbers and names. pipeline/query/settings.py declares them.
import { clamp } from "./maths.js";

/**
 * @param {URLSearchParams} view
 * @param {Record<string, string>} defaults
 */
export function lookOf(view, defaults) {
  const text = (/** @type {string} */ key) => view.get(key) ?? defaults[key];
  return {
    dots: text("dots"),
    land: text("land"),
    terrain: text("terrain"),
    hasBorders: text("borders") === "on",
    hasSpider: text("spider") === "on",
    plantsSeeds: text("regions") === "seeds" && text("view") !== "galaxy",
    scale: text("scale"),
    torch: text("torch"),
    labelsSelect: text("labels") === "on",
    height: Number(text("height")),
    smoothing: Number(text("smoothing")),
    brightness: Number(text("brightness")),
    opacity: Number(text("opacity")),
    brush: Number(text("brush")),
    morphMs: 1000 * Number(text("morph")),
  };
}

/** @typedef {ReturnType<typeof lookOf>} Look */

/** @type {(scene: import("./scene.js").Scene, look: Look) => "change" | "average" | null} */
export const tintOf = ({ tintKey }, { land }) => (tintKey ? (land === "change" ? "change" : "average") : null);

/** @type {(dots: number, zoom: number) => number} From 0 to 1. With fewer dots on the screen, each can be stronger. */
export const roomFor = (dots, zoom) => clamp(Math.log10((30_000 * zoom ** 2) / (dots + 1)) / 2.5, 0, 1);
