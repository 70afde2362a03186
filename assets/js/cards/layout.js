// Compute where glyphs, open cards and group frames lie on the screen.
import { clamp } from "../maths.js";
import { keepOut, makeRoom, MARGIN } from "./displacement.js";
import { GLYPH, sizeAt } from "./levels.js";

/** @import {Box} from "../boxes.js" */
/** @import {Board, Group} from "./board.js" */
/** @import {Card} from "./open-cards.js" */

/** A group's name and tabs stand above its documents. */
const HEADER_HEIGHT = 52;
const FOOTER_HEIGHT = 88; // of the screen, where the view's switches and the cards' toolbar lie
const [CLOSED_SIZE, MIN_SIZE] = [
  [190, 28],
  [236, 70],
];

/**
 * @typedef {object} CardsLayout
 * @property {Uint32Array} rows
 * @property {Float32Array} points x and y of each row's glyph; NaN inside a group that does not show it.
 * @property {Map<Card, Box>} cards
 * @property {Map<Group, Box>} frames
 * @property {number[][]} labelPixels Where each of the given spots has moved to.
 */

/**
 * @param {Uint32Array} rows
 * @param {Board} board
 * @param {Card[]} open
 * @param {number[][]} spots Other places on the map that must move along, such as those of labels.
 * @param {import("../landscape/camera.js").Camera} camera
 * @param {Box[]} controls The controls that lie over the map. Glyphs are moved out from under them.
 * @returns {CardsLayout}
 */
export function layOutCards(rows, board, open, spots, camera, controls) {
  const covering = board.groups.filter(({ closed, tab }) => closed || tab !== "documents");
  const hiddenRows = new Set(covering.flatMap((group) => board.members(group)));
  const hiddenGroups = new Set(covering.flatMap((group) => board.withDescendants(group).slice(1)));
  const groups = board.groups.filter((group) => !hiddenGroups.has(group));
  const corners = groups.flatMap(({ box }) => [box.slice(0, 2), box.slice(2)]);
  const places = [...Array.from(rows, (row) => board.placeOf(row)), ...corners, ...spots];
  const points = new Float32Array(2 * places.length);
  places.forEach(([x, y], point) => points.set(camera.project([x, y, 0]).slice(0, 2), 2 * point));
  const isCorner = (/** @type {number} */ point) => point >= rows.length && point < rows.length + corners.length;
  keepOut(points, controls, (point) => !isCorner(point), [camera.screen.width / 2, camera.screen.height / 2]);

  const drawn = open.filter(({ row }) => !hiddenRows.has(row) && rows.includes(row));
  const room = { width: camera.screen.width, height: camera.screen.height - FOOTER_HEIGHT };
  const cardBoxes = drawn.map(({ row, drawnLevel, size }) => {
    const point = rows.indexOf(row);
    return { point, box: boxAround(points.subarray(2 * point), sizeAt(drawnLevel, size), room) };
  });
  const placed = makeRoom(points, cardBoxes, room, groups.length ? HEADER_HEIGHT : 0);
  const cards = new Map(placed.map((box, index) => [drawn[index], box]));

  /** @type {Map<Group, Box>} */
  const frames = new Map();
  const pointOf = new Map(groups.length ? Array.from(rows, (row, point) => [row, point]) : []);
  for (const group of groups.toReversed()) {
    const first = rows.length + 2 * groups.indexOf(group);
    const own = board.members(group).flatMap((row) => (hiddenRows.has(row) ? [] : (pointOf.get(row) ?? [])));
    const held = [first, first + 1, ...own].map((point) => ({
      left: points[2 * point],
      top: points[2 * point + 1],
      width: 0,
      height: 0,
    }));
    const inner = [...cards].filter(([{ row }]) => group.rows.includes(row)).map(([, box]) => box);
    const nested = [...frames].filter(([{ parent }]) => parent === group.id).map(([, box]) => box);
    frames.set(group, frameAround([...held, ...inner, ...nested], group));
  }
  const grouped = new Set([...board.groups.flatMap((group) => group.rows), ...drawn.map(({ row }) => row)]);
  if (frames.size)
    keepOut(
      points,
      [...frames.values(), ...cards.values()],
      (point) => point < rows.length && !grouped.has(rows[point]),
    );

  rows.forEach((row, point) => hiddenRows.has(row) && points.fill(NaN, 2 * point, 2 * point + 2));
  const labelPixels = spots.map((_, spot) => [
    ...points.subarray(2 * (rows.length + corners.length + spot)).slice(0, 2),
  ]);
  return { rows, points, cards, frames: new Map([...frames].reverse()), labelPixels };
}

/**
 * Return a card's box relative to its point, shifted to stay on the screen if possible.
 * @type {(at: ArrayLike<number>, size: number[], screen: {width: number, height: number}) => Box}
 */
function boxAround(at, [width, height], screen) {
  const [left, top] = [
    [at[0], width, screen.width, GLYPH[0]],
    [at[1], height, screen.height, GLYPH[1]],
  ].map(([along, length, room, least]) =>
    clamp(clamp(-length / 2, MARGIN - along, room - MARGIN - length - along), least / 2 - length, -least / 2),
  );
  return { left, top, width, height };
}

/**
 * Return the box of a group's frame, given the boxes of its contents.
 * @type {(boxes: Box[], group: Group) => Box}
 */
function frameAround(boxes, { closed, tab }) {
  const [left, top] = [
    Math.min(...boxes.map((box) => box.left)) - MARGIN,
    Math.min(...boxes.map((box) => box.top)) - MARGIN - HEADER_HEIGHT,
  ];
  const right = Math.max(...boxes.map((box) => box.left + box.width)) + MARGIN;
  const bottom = Math.max(...boxes.map((box) => box.top + box.height)) + MARGIN;
  const least = [MIN_SIZE[0], tab === "documents" ? MIN_SIZE[1] : 2.5 * MIN_SIZE[1]];
  const [width, height] = closed ? CLOSED_SIZE : [Math.max(least[0], right - left), Math.max(least[1], bottom - top)];
  return { left, top, width, height };
}
