// Test rectangles on the screen for overlap and containment.

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

/**
 * @param {Box} one
 * @param {Box} other
 * @param {number} gap The least distance that counts as apart.
 */
export function overlap(one, other, gap = 0) {
  return (
    one.left < other.left + other.width + gap &&
    other.left < one.left + one.width + gap &&
    one.top < other.top + other.height + gap &&
    other.top < one.top + one.height + gap
  );
}

/**
 * @param {Box} box
 * @param {{width: number, height: number}} area
 */
export function fitsIn(box, area) {
  return box.left >= 0 && box.top >= 0 && box.left + box.width <= area.width && box.top + box.height <= area.height;
}
