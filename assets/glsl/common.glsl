// Declare what every shader shares: the two terrains, and the blend between them.

uniform highp sampler2D uFrom;
uniform highp sampler2D uTo;
uniform float uProgress;
uniform float uRelief;
uniform float uSeaLevel;
uniform float uDark;
uniform float uGalaxy;  // 1 in the galaxy
uniform float uPixelRatio;
uniform float uOpacity;
uniform vec3 uEye;

// A field that covers the map, at a place on it.
vec4 fieldAt(highp sampler2D field, vec2 place) {
  vec2 size = vec2(textureSize(field, 0));
  return textureLod(field, ((place * 0.5 + 0.5) * (size - 1.0) + 0.5) / size, 0.0);
}

// Height, slope eastward, slope northward and sunlight.
vec4 terrainAt(vec2 place) {
  return mix(fieldAt(uFrom, place), fieldAt(uTo, place), uProgress);
}

// 0 at the shore and 1 at the summit.
float aboveSea(float height) {
  return (height - uSeaLevel) / (1.0 - uSeaLevel);
}

// Gentle by the shore and steep at the top. It mirrors `altitude` in assets/js/landscape/terrain.js.
float altitude(float height) {
  float above = max(0.0, aboveSea(height));
  return uRelief * above * (0.5 + 0.5 * above);
}

// A little towards the eye, so that the slope that something lies on does not cut it in half.
vec3 lifted(vec3 point, float distance) {
  return point + normalize(uEye - point) * distance * min(1.0, length(uEye - point));
}
