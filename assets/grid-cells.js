// Draw the cells of the Overview's table of topics. components/overview/topic_table.py says what each holds.
(() => {
  /** @type {(tag: string, properties?: object, ...children: unknown[]) => unknown} */
  const element = (...given) => window.React.createElement(...given);
  /** @type {(className: string, ...shapes: unknown[]) => unknown} A picture that is 100 wide and 20 high. */
  const picture = (className, ...shapes) =>
    element("svg", { className, viewBox: "0 0 100 20", preserveAspectRatio: "none", "aria-hidden": true }, ...shapes);

  /** @param {number} share */
  const bar = (share) =>
    picture(
      "share",
      element("rect", { y: 7, height: 6, width: 100 }),
      element("rect", { y: 7, height: 6, width: 100 * share }),
    );

  /** @param {number[]} ends The low end, the estimate and the high end, each from -1 to 1. */
  function interval(ends) {
    const [low, middle, high] = ends.map((end) => 50 + 49 * end);
    return picture(
      middle < 50 ? "interval costs" : "interval gains",
      element("rect", { x: Math.min(50, middle), y: 4, height: 12, width: Math.abs(middle - 50) }),
      element("path", { d: "M50 0V20", className: "zero" }),
      element("path", { d: `M${low} 7v6m0 -3H${high}m0 -3v6` }),
    );
  }

  /** @param {(number | null)[]} shares By period. */
  function sparkline(shares) {
    const known = shares.flatMap((share, period) => (share === null ? [] : [[period, share]]));
    if (known.length < 2) return picture("sparkline");
    const [first, last] = [known[0][0], known[known.length - 1][0]];
    const highest = Math.max(...known.map(([, share]) => share)) || 1;
    const points = known.map(([period, share]) => [
      (100 * (period - first)) / (last - first),
      19 - (18 * share) / highest,
    ]);
    return picture("sparkline", element("polyline", { points: points.join(" ") }));
  }

  /** @param {{data: {cells: Record<string, any>}, colDef: {field: string}}} row */
  function LinkedFigure({ data, colDef }) {
    const cell = data.cells[colDef.field] ?? { text: "–", isFaint: true };
    return element(
      cell.href ? "a" : "span",
      {
        href: cell.href || undefined,
        title: cell.title,
        tabIndex: -1,
        className: cell.isFaint ? "cell faint" : "cell",
      },
      cell.colour && element("span", { className: "swatch", style: { background: cell.colour } }),
      cell.line && sparkline(cell.line),
      element("span", { className: "figure-text" }, cell.text),
      cell.aside && element("small", {}, cell.aside),
      "share" in cell && bar(cell.share),
      cell.interval && interval(cell.interval),
    );
  }

  window.dashAgGridComponentFunctions = { LinkedFigure };
})();
