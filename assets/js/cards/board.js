// Where documents were dragged to, and the groups around them. Everything is in map units, and nothing here draws.

/**
 * @typedef {object} Group As in server/boards.py.
 * @property {number} id
 * @property {number} parent 0 for none.
 * @property {string} name
 * @property {string} note
 * @property {number[]} box Left, bottom, right and top.
 * @property {boolean} closed
 * @property {string} tab
 * @property {number[]} rows Its own documents, without those of the groups within it.
 */

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** @type {(box: number[], spot: number[]) => boolean} */
const holds = ([left, bottom, right, top], [x, y]) => x >= left && x <= right && y >= bottom && y <= top;
/** @type {(outer: number[], inner: number[]) => boolean} */
const surrounds = (outer, inner) => holds(outer, inner.slice(0, 2)) && holds(outer, inner.slice(2));

export class Board {
  /**
   * @param {(row: number) => number[]} homeOf Where the map has a document.
   * @param {{places: number[][], groups: Group[]}} stored
   */
  constructor(homeOf, { places, groups } = { places: [], groups: [] }) {
    this.homeOf = homeOf;
    this.places = new Map(places.map(([row, x, y]) => [row, [x, y]]));
    /** Each comes after its parent. */
    this.groups = structuredClone(groups);
  }

  toJSON() {
    return {
      places: [...this.places].map(([row, spot]) => [row, ...spot.map((along) => Number(along.toFixed(5)))]),
      groups: this.groups,
    };
  }

  /** @param {number} row */
  placeOf(row) {
    return this.places.get(row) ?? this.homeOf(row);
  }

  /** @type {(group: Group) => Group[]} It, and all within it. */
  family(group) {
    return [group, ...this.groups.filter(({ parent }) => parent === group.id).flatMap((child) => this.family(child))];
  }

  /** @param {Group} group */
  members(group) {
    return this.family(group).flatMap(({ rows }) => rows);
  }

  /** @type {(rows: number[], by: number[]) => void} */
  shift(rows, by) {
    for (const row of rows)
      this.places.set(
        row,
        this.placeOf(row).map((along, axis) => along + by[axis]),
      );
  }

  /** @type {(rows: number[], spot: number[], spacing: number) => void} In a sunflower's spiral. */
  gather(rows, [x, y], spacing) {
    rows.forEach((row, index) => {
      const [radius, angle] = [0.6 * spacing * Math.sqrt(index + 0.5), index * GOLDEN_ANGLE];
      this.places.set(row, [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
    });
    this.settle(rows);
  }

  /** @param {number[]} rows They were moved: each now belongs to the innermost group that it lies in. */
  settle(rows) {
    const moved = new Set(rows);
    for (const group of this.groups) group.rows = group.rows.filter((row) => !moved.has(row));
    for (const row of rows)
      this.groups.findLast(({ box, closed }) => !closed && holds(box, this.placeOf(row)))?.rows.push(row);
  }

  /**
   * @param {number[]} box
   * @param {number[]} rows Those on show that were drawn around.
   * @param {string} name
   */
  addGroup(box, rows, name) {
    const id = 1 + Math.max(0, ...this.groups.map((group) => group.id));
    const group = {
      id,
      parent: 0,
      name,
      note: "",
      box,
      closed: false,
      tab: "documents",
      rows: /** @type {number[]} */ ([]),
    };
    this.groups.push(group);
    this.nest(group);
    const inner = this.groups.filter(
      (other) => other !== group && other.parent === group.parent && surrounds(box, other.box),
    );
    for (const other of inner) other.parent = id;
    this.#sort();
    const taken = new Set(this.members(group));
    const own = rows.filter((row) => !taken.has(row));
    for (const other of this.groups) other.rows = other.rows.filter((row) => !own.includes(row));
    group.rows = own;
    // From now on they stay in it, wherever time would move them.
    for (const row of own)
      this.places.set(
        row,
        holds(box, this.placeOf(row)) ? this.placeOf(row) : [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2],
      );
    return group;
  }

  /** @type {(group: Group, box: number[]) => void} Move or resize it, with everything in it. */
  reframe(group, box) {
    const old = group.box;
    const carry = (/** @type {number[]} */ spot) =>
      spot.map((along, at) => {
        const axis = at % 2;
        return box[axis] + ((along - old[axis]) * (box[axis + 2] - box[axis])) / (old[axis + 2] - old[axis]);
      });
    for (const row of this.members(group)) this.places.set(row, carry(this.placeOf(row)));
    for (const each of this.family(group)) each.box = carry(each.box);
  }

  /** @param {Group} group It belongs to the innermost other group that surrounds it. */
  nest(group) {
    const family = this.family(group);
    group.parent =
      this.groups.findLast((other) => !family.includes(other) && !other.closed && surrounds(other.box, group.box))
        ?.id ?? 0;
    this.#sort();
  }

  /** @param {Group} group Its documents and groups pass to its parent. */
  ungroup(group) {
    this.groups.find(({ id }) => id === group.parent)?.rows.push(...group.rows);
    for (const other of this.groups) if (other.parent === group.id) other.parent = group.parent;
    this.groups = this.groups.filter((other) => other !== group);
  }

  /** Put back on the map whatever was moved, and is in no group. */
  tidy() {
    const grouped = new Set(this.groups.flatMap(({ rows }) => rows));
    this.places = new Map([...this.places].filter(([row]) => grouped.has(row)));
  }

  #sort() {
    this.groups = this.groups.filter(({ parent }) => !parent).flatMap((group) => this.family(group));
  }
}
