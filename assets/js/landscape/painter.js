// Hand a morph to the shaders once, and then draw any moment of it by changing uniforms alone.
import { grainTexture } from "./grain.js";
import { clamp } from "./maths.js";
import { RELIEF, SEA_LEVEL } from "./terrain.js";
import { Vtk } from "./vtk.js";

/** @import {Camera} from "./camera.js" */
/** @import {Morph} from "./morph.js" */

/** Nodes along each side. Light and colour are by the pixel, so a mesh shows only in outlines. */
const MESHES = { terrain: 190, draft: 64 };
const SLOW_FRAME_MS = 50;
const DRAFT_SHARPNESS = 0.55;

export class Painter {
  /** From 0 to 1: how slow recent frames were. Past a half, moving pictures are drawn as drafts. */
  #strain = 0;
  #lastMovingFrame = 0;
  /** @type {Uint32Array} The document behind each dot. */
  #rows = new Uint32Array();

  static async mount() {
    return new Painter(await Vtk.mount([...Object.keys(MESHES), "dots"]));
  }

  /** @param {Vtk} vtk */
  constructor(vtk) {
    this.vtk = vtk;
    vtk.setTexture("uGrain", grainTexture());
    for (const [name, side] of Object.entries(MESHES))
      vtk.setGeometry(name, meshNodes(side), "Strips", meshStrips(side));
    this.#strain = Number(vtk.isSoftware);
  }

  /** @param {Morph} morph */
  load({ from, to }) {
    this.vtk.setTexture("uFrom", from.terrain);
    this.vtk.setTexture("uTo", to.terrain);
    const rows = Uint32Array.from(to.presence.keys()).filter((row) => from.presence[row] || to.presence[row]);
    // vtk.js cannot draw an empty layer, so an empty scene gets one dot that is absent.
    this.#rows = rows.length ? rows : Uint32Array.of(0);
    const count = this.#rows.length;
    const [starts, target, presence] = [3, 2, 2].map((size) => new Float32Array(size * count));
    this.#rows.forEach((row, dot) => {
      for (const axis of [0, 1]) {
        starts[3 * dot + axis] = from.positions[2 * row + axis];
        target[2 * dot + axis] = to.positions[2 * row + axis];
        presence[2 * dot + axis] = (axis ? to : from).presence[row];
      }
    });
    const cells = Uint32Array.from({ length: count + 1 }, (_, index) => (index ? index - 1 : count));
    this.vtk.setGeometry("dots", starts, "Verts", cells, { target, presence });
  }

  /**
   * @param {Morph} morph
   * @param {Camera} camera
   * @param {{relief: number, zoom: number, hovered: number, opened: number, isMoving: boolean}} look
   */
  draw(morph, camera, { relief, zoom, hovered, opened, isMoving }) {
    const isDraft = this.#needsDraft(isMoving);
    const pixelRatio = isDraft ? DRAFT_SHARPNESS : Math.min(2, devicePixelRatio);
    // The fewer dots there are on the screen, the larger and stronger each can be.
    const room = clamp(Math.log10((30_000 * zoom ** 2) / (morph.count + 1)) / 2.5, 0, 1);
    this.vtk.uniforms = {
      uProgress: morph.progress,
      uRelief: RELIEF * relief,
      uSeaLevel: SEA_LEVEL,
      uEye: camera.eye,
      uDark: Number(document.documentElement.dataset.bsTheme === "dark"),
      uPixelRatio: pixelRatio,
      uDotSize: 1.9 + 3.2 * room ** 2,
      uDotOpacity: 0.24 + 0.5 * room ** 1.5,
      uHovered: hovered < 0 ? -1 : this.#rows.indexOf(hovered),
      uOpened: opened < 0 ? -1 : this.#rows.indexOf(opened),
    };
    this.vtk.draw([isDraft ? "draft" : "terrain", "dots"], camera, pixelRatio);
  }

  /** @param {boolean} isMoving */
  #needsDraft(isMoving) {
    const now = performance.now();
    if (isMoving && this.#lastMovingFrame) {
      this.#strain = clamp(this.#strain + (now - this.#lastMovingFrame > SLOW_FRAME_MS ? 0.15 : -0.02), 0, 1);
    }
    this.#lastMovingFrame = isMoving ? now : 0;
    return isMoving && this.#strain > 0.5;
  }
}

/** @param {number} side */
function meshNodes(side) {
  const nodes = new Float32Array(3 * side * side);
  for (let node = 0; node < side * side; node++) {
    nodes[3 * node] = (2 * (node % side)) / (side - 1) - 1;
    nodes[3 * node + 1] = (2 * Math.floor(node / side)) / (side - 1) - 1;
  }
  return nodes;
}

/** @param {number} side */
function meshStrips(side) {
  const strips = [];
  for (let line = 0; line < side - 1; line++) {
    strips.push(2 * side);
    for (let column = 0; column < side; column++) strips.push((line + 1) * side + column, line * side + column);
  }
  return Uint32Array.from(strips);
}
