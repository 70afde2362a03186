// Shared by every shader: the two terrains, and the blend between them.

uniform highp sampler2D uFrom;
uniform highp sampler2D uTo;
uniform float uProgress;
uniform float uRelief;
uniform float uSeaLevel;
uniform float uDark;
uniform float uPixelRatio;
uniform vec3 uEye;

// Height, slope eastward, slope northward and sunlight, at a place on the map.
vec4 terrainAt(vec2 place) {
  vec2 size = vec2(textureSize(uTo, 0));
  vec2 texel = ((place * 0.5 + 0.5) * (size - 1.0) + 0.5) / size;
  return mix(textureLod(uFrom, texel, 0.0), textureLod(uTo, texel, 0.0), uProgress);
}

// 0 at the shore and 1 at the summit.
float aboveSea(float height) {
  return (height - uSeaLevel) / (1.0 - uSeaLevel);
}

// Gentle by the shore and steep at the top. The twin of `altitude` in assets/js/landscape/terrain.js.
float altitude(float height) {
  float above = max(0.0, aboveSea(height));
  return uRelief * above * (0.5 + 0.5 * above);
}
