// Topic names as buttons on leader lines above their peaks.
import { create } from "../dom.js";
import { placeLabels } from "./label-placement.js";

/** @import {Box} from "../boxes.js" */
/** @import {Topic} from "../types.js" */
/** @import {Camera} from "./camera.js" */
/** @import {Ground} from "./picking.js" */
/** @import {Peak} from "./scene.js" */

const SEPARATOR = " · ";

export class Labels {
  /**
   * @param {HTMLElement} surface
   * @param {Topic[]} topics
   */
  constructor(surface, topics) {
    this.labels = topics.map((topic) => {
      const [first, ...rest] = topic.name.split(SEPARATOR);
      const second = rest.length ? [create("i", {}, SEPARATOR), create("small", {}, rest.join(SEPARATOR))] : [];
      const button = create("button", { className: "peak-label", title: topic.keywords.join(", ") }, first, ...second);
      button.dataset.toggle = `peak=${topic.id}`;
      const leader = create("div", { className: "leader" });
      leader.style.setProperty("--mark", topic.colour);
      surface.append(leader, button);
      return { topic: topic.id, button, leader, slot: 0, width: 0, height: 0 };
    });
    // Measured once, while all are laid out: asking during a morph would stall each frame.
    for (const label of this.labels) {
      const { width, height } = label.button.getBoundingClientRect();
      Object.assign(label, { width, height });
    }
    for (const { button, leader } of this.labels) button.hidden = leader.hidden = true;
  }

  /**
   * @param {Map<number, Peak>} peaks
   * @param {Camera} camera
   * @param {Ground} ground
   * @param {Box[]} obstacles
   * @param {boolean} afresh Forget the earlier places, so that one view always has one arrangement.
   */
  draw(peaks, camera, ground, obstacles, afresh) {
    const standing = this.labels.flatMap((label) => {
      const peak = peaks.get(label.topic);
      if (!peak) return [];
      const [x, y, depth] = camera.project([peak.x, peak.y, ground(peak.x, peak.y)]);
      return depth > 0 ? [{ ...label, slot: afresh ? 0 : label.slot, label, peak, x, y }] : [];
    });
    standing.sort((one, other) => other.peak.documents - one.peak.documents);
    const places = placeLabels(standing, camera.screen, obstacles);

    const shown = new Set();
    standing.forEach(({ label, peak, y }, index) => {
      const place = places[index];
      if (!place) return;
      const style = (/** @type {Box} */ { left, top }) => ({
        translate: `${Math.round(left)}px ${Math.round(top)}px`,
        opacity: peak.presence,
      });
      shown.add(label);
      label.slot = place.slot;
      Object.assign(label.button.style, style(place.box));
      Object.assign(label.leader.style, style(place.leader), { height: `${place.leader.height}px` });
      label.leader.classList.toggle("hanging", place.box.top > y);
    });
    for (const label of this.labels) label.button.hidden = label.leader.hidden = !shown.has(label);
  }

  /** @param {(topic: number) => void} listener It gets 0 when the pointer or the focus leaves. */
  onPoint(listener) {
    for (const { topic, button } of this.labels) {
      button.addEventListener("pointerenter", () => listener(topic));
      button.addEventListener("focus", () => button.matches(":focus-visible") && listener(topic));
      for (const type of ["pointerleave", "blur", "click"]) button.addEventListener(type, () => listener(0));
    }
  }

  /** @param {boolean} selects Otherwise the pointer goes through to the dots. */
  enable(selects) {
    for (const { button } of this.labels) button.disabled = !selects;
  }

  /** @param {number} lit */
  markLit(lit) {
    for (const { topic, button } of this.labels) button.classList.toggle("lit", topic === lit);
  }

  /** @param {string[]} topics Those that the view selects or is filtered to. */
  markChosen(topics) {
    for (const { topic, button } of this.labels) button.ariaPressed = String(topics.includes(String(topic)));
  }
}
