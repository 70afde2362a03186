// Shade the sea, the land and the galaxy's background.

uniform sampler2D uNoise;
uniform highp sampler2D uRamp;
uniform highp sampler2DArray uTiles;
uniform highp sampler2D uTintFrom;
uniform highp sampler2D uTintTo;
uniform sampler2D uDrape;
uniform highp sampler2D uFocus;
uniform float uDraped;  // 1 for words, and 2 for a mosaic
uniform float uFocused;
uniform float uShading;
uniform float uTiled;
uniform float uTinted;
uniform float uMuted;
uniform float uShowsChange;
uniform float uBrightness;
uniform vec3 uSea;
uniform vec3 uLow;
uniform vec3 uMiddle;
uniform vec3 uHigh;
uniform vec3 uBrush;  // its place and radius
uniform vec3 uBrushColour;
varying vec2 vPlace;

const vec3 SUN = normalize(vec3(-0.72, 0.2, 0.66));
const float CONTOURS = 10.0;

vec3 rgb(int hex) {
  return vec3(hex >> 16, (hex >> 8) & 255, hex & 255) / 255.0;
}

vec3 themed(int light, int dark) {
  return mix(rgb(light), rgb(dark), uDark);
}

// 1 on the lines where `level` is a whole number, which are about a pixel wide at any distance.
float lineAt(float level) {
  float perPixel = max(fwidth(level), 1e-5);
  float crowding = smoothstep(0.12, 0.4, perPixel);
  return (1.0 - smoothstep(0.0, max(1.0, 0.8 * uPixelRatio), abs(fract(level + 0.5) - 0.5) / perPixel)) * (1.0 - crowding);
}

// `shallowness` is 0 in open water and 1 at the shore.
vec3 sea(float shallowness, float sunlight, vec4 grain) {
  vec3 open = mix(uSea, uSea * uSea * vec3(0.15, 0.23, 0.28), uDark);
  vec3 shallow = mix(mix(uSea, vec3(0.96, 1.0, 0.96), 0.68), uSea * uSea * vec3(0.45, 0.72, 0.7), uDark);
  vec3 deep = open * mix(vec3(1.0), mix(vec3(0.86, 0.91, 0.94), vec3(0.66), uDark), smoothstep(0.5, 2.2, length(vPlace)));
  vec3 colour = mix(deep, mix(open, shallow, 0.38), smoothstep(0.0, 0.7, shallowness));
  colour = mix(colour, shallow, smoothstep(0.6, 1.05, shallowness));
  // Water lines follow the coast, as on an engraved chart.
  colour += 0.045 * lineAt(shallowness * 3.0) * smoothstep(0.15, 0.6, shallowness);
  return colour * (0.94 + 0.06 * mix(1.0, sunlight, uShading) + 0.018 * grain.z);
}

vec3 ground(float above, float steepness, vec4 grain) {
  float level = above + grain.x * (0.02 + 0.2 * above) * uShading - 0.01 * steepness * smoothstep(0.7, 0.8, above);
  vec4 ramp = textureLod(uRamp, vec2(level, 0.5), 0.0);
  vec3 colour = ramp.rgb;
  if (uTiled > 0.5) {
    float band = ramp.a * float(textureSize(uTiles, 0).z - 1);
    vec3 tile = vec3(vPlace * 4.0, floor(band));
    colour = mix(texture(uTiles, tile).rgb, texture(uTiles, tile + vec3(0.0, 0.0, 1.0)).rgb, fract(band));
  }
  // The land's colours are muted under coloured dots or words.
  colour = mix(colour, vec3(0.35 + 0.6 * colour.g), 0.72 * uMuted);
  return colour * (1.0 + 0.05 * grain.w);
}

// The tint's colour, and how much of it shows on the sea.
vec4 tintAt(vec2 place) {
  vec2 tint = mix(fieldAt(uTintFrom, place), fieldAt(uTintTo, place), uProgress).xy;
  vec3 colour = mix(uMiddle, tint.x < 0.0 ? uLow : uHigh, smoothstep(-0.1, 1.1, abs(tint.x)));
  // Land that has sunk lies under the sea, so change shows there too. An average needs documents.
  if (uShowsChange > 0.5) return vec4(colour, smoothstep(0.1, 0.8, -tint.x) * smoothstep(0.8 * uSeaLevel, 1.3 * uSeaLevel, tint.y));
  return vec4(mix(vec3(0.8), colour, tint.y), 0.0);
}

