// A trail's tail stays where its document started, and its head travels with it.
uniform float uWireframeOpacity;
varying vec4 vColour;

vec3 place() {
  vec2 spot = mix(vertexMC.xy, targetMC, uProgress * headMC);
  vColour = vec4(mix(vec3(0.11, 0.17, 0.2), vec3(0.95), max(uDark, uGalaxy)), uWireframeOpacity * (0.08 + 0.6 * headMC));
  return lifted(vec3(spot, altitude(terrainAt(spot).x)), 0.03);
}
