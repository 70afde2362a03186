// Place and style each dot. vertexMC is where it starts, targetMC where it ends, and presenceMC whether it shows at
// each.
uniform sampler2D uColours;
uniform sampler2D uMarks;
uniform float uColoured;
uniform float uSelecting;
uniform float uShowsSentiment;
uniform float uSelectedSize;
uniform float uLitSize;
uniform float uHighlightSize;
uniform float uDotSize;
uniform float uDotOpacity;
uniform float uHovered;
uniform float uOpened;
uniform float uZoom;
varying vec4 vColour;
varying float vRimmed;
varying float vHighlights;

const float POINTED_SIZE = 14.0;
const vec3 INK = vec3(0.11, 0.17, 0.2);
const vec3 SELECTED = vec3(0.75, 0.07, 0.5);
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

  float outside = marks.z, dark = max(uDark, uGalaxy), presence = mix(presenceMC.x, presenceMC.y, uProgress);
  // A faint star is not in the view, so nothing marks it.
  if (max(presenceMC.x, presenceMC.y) < 0.5) selected = lit = marks.w = 0.0;
  vHighlights = round(255.0 * marks.w) * (1.0 - max(lit, pointed));
  float highlighted = float(marks.w > 0.0);

  // The selection's colour would be lost on unhappy land, so there it shows by size and strength alone.
  vec3 colour = mix(mix(INK, vec3(0.95), dark), SELECTED + 0.25 * dark, max(selected, pointed) * (1.0 - uShowsSentiment));
  colour = mix(colour, own(uColours).rgb, uColoured);
  colour = mix(colour, mix(LIT, LIT_IN_THE_DARK, dark), lit * (1.0 - pointed));
  // Faint stars crowd into a small cell, so they are fainter still until zooming in parts them.
  float strength = own(uColours).a, starlight = min(1.0, strength * sqrt(strength) * max(uZoom, 1.0));
  float opacity = mix(uDotOpacity * strength, (0.54 + 0.4 * uDotOpacity) * starlight, uGalaxy);
  opacity = mix(opacity, 0.9, uColoured) * (1.0 - 0.6 * max(uSelecting, outside));
  opacity = mix(opacity, 0.95, max(max(selected, lit), max(pointed, highlighted)));

  float size = uDotSize + 0.7 * uColoured + max(max(selected * uSelectedSize, lit * uLitSize), highlighted * uHighlightSize);
  size = mix(size, POINTED_SIZE, pointed);
  vRimmed = float(size > 7.0);
  size *= uPixelRatio;
  gl_PointSize = max(size, 1.0);
  // A dot cannot be smaller than a pixel, so it gets fainter instead.
  vColour = vec4(colour, presence * opacity * min(size * size, 1.0));

  if (uOpacity < 1.0 && isBehindAHill(point)) {
    vColour.a *= 1.0 - uOpacity;
    return mix(point, uEye, 0.6);
  }
  return lifted(point, 0.015 + 0.006 * max(max(selected, lit), highlighted) + 0.04 * pointed);
}