// The brush is a circle in map coordinates, so it follows the slopes.
vec3 underBrush(vec3 colour) {
  float fromRim = length(vPlace - uBrush.xy) - uBrush.z;
  float pixels = fromRim / max(fwidth(fromRim), 1e-6) / max(uPixelRatio, 1.0);
  colour = mix(colour * 0.88, mix(colour * 1.08, uBrushColour, 0.45), 1.0 - smoothstep(-1.0, 0.0, pixels));
  return mix(colour, uBrushColour, 1.0 - smoothstep(1.4, 2.4, abs(pixels)));
}

vec3 land(vec4 terrain, float above, vec4 grain, vec3 tint) {
  vec2 slope = terrain.yz * 0.22 * (0.5 + above);
  vec2 roughness = grain.yz * (0.35 + 1.3 * smoothstep(0.15, 0.85, above));
  vec3 normal = normalize(vec3(-slope - roughness, 1.0));
  float direct = clamp(dot(normal, SUN) * 0.8 + 0.2, 0.0, 1.0) * mix(0.65, 1.0, terrain.w);
  vec3 light = vec3(0.62, 0.67, 0.76) * (0.9 + 0.1 * normal.z) + vec3(0.52, 0.45, 0.33) * direct;
  vec3 colour = mix(ground(above, length(slope), grain), tint, uTinted);
  if (uDraped > 0.5) {
    vec4 drape = texture(uDrape, vec2(0.5, -0.5) * vPlace + 0.5, -0.6);
    colour = mix(colour, drape.rgb, drape.a * (uDraped > 1.5 ? 1.0 : 0.85));
  }
  colour *= mix(vec3(1.0), light, uShading);
  colour *= 1.0 - 0.13 * lineAt(above * CONTOURS);
  return colour * mix(vec3(1.0), vec3(0.66, 0.72, 0.78), uDark);
}

// The galaxy's background glows where stars are dense.
vec3 sky(float height) {
  return mix(rgb(0x0b1226), rgb(0x05080f), smoothstep(0.4, 1.8, length(vPlace))) + rgb(0x141d40) * height * height;
}

vec3 earth(vec4 terrain) {
  // The second sample is turned and smaller, so that the tile never shows, even close up.
  vec4 grain = texture(uNoise, vPlace * 1.35) - 0.5 + 0.45 * (texture(uNoise, vPlace.yx * vec2(-5.3, 5.3)) - 0.5);
  float above = aboveSea(terrain.x + 0.035 * grain.x * smoothstep(0.0, uSeaLevel, terrain.x) * (1.0 - smoothstep(0.2, 0.5, terrain.x)));
  float coast = above / max(fwidth(above), 1e-5);
  float shallowness = 1.0 + above * (1.0 - uSeaLevel) / uSeaLevel;
  vec4 tint = uTinted > 0.5 ? tintAt(vPlace) : vec4(0.0);
  vec3 water = mix(sea(shallowness, terrain.w, grain), tint.rgb, 0.6 * tint.a);
  vec3 colour = mix(water, land(terrain, max(above, 0.0), grain, tint.rgb), smoothstep(-0.7, 0.7, coast));
  colour = mix(colour, themed(0x6f9bab, 0x79aebb), 0.4 * (1.0 - smoothstep(0.0, 1.2, abs(coast))));
  if (uFocused < 0.5) return colour;
  float outside = (1.0 - smoothstep(0.0, 1.0, fieldAt(uFocus, vPlace).x)) * smoothstep(-0.7, 0.7, coast);
  return mix(colour, themed(0xe6ecea, 0x1a262e), 0.55 * outside);
}

vec4 paint() {
  vec4 terrain = terrainAt(vPlace);
  vec3 colour = uGalaxy < 1.0 ? mix(earth(terrain), sky(terrain.x), uGalaxy) : sky(terrain.x);
  colour = mix(themed(0xf5f7f8, 0x10171c), colour * uBrightness, uOpacity);
  return vec4(uBrush.z > 0.0 ? underBrush(colour) : colour, 1.0);
}
