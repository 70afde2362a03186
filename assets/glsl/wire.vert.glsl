// Place the wireframe of the new terrain or the old one, and show it only where the two differ.
uniform float uWireframeIsOld;
uniform float uWireframeOpacity;
uniform vec3 uRising;
uniform vec3 uSinking;
varying vec4 vColour;

vec3 place() {
  float before = fieldAt(uFrom, vertexMC.xy).x, after = fieldAt(uTo, vertexMC.xy).x;
  float height = mix(after, before, uWireframeIsOld);
  float rise = max(after, uSeaLevel) - max(before, uSeaLevel);
  // The new one marks what will rise, and the old one what has sunk. The rest of each is under the land.
  float shown = smoothstep(0.0, 0.09, uWireframeIsOld > 0.5 ? -rise : rise);
  vec3 colour = mix(0.85 * mix(uRising, uSinking, uWireframeIsOld), vec3(1.0), 0.35 * uDark);
  vColour = vec4(colour, 0.9 * shown * uWireframeOpacity * (1.0 - uGalaxy));
  return lifted(vec3(vertexMC.xy, altitude(height)), 0.012);
}
