// Register the functions that Dash's clientside callbacks name. Each loads its module when it is first needed.
// The Explore page has many modules, so they start loading now, while Dash is still fetching the page.
if (/^\/c\/[^/]+$/.test(location.pathname)) import("./js/explore.js");

window.dash_clientside = {
  ...window.dash_clientside,
  textonic: {
    /** @param {import("./js/types.js").Setup} setup */
    explore: async (setup) => (await import("./js/explore.js")).startExploring(setup),
    /** @param {import("./js/types.js").Setup} setup */
    changes: async (setup) => (await import("./js/page.js")).startPage(setup),
    /** @param {import("./js/types.js").Setup} setup */
    overview: async (setup) => (await import("./js/overview.js")).startOverview(setup),
    /** @param {import("./js/types.js").Setup} setup */
    topics: async (setup) => (await import("./js/topics/page.js")).startTopics(setup),
    /** @param {{asked: number, state: "ready" | "over" | "failed"}} sent */
    showRound: async (sent) => (await import("./js/topics/teaching.js")).showRound(sent),
    /** @param {boolean} isOpen */
    leaveRound: async (isOpen) => (await import("./js/topics/teaching.js")).leaveRound(isOpen),
    /** @param {{api: string}} saved */
    corrected: async (saved) => (await import("./js/topics/correction.js")).showCorrected(saved),
    /** @param {object} layers */
    canvas: async (layers) => (await import("./js/landscape/canvas.js")).canvasFor(layers),
    /** @param {number} limit */
    upload: async (limit) => (await import("./js/upload.js")).startDropZone(limit),
    /** @param {...(import("./js/cloud/figure.js").Word[] | undefined)} words The previewed words, then the view's. */
    cloudFigure: async (...words) => (await import("./js/cloud/figure.js")).cloudFigure(words[0] ?? words[1] ?? []),
    reload: () => location.reload(),
    /** @param {string} path */
    goTo: (path) => (path === decodeURI(location.pathname) ? location.reload() : location.assign(path)),
  },
};
