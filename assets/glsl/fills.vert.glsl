// Place the galaxy's cells that a search or a highlight has lit.
varying vec4 vColour;

vec3 place() {
  vColour = vec4(colourMC.rgb, colourMC.a * uGalaxy * uGalaxy);
  return lifted(vertexMC.xyz, 0.008);
}
