// vertexMC is where a document starts, targetMC where it ends, and presenceMC whether it shows at each.
uniform sampler2D uColours;
uniform sampler2D uMarks;
uniform float uColoured;
uniform float uSelecting;
uniform float uSelectedSize;
uniform float uLitSize;
uniform float uDotSize;
uniform float uDotOpacity;
uniform float uHovered;
uniform float uOpened;
varying vec4 vColour;
varying float vRimmed;

const float POINTED_SIZE = 14.0;
const vec3 INK = vec3(0.11, 0.17, 0.2);
const vec3 SELECTED = vec3(0.86, 0.16, 0.36);
const vec3 LIT = vec3(0.05, 0.33, 0.85);
const vec3 LIT_IN_THE_DARK = vec3(1.0, 0.85, 0.3);

vec4 own(sampler2D byRow) {
  int side = textureSize(byRow, 0).x;
  return texelFetch(byRow, ivec2(int(rowMC) % side, int(rowMC) / side), 0);
}

bool isBehindAHill(vec3 point) {
  for (float along = 0.04; along < 0.8; along += 0.04) {
    vec3 passed = lifted(point, along);
    if (passed.z < altitude(terrainAt(passed.xy).x)) return true;
  }
  return false;
}

vec3 place() {
  vec2 spot = mix(vertexMC.xy, targetMC, uProgress);
  vec3 point = vec3(spot, altitude(terrainAt(spot).x));
  vec4 marks = own(uMarks);
  float selected = marks.x, lit = marks.y, pointed = float(rowMC == uHovered || rowMC == uOpened);

  vec3 colour = mix(mix(INK, vec3(0.95), uDark), SELECTED, max(selected, pointed));
  colour = mix(colour, own(uColours).rgb, uColoured);
  colour = mix(colour, mix(LIT, LIT_IN_THE_DARK, uDark), lit * (1.0 - pointed));
  float opacity = mix(uDotOpacity, 0.9, uColoured) * (1.0 - 0.6 * uSelecting);
  opacity = mix(opacity, 0.95, max(max(selected, lit), pointed));

  float size = uDotSize + 0.7 * uColoured + max(selected * uSelectedSize, lit * uLitSize);
  size = mix(size, POINTED_SIZE, pointed);
  vRimmed = float(size > 7.0);
  size *= uPixelRatio;
  gl_PointSize = max(size, 1.0);
  // A dot cannot be smaller than a pixel, so it gets fainter instead.
  vColour = vec4(colour, mix(presenceMC.x, presenceMC.y, uProgress) * opacity * min(size * size, 1.0));

  if (uOpacity < 1.0 && isBehindAHill(point)) {
    vColour.a *= 1.0 - uOpacity;
    return mix(point, uEye, 0.6);
  }
  return lifted(point, 0.015 + 0.006 * max(selected, lit) + 0.04 * pointed);
}
