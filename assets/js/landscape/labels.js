// Draw the labels of regions and, close up, of dots. Each is a button on a leader line, created when first needed.
import { create } from "../dom.js";
import { placeLabels } from "./label-placement.js";

/** @import {Box} from "../boxes.js" */
/** @import {Region} from "../regions/division.js" */
/** @import {Camera} from "./camera.js" */
/** @import {Peak} from "./peaks.js" */
/** @import {Ground} from "./picking.js" */

/**
 * @typedef {object} Label
 * @property {HTMLButtonElement} button
 * @property {HTMLElement} leader
 * @property {string} counts What its badges say.
 * @property {number} width
 * @property {number} height
 * @property {number} slot
 * @property {number[]} [offset] From its peak, when it was last drawn.
 */

const SEPARATOR = " · ";
const MAX_TRIED = 160;
const TRANSITION_MS = 200;
export const TITLE = -1; // the level of a dot's label

/**
 * Return a label's turn to be placed. General praise and blame go first, or a neighbour's label would seem to name
 * their islands. Then come the regions, from the broadest.
 * @param {Region} region
 */
export const rankOf = ({ level, isGeneral }) => (level === TITLE ? Infinity : isGeneral ? -1 : level);

/**
 * Return the width that a label's longest line needs. A wrapped label is otherwise as wide as it may be, and beside
 * its peak it would seem to float away.
 * @param {HTMLElement} button
 */
function fittedWidth(button) {
  const lines = document.createRange();
  lines.selectNodeContents(button);
  const padding = 2 * parseFloat(getComputedStyle(button).paddingLeft);
  const [whole, needed] = [button.getBoundingClientRect().width, lines.getBoundingClientRect().width + padding + 1];
  return Math.ceil(Math.min(whole, needed));
}

export class Labels {
  /** @type {WeakMap<Region, Label>} */
  #made = new WeakMap();
  /** @type {Map<Region, Label>} */
  #shown = new Map();
  #state = { chosen: /** @type {string[]} */ ([]), lit: /** @type {Region | null} */ (null), selects: true };
  /** @type {Record<"point" | "click" | "enter", (region: Region | null) => void>} */
  on = { point() {}, click() {}, enter() {} };

  /**
   * @param {HTMLElement} surface
   * @param {string[]} colours The highlights' colours.
   */
  constructor(surface, colours) {
    this.surface = surface;
    this.colours = colours;
  }

