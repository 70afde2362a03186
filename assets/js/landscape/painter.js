// Hand a morph to the shaders once, and then draw any moment of it by changing uniforms alone.
import { fromHex, toCss } from "../colour.js";
import { MOST_BANDS } from "../designs/designs.js";
import { bordersOf } from "../regions/borders.js";
import { litCells } from "../regions/fills.js";
import { grainTexture } from "./grain.js";
import { roomFor, tintOf } from "./look.js";
import { clamp } from "./maths.js";
import { borderMesh, dotMesh, fillMesh, surfaceMesh, trailMesh, wireMesh } from "./meshes.js";
import { RELIEF, SEA_LEVEL } from "./terrain.js";
import { TINTS } from "./tint.js";
import { Vtk } from "./vtk.js";

/** @import {Colour} from "../colour.js" */
/** @import {Camera} from "./camera.js" */
/** @import {Look} from "./look.js" */
/** @import {Morph} from "./morph.js" */

/**
 * @typedef {object} Marks
 * @property {Uint32Array | null} selected
 * @property {Uint32Array | null} lit
 * @property {Uint32Array | null} focus Those of the region that the view is in.
 * @property {import("./scene.js").Highlights} [highlights]
 *
 * @typedef {object} Moment
 * @property {Look} look
 * @property {number} relief
 * @property {number} zoom
 * @property {number} hovered A row, or -1.
 * @property {number} opened
 * @property {number[] | null} brush Its place on the map.
 * @property {boolean} hasDots
 * @property {boolean} isMoving
 * @property {number} [sharpness] In place of the screen's own.
 */

/** Nodes along each side. Light and colour are by the pixel, so a mesh shows only in outlines. */
const MESHES = { terrain: 190, draft: 64 };
const WIRE_LINES = 72;
const SLOW_FRAME_MS = 50;
const DRAFT_SHARPNESS = 0.55;

export class Painter {
  hasRelief = true;
  /** From 0 to 1: how slow recent frames were. Past a half, moving pictures are drawn as drafts. */
  #strain = 0;
  #lastMovingFrame = 0;
  /** @type {((row: number) => string) | null} For what draws documents without the shaders. */
  colourOf = null;
  /** The last picture, if it had no dots: cards can then move without the land being drawn again. */
  #backdrop = "";
  /** @type {Set<string>} The layers that may be empty, and are not. */
  #filled = new Set();
  /** @type {unknown} The division whose borders are loaded. */
  #bordered = null;
  /** @type {Record<string, number | number[]>} The uniforms that go with the textures. */
  #lasting = {};

  /** @param {(recovery: Promise<void>) => void} onLoss Called if the graphics card drops what it was given. */
  static mount = (onLoss) =>
    new Vtk([...Object.keys(MESHES), "fills", "borders", "wire", "trails", "dots"], onLoss).attach();

  /**
   * @param {Vtk} vtk
   * @param {number} documents
   * @param {string[]} colours Of the highlights.
   */
  constructor(vtk, documents, colours) {
    this.colours = colours;
    vtk.textures.set("uHighlightColours", Float32Array.from(colours.flatMap((hex) => [...fromHex(hex), 1])), {
      height: 1,
    });
    this.vtk = vtk;
    this.documents = documents;
    vtk.textures.set("uGrain", grainTexture(), { tiles: true });
    for (const [name, side] of Object.entries(MESHES)) vtk.setGeometry(name, surfaceMesh(side));
    vtk.setGeometry("wire", wireMesh(WIRE_LINES));
    this.isSoftware = vtk.isSoftware;
    this.#strain = Number(this.isSoftware);
    this.setDesign([0, 0, 0], [[0, 0, 0, 0]], null);
    this.setDotColours(null);
    this.setMarks({ selected: null, lit: null, focus: null });
    this.setFocus(null);
    this.setDrape(null, false);
  }

  /** @param {Morph} morph */
  load(morph) {
    this.reshape(morph);
    this.vtk.setGeometry("dots", dotMesh(morph.from, morph.to));
    this.#fill("trails", trailMesh(morph.from, morph.to));
  }

