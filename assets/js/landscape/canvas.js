// Mount dash-vtk's view if the browser has WebGL 2, and replace it after a lost context.
import { setProps, waitFor } from "../dom.js";

/** @type {object | null} The view and its layers, as components/landscape.py made them. */
let layers = null;

/**
 * Probe for WebGL 2. The answer is not cached, as a browser withdraws WebGL from a page whose graphics keep failing.
 */
export function hasWebGL() {
  const probe = document.createElement("canvas").getContext("webgl2");
  probe?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(probe);
}

export const hadWebGLAtFirst = hasWebGL();

/**
 * Return the dash-vtk view for Dash to render, or null without WebGL, where dash-vtk would crash the page.
 * @param {object} given
 */
export const canvasFor = (given) => (hadWebGLAtFirst ? (layers = given) : null);

/** Mount the view again, which gives it a new WebGL context. */
export async function renewCanvas() {
  setProps("canvas", { children: null });
  await waitFor(() => !document.getElementById("vtk"));
  setProps("canvas", { children: layers });
}
