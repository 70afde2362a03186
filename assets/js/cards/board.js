// Model the Cards view's board: where documents were dragged to, and the groups around them. Positions are in map
// units.

/**
 * @typedef {object} Group As in server/saved/boards.py.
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
const contains = ([left, bottom, right, top], [x, y]) => x >= left && x <= right && y >= bottom && y <= top;
/** @type {(outer: number[], inner: number[]) => boolean} */
const surrounds = (outer, inner) => contains(outer, inner.slice(0, 2)) && contains(outer, inner.slice(2));

export class Board {
  /**
   * @param {(row: number) => number[]} mapPositionOf A document's position on the map.
   * @param {{places: number[][], groups: Group[]}} stored
   */
  constructor(mapPositionOf, { places, groups } = { places: [], groups: [] }) {
    this.mapPositionOf = mapPositionOf;
    this.places = new Map(places.map(([row, x, y]) => [row, [x, y]]));
    /** Each group comes after its parent. */
    this.groups = structuredClone(groups);
  }

  /**
   * Name each document by another of its rows, when other statements have come to stand for the documents.
   * @param {(row: number) => number} glyphOf
   */
  renumber(glyphOf) {
    this.places = new Map([...this.places].map(([row, spot]) => [glyphOf(row), spot]));
    for (const group of this.groups) group.rows = group.rows.map(glyphOf);
  }

  toJSON() {
    return {
      places: [...this.places].map(([row, spot]) => [row, ...spot.map((along) => Number(along.toFixed(5)))]),
      groups: this.groups,
    };
  }

  /**
   * Return where a document was dragged to, or else its position on the map.
   * @param {number} row
   */
  placeOf(row) {
    return this.places.get(row) ?? this.mapPositionOf(row);
  }

  /**
   * Return a group and all the groups inside it.
   * @type {(group: Group) => Group[]}
   */
  withDescendants(group) {
    return [
      group,
      ...this.groups.filter(({ parent }) => parent === group.id).flatMap((child) => this.withDescendants(child)),
    ];
  }

  /**
   * Return the rows of a group and of all the groups inside it.
   * @param {Group} group
   */
  members(group) {
    return this.withDescendants(group).flatMap(({ rows }) => rows);
  }

  /**
   * Move documents by an offset.
   * @type {(rows: number[], by: number[]) => void}
   */
  shift(rows, by) {
    for (const row of rows)
      this.places.set(
        row,
        this.placeOf(row).map((along, axis) => along + by[axis]),
      );
  }

  /**
   * Arrange documents around a spot, in a sunflower spiral.
   * @type {(rows: number[], spot: number[], spacing: number) => void}
   */
  gather(rows, [x, y], spacing) {
    rows.forEach((row, index) => {
      const [radius, angle] = [0.6 * spacing * Math.sqrt(index + 0.5), index * GOLDEN_ANGLE];
      this.places.set(row, [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
    });
    this.assignToGroups(rows);
  }

  /**
   * Put each moved document in the innermost open group that contains it.
   * @param {number[]} rows
   */
  assignToGroups(rows) {
    const moved = new Set(rows);
    for (const group of this.groups) group.rows = group.rows.filter((row) => !moved.has(row));
    for (const row of rows)
      this.groups.findLast(({ box, closed }) => !closed && contains(box, this.placeOf(row)))?.rows.push(row);
  }

  /**
   * Add a group around some documents, nest it among the existing groups, and return it.
   * @param {number[]} box
   * @param {number[]} rows The visible documents inside the box.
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
    // Pin their positions, so that they stay in the group when the period changes.
    for (const row of own)
      this.places.set(
        row,
        contains(box, this.placeOf(row)) ? this.placeOf(row) : [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2],
      );
    return group;
  }

  /**
   * Move or resize a group, with everything in it.
   * @type {(group: Group, box: number[]) => void}
   */
  setBox(group, box) {
    const old = group.box;
    const transform = (/** @type {number[]} */ spot) =>
      spot.map((along, at) => {
        const axis = at % 2;
        return box[axis] + ((along - old[axis]) * (box[axis + 2] - box[axis])) / (old[axis + 2] - old[axis]);
      });
    for (const row of this.members(group)) this.places.set(row, transform(this.placeOf(row)));
    for (const each of this.withDescendants(group)) each.box = transform(each.box);
  }

  /**
   * Make a group the child of the innermost other open group that surrounds it.
   * @param {Group} group
   */
  nest(group) {
    const subtree = this.withDescendants(group);
    group.parent =
      this.groups.findLast((other) => !subtree.includes(other) && !other.closed && surrounds(other.box, group.box))
        ?.id ?? 0;
    this.#sort();
  }

  /**
   * Remove a group. Its documents and groups pass to its parent.
   * @param {Group} group
   */
  ungroup(group) {
    this.groups.find(({ id }) => id === group.parent)?.rows.push(...group.rows);
    for (const other of this.groups) if (other.parent === group.id) other.parent = group.parent;
    this.groups = this.groups.filter((other) => other !== group);
  }

  /** Return the dragged documents that are in no group to their positions on the map. */
  resetUngrouped() {
    const grouped = new Set(this.groups.flatMap(({ rows }) => rows));
    this.places = new Map([...this.places].filter(([row]) => grouped.has(row)));
  }

  #sort() {
    this.groups = this.groups.filter(({ parent }) => !parent).flatMap((group) => this.withDescendants(group));
  }
}
