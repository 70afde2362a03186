// The one module that reaches inside dash-vtk 0.0.9, and the home of every workaround for it.
import { waitFor } from "../dom.js";
import { VIEW_ANGLE } from "./camera.js";
import { Textures } from "./textures.js";

/** @import {Camera} from "./camera.js" */

/**
 * The React component that drew an element and has some field. dash-vtk loads lazily, so it is waited for.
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

export class Vtk {
  /** @type {Record<string, number | number[]>} What the shaders get at the next draw. */
  uniforms = {};

  /** @param {string[]} names The layers, in the order to draw them. */
  static async mount(names) {
    const view = await componentOf("vtk", "openglRenderWindow");
    // Left alone, the view moves the camera, ignores the pixel ratio, and draws when it pleases.
    view.resetCamera = view.onResize = view.renderView = () => {};
    const layers = new Map();
    for (const name of names) {
      const { mapper, actor } = await componentOf(name, "mapper");
      layers.set(name, { mapper, actor, polydata: (await componentOf(`${name}-data`, "polydata")).polydata });
    }
    return new Vtk(view, layers);
  }

  /**
   * @param {any} view
   * @param {Map<string, {mapper: any, actor: any, polydata: any}>} layers
   */
  constructor(view, layers) {
    this.view = view;
    this.layers = layers;
    // React adds the actors in no fixed order, and a render is needed for vtk.js to forget that order.
    view.renderer.removeAllViewProps();
    view.renderWindow.render();
    /** @type {WebGL2RenderingContext} */
    this.gl = view.openglRenderWindow.getContext();
    this.textures = new Textures(this.gl);
    const callback = (/** @type {unknown} */ _, /** @type {any} */ cells) => this.#sendUniforms(cells.getProgram());
    for (const { mapper, actor } of layers.values()) {
      mapper.setViewSpecificProperties({ ...mapper.getViewSpecificProperties(), ShadersCallbacks: [{ callback }] });
      view.renderer.addActor(actor);
    }
  }

  /** Whether there is no graphics card, as on a virtual desktop. */
  get isSoftware() {
    const names = this.gl.getExtension("WEBGL_debug_renderer_info");
    return /swiftshader|llvmpipe|basic render/i.test(
      this.gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? this.gl.RENDERER),
    );
  }

  /**
   * @param {string} name
   * @param {import("./meshes.js").Geometry} geometry
   */
  setGeometry(name, { points, kind, cells, attributes = {} }) {
    const polydata = this.layers.get(name)?.polydata;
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
    const { camera, openglRenderWindow, renderWindow } = this.view;
    for (const [name, { actor }] of this.layers) actor.setVisibility(visible.includes(name));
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
