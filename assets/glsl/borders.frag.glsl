// Stroke a border: solid for the coarsest level, then dashed, then dotted.
varying vec3 vStroke;
varying float vOpacity;

vec4 paint() {
  float level = vStroke.z;
  bool isGap = level > 1.5 ? fract(vStroke.x / 3.5) > 0.5 : level > 0.5 && fract(vStroke.x / 7.0) > 0.68;
  if (isGap || vOpacity < 0.01) discard;
  vec3 colour = mix(mix(vec3(0.3, 0.2, 0.24), vec3(0.95), uDark), vec3(0.52, 0.66, 0.92), uGalaxy);
  return vec4(colour, vOpacity * (1.0 + 0.3 * uGalaxy) * (1.0 - smoothstep(0.3, 1.1, abs(vStroke.y))));
}
