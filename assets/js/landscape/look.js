// The settings of a view, as numbers and names. pipeline/query/settings.py declares them.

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
