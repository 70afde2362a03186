varying float vOpacity;
varying float vMarked;

const vec3 INK = vec3(0.11, 0.17, 0.2);
const vec3 MARK = vec3(0.88, 0.33, 0.14);

vec4 paint() {
  float radius = 2.0 * length(gl_PointCoord - 0.5);
  vec3 marked = mix(MARK, vec3(1.0), smoothstep(0.55, 0.68, radius));
  return vec4(mix(mix(INK, vec3(0.95), uDark), marked, vMarked), vOpacity * (1.0 - smoothstep(0.8, 1.05, radius)));
}