  /**
   * Place and draw the labels. `resetsSlots` ignores earlier places, so that a view always looks the same.
   * `pixels` gives the peaks' screen positions when cards have pushed them aside.
   * @param {[Region, Peak][]} peaks
   * @param {{camera: Camera, ground: Ground, pose: {zoom: number}}} viewpoint
   * @param {Box[]} obstacles
   * @param {{resetsSlots: boolean, animates: boolean, pixels?: number[][]}} options
   */
  draw(peaks, { camera, ground, pose: { zoom } }, obstacles, { resetsSlots, animates, pixels }) {
    const onScreen = [];
    for (const [index, [region, peak]] of peaks.entries()) {
      if (zoom < region.from || zoom >= region.until) continue;
      const [x, y, depth = 1] = pixels?.[index] ?? camera.project([peak.x, peak.y, ground(peak.x, peak.y)]);
      if (depth > 0 && x > 0 && x < camera.screen.width && y > 0 && y < camera.screen.height)
        onScreen.push({ region, peak, x, y });
    }
    onScreen.sort(
      (one, other) => rankOf(one.region) - rankOf(other.region) || other.peak.prominence - one.peak.prominence,
    );
    const tried = onScreen.slice(0, MAX_TRIED);
    const labels = this.#labelsFor(tried);
    const requests = tried.map(({ x, y, region }, index) => {
      const { width, height, slot } = labels[index];
      const slack = (region.slack ?? 0) * camera.pixelsPerUnit;
      const isAlwaysTried = region.level === TITLE || Boolean(region.cell) || this.#state.chosen.includes(region.key);
      return { x, y, width, height, slot: resetsSlots ? 0 : slot, slack, isAlwaysTried };
    });

    const before = this.#shown;
    this.#shown = new Map();
    placeLabels(requests, camera.screen, obstacles).forEach((place, index) => {
      if (!place) return;
      const [{ region, peak, x, y }, label] = [tried[index], labels[index]];
      const style = (/** @type {Box} */ { left, top }) => ({
        translate: `${Math.round(left)}px ${Math.round(top)}px`,
        opacity: peak.presence,
      });
      const offset = [place.box.left - x, place.box.top - y];
      if (!label.button.isConnected) this.surface.append(label.leader, label.button);
      else if (animates && place.slot !== label.slot && label.offset) {
        const way = label.offset.map((old, axis) => `${old - offset[axis]}px`);
        label.button.animate({ transform: [`translate(${way})`, "none"] }, { duration: TRANSITION_MS, easing: "ease" });
      }
      this.#shown.set(region, Object.assign(label, { slot: place.slot, offset }));
      Object.assign(label.button.style, style(place.box));
      Object.assign(label.leader.style, style(place.leader), { height: `${place.leader.height}px` });
      label.leader.classList.toggle("hanging", place.box.top > y);
    });
    const kept = new Set(this.#shown.values());
    for (const label of [...before.values(), ...labels])
      if (!kept.has(label)) for (const part of [label.button, label.leader]) part.remove();
    this.mark({});
  }

  /**
   * Update which labels are pressed, lit and clickable. `chosen` holds regions' keys.
   * @param {{chosen?: string[], lit?: Region | null, selects?: boolean}} changes
   */
  mark(changes) {
    const { chosen, lit, selects } = Object.assign(this.#state, changes);
    for (const [region, { button }] of this.#shown) {
      const pressed = region.level === TITLE ? null : String(chosen.includes(region.key));
      if (button.ariaPressed !== pressed) button.ariaPressed = pressed;
      if (button.disabled === selects) button.disabled = !selects;
      button.classList.toggle("lit", region === lit);
    }
  }

  /**
   * Return each region's label, creating any that are missing. New ones are measured together, in one reflow.
   * @param {{region: Region, peak: Peak}[]} onScreen
   */
  #labelsFor(onScreen) {
    const labels = onScreen.map(({ region, peak: { marked = [] } }) => {
      const known = this.#made.get(region);
      const label = known?.counts === String(marked) ? known : this.#make(region, marked);
      this.#made.set(region, label);
      return label;
    });
    const fresh = labels.filter(({ width }) => !width);
    this.surface.append(...fresh.flatMap(({ leader, button }) => [leader, button]));
    for (const label of fresh)
      Object.assign(label, { width: fittedWidth(label.button), height: label.button.offsetHeight });
    for (const { button, width } of fresh) button.style.width = `${width}px`;
    return labels;
  }

  /** @type {(region: Region, marked: number[]) => Label} */
  #make(region, marked) {
    const [first, ...rest] = region.level === TITLE ? [region.name] : region.name.split(SEPARATOR);
    const second = rest.length ? [create("i", {}, SEPARATOR), create("small", {}, rest.join(SEPARATOR))] : [];
    const badges = marked.flatMap((count, colour) => {
      const badge = create("b", {}, count.toLocaleString("en"));
      badge.style.background = this.colours[colour];
      return count ? [badge] : [];
    });
    const kind =
      region.level === TITLE
        ? "title"
        : region.cell
          ? `cell${region.parent ? "" : " top-cell"}`
          : `level-${region.level}`;
    const title = [region.keywords.join(", "), region.key && region.level !== TITLE && "Double-click to go there"]
      .filter(Boolean)
      .join("\n");
    const className = region.level === TITLE ? "title-label" : `peak-label ${kind}`;
    const button = create(
      "button",
      { className, title },
      first,
      ...second,
      badges.length ? create("span", {}, ...badges) : "",
    );
    const leader = create("div", { className: `leader ${kind}` });
    leader.style.setProperty("--mark", region.colour);
    button.onpointerenter = () => this.on.point(region);
    button.onfocus = () => button.matches(":focus-visible") && this.on.point(region);
    button.onpointerleave = button.onblur = () => this.on.point(null);
    button.onclick = () => this.on.click(region);
    button.ondblclick = () => this.on.enter(region);
    return { button, leader, counts: String(marked), width: 0, height: 0, slot: 0 };
  }
}
