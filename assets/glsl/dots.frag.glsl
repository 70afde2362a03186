varying vec4 vColour;
varying float vRimmed;

vec4 paint() {
  float radius = 2.0 * length(gl_PointCoord - 0.5);
  vec3 colour = mix(vColour.rgb, vec3(1.0), vRimmed * smoothstep(0.6, 0.73, radius));
  return vec4(colour, vColour.a * (1.0 - smoothstep(0.8, 1.05, radius)));
}
