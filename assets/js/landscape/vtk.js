// Drive vtk.js inside dash-vtk 0.0.9. This is the only module that uses its internals, and it holds every workaround.
import { waitFor } from "../dom.js";
import { VIEW_ANGLE } from "./camera.js";
import { hasWebGL, renewCanvas } from "./canvas.js";
import { Textures } from "./textures.js";

/** @import {Camera} from "./camera.js" */
/** @import {Geometry} from "./meshes.js" */

/**
 * Wait for the React component that rendered an element and has some field. dash-vtk loads lazily.
 * @param {string} id
 * @param {string} field
 * @returns {Promise<any>}
 */
function componentOf(id, field) {
  return waitFor(() => {
    const element = document.getElementById(id) ?? {};
    let fiber = Object.entries(element).find(([key]) => key.startsWith("__reactFiber$"))?.[1];
    while (fiber && !fiber.stateNode?.[field]) fiber = fiber.return;
    return fiber?.stateNode;
  });
}

const RECOVERY_MS = 1500; // for the browser to restart its graphics

export class Vtk {
  /** @type {Record<string, number | number[]>} What the shaders get at the next draw. */
  uniforms = {};
  textures = new Textures();
  /** Whether there is no graphics card, as on a virtual desktop. */
  isSoftware = false;
  /** @type {any} Null while there is no WebGL context. */
  #view = null;
  /** @type {Map<string, {mapper: any, actor: any, polydata: any}>} */
  #layers = new Map();
  /** @type {Map<string, Geometry>} Kept for the next context. */
  #geometries = new Map();

  /**
   * @param {string[]} names The layers, in the order to draw them.
   * @param {(recovery: Promise<void>) => void} onLoss
   */
  constructor(names, onLoss) {
    this.names = names;
    this.onLoss = onLoss;
  }

  async attach() {
    const view = await componentOf("vtk", "openglRenderWindow");
    // Left alone, the view moves the camera, ignores the pixel ratio, and draws when it pleases.
    view.resetCamera = view.onResize = view.renderView = () => {};
    // Each layer has hidden axes, which are laid out again whenever the camera or the data change.
    for (const each of view.subscriptions.splice(0)) each.unsubscribe();
    view.renderer.setActiveCamera((view.camera = view.renderer.makeCamera()));
    for (const name of this.names) {
      const { mapper, actor, subscriptions } = await componentOf(name, "mapper");
      for (const each of subscriptions.splice(0)) each.unsubscribe();
      this.#layers.set(name, { mapper, actor, polydata: (await componentOf(`${name}-data`, "polydata")).polydata });
    }
    // React adds the actors in no fixed order, and a render is needed for vtk.js to forget that order.
    view.renderer.removeAllViewProps();
    view.renderWindow.render();
    const callback = (/** @type {unknown} */ _, /** @type {any} */ cells) => this.#sendUniforms(cells.getProgram());
    for (const { mapper, actor } of this.#layers.values()) {
      mapper.setViewSpecificProperties({ ...mapper.getViewSpecificProperties(), ShadersCallbacks: [{ callback }] });
      view.renderer.addActor(actor);
    }
    /** @type {WebGL2RenderingContext} */
    const gl = view.openglRenderWindow.getContext();
    const renderer = gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER;
    this.isSoftware = /swiftshader|llvmpipe|basic render/i.test(gl.getParameter(renderer));
    gl.canvas.addEventListener("webglcontextlost", () => this.#view === view && this.onLoss(this.#recover()));
    this.#view = view;
    this.textures.moveTo(gl);
    for (const [name, geometry] of this.#geometries) this.setGeometry(name, geometry);
    return this;
  }

  /** Get a new WebGL context, as this vtk.js cannot restore a lost one. If there is none, reload into the flat view. */
  async #recover() {
    this.#view = null;
    await new Promise((resolve) => setTimeout(resolve, RECOVERY_MS));
    if (!hasWebGL()) return location.reload();
    await renewCanvas();
    await this.attach();
  }

  /**
   * @param {string} name
   * @param {Geometry} geometry
   */
  setGeometry(name, geometry) {
    this.#geometries.set(name, geometry);
    if (!this.#view) return;
    const { points, kind, cells, attributes = {} } = geometry;
    const polydata = this.#layers.get(name)?.polydata;
    polydata.getPoints().setData(points, 3);
    polydata[`get${kind}`]().setData(cells);
    polydata.getPointData().removeAllArrays(); // adding one under a known name would keep both
    for (const [attribute, values] of Object.entries(attributes)) {
      const array = polydata.getPoints().newClone(); // the class of arrays is not exported
      array.setName(attribute);
      array.setData(values, (3 * values.length) / points.length);
      polydata.getPointData().addArray(array);
    }
    polydata.modified();
  }

  /**
   * @param {string[]} visible The layers to show.
   * @param {Camera} camera
   * @param {number} pixelRatio
   */
  draw(visible, { eye, focus, up, distance, screen }, pixelRatio) {
    if (!this.#view || this.textures.gl?.isContextLost()) return;
    const { camera, openglRenderWindow, renderWindow } = this.#view;
    for (const [name, { actor }] of this.#layers) actor.setVisibility(visible.includes(name));
    openglRenderWindow.setSize(Math.ceil(screen.width * pixelRatio), Math.ceil(screen.height * pixelRatio));
    camera.set({ position: eye, focalPoint: focus, viewUp: up, viewAngle: VIEW_ANGLE });
    camera.setClippingRange(distance / 20, 4 * distance + 4); // vtk.js cannot see what the shaders move
    renderWindow.render();
  }

  /** @param {any} program */
  #sendUniforms(program) {
    for (const [name, value] of Object.entries(this.uniforms)) {
      if (program.isUniformUsed(name)) program[Array.isArray(value) ? "setUniform3fArray" : "setUniformf"](name, value);
    }
    for (const [name, { unit }] of this.textures.slots) {
      if (program.isUniformUsed(name)) program.setUniformi(name, unit);
    }
  }
}