  /** @param {Morph} morph With the same documents in the same places as before. */
  reshape({ from, to }) {
    const fields = { uFrom: from.terrain, uTo: to.terrain, uTintFrom: from.tint, uTintTo: to.tint };
    for (const [sampler, texels] of Object.entries(fields)) this.vtk.textures.set(sampler, texels);
    if (to.division !== this.#bordered) this.#fill("borders", borderMesh(bordersOf(to.division)));
    this.#bordered = to.division;
    this.#fill("fills", fillMesh(litCells(to, this.colours)));
  }

  /** @param {Uint8Array | null} isInside For each cell of the terrain. The rest pales. */
  setFocus(isInside) {
    const texels = new Uint8Array(4 * (isInside?.length ?? 1));
    isInside?.forEach((value, cell) => (texels[4 * cell] = 255 * value));
    this.vtk.textures.set("uFocus", texels);
    this.#lasting.uFocused = Number(isInside !== null);
  }

  /** @type {(texels: Uint8Array | null, isMosaic: boolean) => void} */
  setDrape(texels, isMosaic) {
    this.vtk.textures.set("uDrape", texels ?? new Uint8Array(4), { tiles: true });
    this.#lasting.uDraped = texels ? 1 + Number(isMosaic) : 0;
  }

  /**
   * @param {Colour} sea
   * @param {Colour[]} ramp
   * @param {Uint8Array | null} tiles
   */
  setDesign(sea, ramp, tiles) {
    this.vtk.textures.set("uRamp", Float32Array.from(ramp.flat()), { height: 1 });
    this.vtk.textures.set("uTiles", tiles ?? new Uint8Array(4 * MOST_BANDS), { layers: MOST_BANDS, tiles: true });
    Object.assign(this.#lasting, { uSea: sea, uTiled: Number(tiles !== null) });
  }

  /** @param {((row: number) => Colour) | null} colourOf */
  setDotColours(colourOf) {
    const texels = this.#texelsByRow();
    for (let row = 0; colourOf && row < this.documents; row++)
      texels.set(
        colourOf(row).map((part) => 255 * part),
        4 * row,
      );
    this.vtk.textures.set("uColours", texels);
    this.colourOf = colourOf && ((row) => toCss(colourOf(row)));
    this.#lasting.uColoured = Number(colourOf !== null);
  }

  /** @param {Marks} marks */
  setMarks({ selected, lit, focus, highlights }) {
    const texels = this.#texelsByRow();
    let highlighted = 0;
    for (let row = 0; row < this.documents; row++) {
      texels[4 * row + 2] = focus ? 255 : 0;
      texels[4 * row + 3] = highlights?.bits[row] ?? 0;
      if (texels[4 * row + 3]) highlighted++;
    }
    [selected, lit, focus].forEach((rows, channel) =>
      rows?.forEach((row) => (texels[4 * row + channel] = channel < 2 ? 255 : 0)),
    );
    this.vtk.textures.set("uMarks", texels);
    Object.assign(this.#lasting, {
      uSelecting: Number(selected !== null),
      uLitSize: markSize(lit?.length),
      uSelectedSize: markSize(selected?.length),
      uHighlightSize: 0.8 + markSize(highlighted),
    });
  }

  /**
   * @param {Morph} morph
   * @param {Camera} camera
   * @param {Moment} moment
   */
  draw(morph, camera, { look, relief, zoom, hovered, opened, brush, hasDots, isMoving, sharpness }) {
    const isDraft = this.#needsDraft(morph, isMoving);
    const pixelRatio = sharpness ?? (isDraft ? DRAFT_SHARPNESS : Math.min(2, devicePixelRatio));
    const [room, tinting] = [roomFor(morph.count, zoom), tintOf(morph.to, look)];
    const [uLow, uMiddle, uHigh] = TINTS[tinting ?? "change"];
    this.vtk.uniforms = {
      ...this.#lasting,
      ...{ uLow, uMiddle, uHigh, uSinking: TINTS.change[0], uRising: TINTS.change[2] },
      uTinted: Number(tinting !== null),
      uShowsChange: Number(tinting === "change"),
      uProgress: morph.progress,
      uGhostIsOld: Number(morph.ghost.isOld),
      uGhostOpacity: morph.ghost.opacity,
      uRelief: RELIEF * relief,
      uSeaLevel: SEA_LEVEL,
      uEye: camera.eye,
      uDark: Number(document.documentElement.dataset.bsTheme === "dark"),
      uBrightness: look.brightness,
      uOpacity: look.opacity,
      uBrush: brush ? [brush[0], brush[1], look.brush] : [0, 0, 0],
      uTorch: fromHex(look.torch),
      uPixelRatio: pixelRatio,
      uPixelsPerUnit: camera.pixelsPerUnit,
      uZoom: zoom,
      uSky: morph.sky,
      uShading: clamp(relief / look.height, 0.12, this.#lasting.uDraped ? 0.6 : 1),
      uMuted: Number(Boolean(this.#lasting.uColoured || this.#lasting.uDraped || morph.to.highlights)),
      uDotSize: 1.9 + 3.2 * room ** 2,
      uDotOpacity: (0.24 + 0.5 * room ** 1.5) * (this.#lasting.uDraped && !morph.sky ? 0.3 : 1),
      uHovered: hovered,
      uOpened: opened,
    };
    const backdrop =
      hasDots || sharpness
        ? ""
        : JSON.stringify([
            camera,
            look,
            brush,
            morph.progress,
            morph.ghost,
            this.vtk.uniforms.uDark,
            this.vtk.textures.changes,
          ]);
    if (backdrop && backdrop === this.#backdrop) return;
    this.#backdrop = isDraft ? "" : backdrop;
    // Drawn from the first frame, though unseen, so that nothing is uploaded once the land moves.
    const isPassing = morph.ghost.opacity > 0 || !(morph.isOver || morph.isPlain);
    // Borders belong to where the dots are going, so between land and sky they wait.
    const wanted = {
      fills: true,
      borders: look.hasBorders && morph.sky === morph.to.sky,
      trails: isPassing && hasDots,
    };
    const layers = Object.entries(wanted).flatMap(([layer, shows]) =>
      shows && this.#filled.has(layer) ? [layer] : [],
    );
    this.vtk.draw(
      [isDraft ? "draft" : "terrain", ...layers, ...(isPassing ? ["wire"] : []), ...(hasDots ? ["dots"] : [])],
      camera,
      pixelRatio,
    );
  }

  /** @type {(layer: string, geometry: import("./meshes.js").Geometry | null) => void} */
  #fill(layer, geometry) {
    if (geometry) this.vtk.setGeometry(layer, geometry);
    this.#filled[geometry ? "add" : "delete"](layer);
  }

  /** A square image with a texel for each document. */
  #texelsByRow() {
    return new Uint8Array(4 * Math.ceil(Math.sqrt(this.documents)) ** 2);
  }

  /** @type {(morph: Morph, isMoving: boolean) => boolean} */
  #needsDraft({ from, to }, isMoving) {
    const now = performance.now();
    if (isMoving && this.#lastMovingFrame) {
      this.#strain = clamp(this.#strain + (now - this.#lastMovingFrame > SLOW_FRAME_MS ? 0.15 : -0.02), 0, 1);
    }
    this.#lastMovingFrame = isMoving ? now : 0;
    // The open sea that comes before the land has no detail, and is not worth keeping the land waiting.
    const isOpenSea = !from.count && !to.count;
    return (isMoving && this.#strain > 0.5) || (this.isSoftware && isOpenSea);
  }
}

/** @param {number} count How many pixels marked dots grow by: a few must be found, and many must not clot. */
const markSize = (count = 0) => clamp(7 - 1.9 * Math.log10(count + 1), 0.9, 6);
