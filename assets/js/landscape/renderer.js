// Draw the landscape with WebGL. A morph is uploaded once, and each frame of it then only changes uniforms.
import { fromHex, toCss } from "../colour.js";
import { MAX_BANDS } from "../designs/designs.js";
import { clamp } from "../maths.js";
import { bordersOf } from "../regions/borders.js";
import { litCells } from "../regions/fills.js";
import { colourTexels, markTexels, markUniforms } from "./dot-textures.js";
import { FrameQuality } from "./frame-quality.js";
import { borderMesh, dotMesh, fillMesh, surfaceMesh, trailMesh, wireMesh } from "./meshes.js";
import { noiseTexture } from "./noise.js";
import { sparsenessOf, tintOf } from "./settings.js";
import { RELIEF, SEA_LEVEL } from "./terrain.js";
import { TINTS } from "./tint.js";
import { Vtk } from "./vtk.js";

/** @import {Colour} from "../colour.js" */
/** @import {Camera} from "./camera.js" */
/** @import {Morph} from "./morph.js" */
/** @import {Settings} from "./settings.js" */

/**
 * @typedef {object} FrameState
 * @property {Settings} settings
 * @property {number} relief
 * @property {number} zoom
 * @property {number} hovered A row, or -1.
 * @property {number} opened
 * @property {number[] | null} brush Its place on the map.
 * @property {boolean} hasDots
 * @property {boolean} isMoving
 * @property {number} [resolution] A pixel ratio to use in place of the screen's.
 */

/** Nodes along each side. Light and colour are computed per pixel, so a coarse mesh shows only in silhouettes. */
const MESHES = { terrain: 190, draft: 64 };
const WIRE_LINES = 72;
const DRAFT_RESOLUTION = 0.55;

export class Renderer {
  hasRelief = true;
  /** @type {((row: number) => string) | null} A row's CSS colour, for the glyphs of the Cards view. */
  colourOf = null;
  /** The state of the last frame, if it had no dots. Cards can then move without the land being drawn again. */
  #lastFrameKey = "";
  /** @type {Set<string>} The optional layers that have geometry now. */
  #nonEmptyLayers = new Set();
  /** @type {unknown} The regions whose borders are loaded. */
  #bordered = null;
  /** @type {Record<string, number | number[]>} The uniforms that go with the textures. */
  #storedUniforms = {};

  /** @param {(recovery: Promise<void>) => void} onLoss Called when the WebGL context is lost. */
  static mount = (onLoss) =>
    new Vtk([...Object.keys(MESHES), "fills", "borders", "wire", "trails", "dots"], onLoss).attach();

  /**
   * @param {Vtk} vtk
   * @param {number} dotCount
   * @param {string[]} colours The highlights' colours.
   * @param {Float32Array} [weights] How much each dot raises the land.
   */
  constructor(vtk, dotCount, colours, weights) {
    this.weights = weights;
    this.colours = colours;
    vtk.textures.set("uHighlightColours", Float32Array.from(colours.flatMap((hex) => [...fromHex(hex), 1])), {
      height: 1,
    });
    this.vtk = vtk;
    this.dotCount = dotCount;
    vtk.textures.set("uGrain", noiseTexture(), { tiles: true });
    for (const [name, side] of Object.entries(MESHES)) vtk.setGeometry(name, surfaceMesh(side));
    vtk.setGeometry("wire", wireMesh(WIRE_LINES));
    this.isSoftware = vtk.isSoftware;
    this.quality = new FrameQuality(vtk.isSoftware);
    this.setDesign([0, 0, 0], [[0, 0, 0, 0]], null);
    this.setDotColours(null);
    this.setMarks({ selected: null, lit: null, focus: null });
    this.setFocus(null);
    this.setDrape(null, false);
  }

  /**
   * Upload a morph's terrains, dots and trails.
   * @param {Morph} morph
   */
  load(morph) {
    this.reshape(morph);
    this.vtk.setGeometry("dots", dotMesh(morph.from, morph.to));
    this.#setLayer("trails", trailMesh(morph.from, morph.to));
  }

