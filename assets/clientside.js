// The functions that Dash's clientside callbacks name. Each loads its module when it is first needed.
window.dash_clientside = {
  ...window.dash_clientside,
  textonic: {
    /** @param {import("./js/types.js").Setup} setup */
    explore: async (setup) => (await import("./js/explore.js")).startExploring(setup),
    /** @param {number} limit */
    upload: async (limit) => (await import("./js/upload.js")).startDropZone(limit),
    /** @param {import("./js/cloud/figure.js").Word[] | undefined} words */
    cloudFigure: async (words) => (await import("./js/cloud/figure.js")).cloudFigure(words ?? []),
    /** @param {{points: {customdata: string}[]} | null} click */
    cloudClick: async (click) => (await import("./js/cloud/search.js")).searchForClicked(click),
    /** @param {string} path */
    goTo: (path) => (path === decodeURI(location.pathname) ? location.reload() : location.assign(path)),
  },
};
