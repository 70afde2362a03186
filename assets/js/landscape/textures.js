// Upload the shaders' textures with plain WebGL. Going through vtk.js would rebuild a layer at each change.

const FIRST_UNIT = 8; // vtk.js hands out its own from 0 upward

/** @typedef {{height?: number, layers?: number, tiles?: boolean}} Shape Square unless it has a height. */

export class Textures {
  /** @type {WebGL2RenderingContext | undefined} */
  gl;
  /** @type {Map<string, {unit: number, texture: WebGLTexture, texels: Float32Array | Uint8Array, shape: Shape}>} By sampler. */
  slots = new Map();
  /** How many times a texture that affects the land has changed. */
  changes = 0;

  /**
   * Switch to a new WebGL context, and upload all the textures to it again.
   * @param {WebGL2RenderingContext} gl
   */
  moveTo(gl) {
    const earlier = this.slots;
    Object.assign(this, { gl, slots: new Map() });
    for (const [sampler, { texels, shape }] of earlier) this.set(sampler, texels, shape);
  }

  /**
   * Upload an RGBA image for a sampler, unless the sampler already has that same array.
   * @param {string} sampler
   * @param {Float32Array | Uint8Array} texels
   * @param {Shape} shape
   */
  set(sampler, texels, shape = {}) {
    const [{ gl }, { height, layers = 0, tiles = false }, known] = [this, shape, this.slots.get(sampler)];
    if (!gl || known?.texels === texels) return;
    const slot = known ?? { unit: FIRST_UNIT + this.slots.size, texture: gl.createTexture() };
    this.changes += Number(sampler !== "uMarks");
    this.slots.set(sampler, { ...slot, texels, shape });
    const area = texels.length / 4 / (layers || 1);
    const down = height ?? Math.sqrt(area);
    const target = layers ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D;
    // Half floats can be filtered everywhere, and 32-bit floats cannot.
    const [format, type] = texels instanceof Uint8Array ? [gl.RGBA8, gl.UNSIGNED_BYTE] : [gl.RGBA16F, gl.FLOAT];
    gl.activeTexture(gl.TEXTURE0 + slot.unit);
    gl.bindTexture(target, slot.texture);
    if (layers) gl.texImage3D(target, 0, format, area / down, down, layers, 0, gl.RGBA, type, texels);
    else gl.texImage2D(target, 0, format, area / down, down, 0, gl.RGBA, type, texels);
    if (tiles) gl.generateMipmap(target);
    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, tiles ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
    // A user's picture may not have been made to tile. Mirrored, any does.
    const wrap = layers ? gl.MIRRORED_REPEAT : tiles ? gl.REPEAT : gl.CLAMP_TO_EDGE;
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(target, axis, wrap);
    gl.activeTexture(gl.TEXTURE0);
  }
}