  /**
   * Upload a morph's terrains, borders and fills. Its dots must be those that were last loaded.
   * @param {Morph} morph
   */
  reshape({ from, to }) {
    const fields = { uFrom: from.terrain, uTo: to.terrain, uTintFrom: from.tint, uTintTo: to.tint };
    for (const [sampler, texels] of Object.entries(fields)) this.vtk.textures.set(sampler, texels);
    if (to.division.regions !== this.#bordered) this.#setLayer("borders", borderMesh(bordersOf(to.division)));
    this.#bordered = to.division.regions;
    this.#setLayer("fills", fillMesh(litCells(to, this.colours)));
  }

  /**
   * Fade the land outside a region. `isInside` has a 0 or 1 for each cell of the terrain.
   * @param {Uint8Array | null} isInside
   */
  setFocus(isInside) {
    const texels = new Uint8Array(4 * (isInside?.length ?? 1));
    isInside?.forEach((value, cell) => (texels[4 * cell] = 255 * value));
    this.vtk.textures.set("uFocus", texels);
    this.#storedUniforms.uFocused = Number(isInside !== null);
  }

  /** @type {(texels: Uint8Array | null, isMosaic: boolean) => void} */
  setDrape(texels, isMosaic) {
    this.vtk.textures.set("uDrape", texels ?? new Uint8Array(4), { tiles: true });
    this.#storedUniforms.uDraped = texels ? 1 + Number(isMosaic) : 0;
  }

  /**
   * @param {Colour} sea
   * @param {Colour[]} ramp
   * @param {Uint8Array | null} tiles
   */
  setDesign(sea, ramp, tiles) {
    this.vtk.textures.set("uRamp", Float32Array.from(ramp.flat()), { height: 1 });
    this.vtk.textures.set("uTiles", tiles ?? new Uint8Array(4 * MAX_BANDS), { layers: MAX_BANDS, tiles: true });
    Object.assign(this.#storedUniforms, { uSea: sea, uTiled: Number(tiles !== null) });
  }

  /** @param {((row: number) => Colour) | null} colourOf */
  setDotColours(colourOf) {
    this.vtk.textures.set("uColours", colourTexels(this.dotCount, colourOf, this.weights));
    this.colourOf = colourOf && ((row) => toCss(colourOf(row)));
    this.#storedUniforms.uColoured = Number(colourOf !== null);
  }

  /** @param {import("./dot-textures.js").Marks} marks */
  setMarks(marks) {
    this.vtk.textures.set("uMarks", markTexels(this.dotCount, marks));
    Object.assign(this.#storedUniforms, markUniforms(marks));
  }

  /**
   * @param {Morph} morph
   * @param {Camera} camera
   * @param {FrameState} frameState
   */
  draw(morph, camera, { settings, relief, zoom, hovered, opened, brush, hasDots, isMoving, resolution }) {
    const isDraft = this.quality.needsDraft(morph, isMoving, performance.now());
    const pixelRatio = resolution ?? (isDraft ? DRAFT_RESOLUTION : Math.min(2, devicePixelRatio));
    const [sparseness, tinting] = [sparsenessOf(morph.count, zoom), tintOf(morph.to, settings)];
    const [uLow, uMiddle, uHigh] = TINTS[tinting ?? "change"];
    this.vtk.uniforms = {
      ...this.#storedUniforms,
      ...{ uLow, uMiddle, uHigh, uSinking: TINTS.change[0], uRising: TINTS.change[2] },
      uTinted: Number(tinting !== null),
      uShowsChange: Number(tinting === "change"),
      uShowsSentiment: Number(tinting === "sentiment"),
      uProgress: morph.progress,
      uWireframeIsOld: Number(morph.wireframe.isOld),
      uWireframeOpacity: morph.wireframe.opacity,
      uRelief: RELIEF * relief,
      uSeaLevel: SEA_LEVEL,
      uEye: camera.eye,
      uDark: Number(document.documentElement.dataset.bsTheme === "dark"),
      uBrightness: settings.brightness,
      uOpacity: settings.opacity,
      uBrush: brush ? [brush[0], brush[1], settings.brush] : [0, 0, 0],
      uBrushColour: fromHex(settings.brushColour),
      uPixelRatio: pixelRatio,
      uPixelsPerUnit: camera.pixelsPerUnit,
      uZoom: zoom,
      uGalaxy: morph.galaxy,
      uShading: clamp(relief / settings.height, 0.12, this.#storedUniforms.uDraped ? 0.6 : 1),
      uMuted: Number(Boolean(this.#storedUniforms.uColoured || this.#storedUniforms.uDraped || morph.to.highlights)),
      uDotSize: 1.9 + 3.2 * sparseness ** 2,
      uDotOpacity: (0.24 + 0.5 * sparseness ** 1.5) * (this.#storedUniforms.uDraped && !morph.galaxy ? 0.3 : 1),
      uHovered: hovered,
      uOpened: opened,
    };
    const frameKey =
      hasDots || resolution
        ? ""
        : JSON.stringify([
            camera,
            settings,
            brush,
            morph.progress,
            morph.wireframe,
            this.vtk.uniforms.uDark,
            this.vtk.textures.changes,
          ]);
    if (frameKey && frameKey === this.#lastFrameKey) return;
    this.#lastFrameKey = isDraft ? "" : frameKey;
    // The wireframe is drawn from the first frame, while still transparent, so that no upload stalls the moving land.
    const isPassing = morph.wireframe.opacity > 0 || !(morph.isOver || morph.isPlain);
    // Borders belong to the target scene, so they are hidden during a morph between land and galaxy.
    const wanted = {
      fills: true,
      borders: settings.hasBorders && morph.galaxy === morph.to.galaxy,
      trails: isPassing && hasDots,
    };
    const layers = Object.entries(wanted).flatMap(([layer, shows]) =>
      shows && this.#nonEmptyLayers.has(layer) ? [layer] : [],
    );
    this.vtk.draw(
      [isDraft ? "draft" : "terrain", ...layers, ...(isPassing ? ["wire"] : []), ...(hasDots ? ["dots"] : [])],
      camera,
      pixelRatio,
    );
  }

  /** @type {(layer: string, geometry: import("./meshes.js").Geometry | null) => void} */
  #setLayer(layer, geometry) {
    if (geometry) this.vtk.setGeometry(layer, geometry);
    this.#nonEmptyLayers[geometry ? "add" : "delete"](layer);
  }
}
