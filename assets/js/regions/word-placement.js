// Place each region's words inside its border, for the texture that is draped on the land.

/**
 * @typedef {{text: string, column: number, line: number, width: number, height: number}} Placed Measured in grid cells.
 */

const [MIN_SIZE, MAX_SIZE] = [3, 9];

/**
 * @param {number[]} cells The region's cells that are on land.
 * @param {number} size The grid's side, in cells.
 * @param {{text: string, aspect: number}[]} words The most important first. `aspect` is width over height.
 * @returns {Placed[]}
 */
export function placeWords(cells, size, words) {
  const free = new Set(cells);
  const [columns, lines] = [cells.map((cell) => cell % size), cells.map((cell) => Math.floor(cell / size))];
  const [middleX, middleY] = [columns, lines].map((all) => all.reduce((sum, value) => sum + value, 0) / all.length);
  const distance = (/** @type {number} */ at) => Math.hypot(columns[at] - middleX, lines[at] - middleY);
  const outward = [...cells.keys()].sort((one, other) => distance(one) - distance(other));

  /** @type {(box: Omit<Placed, "text">, test: (cell: number) => boolean) => boolean} */
  function everyCell({ column, line, width, height }, test) {
    for (let y = line; y < line + height; y++)
      for (let x = column; x < column + width; x++) if (x >= size || !test(y * size + x)) return false;
    return true;
  }

  const placed = [];
  for (const [rank, { text, aspect }] of words.entries()) {
    const wanted = Math.round(Math.max(MIN_SIZE, Math.min(MAX_SIZE, Math.sqrt(cells.length) / 4) / (1 + rank / 5)));
    for (let height = wanted; height >= MIN_SIZE; height--) {
      const width = Math.ceil(aspect * height);
      const boxAt = (/** @type {number} */ at) => ({
        column: columns[at] - (width >> 1),
        line: lines[at] - (height >> 1),
        width,
        height,
      });
      const spot = outward.find((at) => everyCell(boxAt(at), (cell) => free.has(cell)));
      if (spot === undefined) continue;
      everyCell(boxAt(spot), (cell) => free.delete(cell));
      placed.push({ text, ...boxAt(spot) });
      break;
    }
  }
  return placed;
}
