// What the landscape is drawn on: dash-vtk's view where there is WebGL 2, and else nothing of it.
import { setProps, waitFor } from "../dom.js";

/** @type {object | null} The view and its layers, as components/landscape.py made them. */
let layers = null;

/** Asked anew each time: a browser withdraws WebGL from a page whose graphics keep failing. */
export function hasWebGL() {
  const probe = document.createElement("canvas").getContext("webgl2");
  probe?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(probe);
}

export const hadWebGLAtFirst = hasWebGL();

/** @param {object} given Without WebGL, dash-vtk would throw, and take the page with it. */
export const canvasFor = (given) => (hadWebGLAtFirst ? (layers = given) : null);

/** A new view, with a new context. */
export async function renewCanvas() {
  setProps("canvas", { children: null });
  await waitFor(() => !document.getElementById("vtk"));
  setProps("canvas", { children: layers });
}
