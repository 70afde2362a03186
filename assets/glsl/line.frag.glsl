// Colour the lines of the wireframe and the trails.

varying vec4 vColour;

vec4 paint() {
  if (vColour.a < 0.01) discard;
  // A line is one pixel wide, however large the pixels are.
  return vec4(vColour.rgb, min(1.0, vColour.a * uPixelRatio));
}
