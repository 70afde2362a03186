uniform sampler2D uGrain;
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
  vec3 deep = mix(themed(0x9dc3d6, 0x0f2233), themed(0x86b1ca, 0x0a1622), smoothstep(0.5, 2.2, length(vPlace)));
  vec3 colour = mix(deep, themed(0xb4d8e0, 0x17405a), smoothstep(0.0, 0.7, shallowness));
  colour = mix(colour, themed(0xd9efea, 0x2c6b7d), smoothstep(0.6, 1.05, shallowness));
  // Water lines follow the coast, as on an engraved chart.
  colour += 0.045 * lineAt(shallowness * 3.0) * smoothstep(0.15, 0.6, shallowness);
  return colour * (0.94 + 0.06 * sunlight + 0.018 * grain.z);
}

vec3 ground(float above, float steepness, vec4 grain) {
  float level = above + grain.x * (0.02 + 0.2 * above);
  vec3 colour = mix(rgb(0xf5edd2), rgb(0xe9e3ba), smoothstep(0.0, 0.05, level));  // shore, then sand
  colour = mix(colour, rgb(0xc6d8a2), smoothstep(0.04, 0.15, level));  // meadow
  colour = mix(colour, rgb(0x98bd88), smoothstep(0.16, 0.4, level));  // grass
  colour = mix(colour, rgb(0xcdc595), smoothstep(0.42, 0.6, level));  // heath
  colour = mix(colour, rgb(0xb5a391), smoothstep(0.56, 0.72, level + 0.02 * steepness));  // rock
  colour = mix(colour, rgb(0xfcfcfa), smoothstep(0.78, 0.86, level - 0.01 * steepness));  // snow
  return colour * (1.0 + 0.05 * grain.w);
}

vec3 land(vec4 terrain, float above, vec4 grain) {
  vec2 slope = terrain.yz * 0.22 * (0.5 + above);
  vec2 roughness = grain.yz * (0.35 + 1.3 * smoothstep(0.15, 0.85, above));
  vec3 normal = normalize(vec3(-slope - roughness, 1.0));
  float direct = clamp(dot(normal, SUN) * 0.8 + 0.2, 0.0, 1.0) * mix(0.65, 1.0, terrain.w);
  vec3 light = vec3(0.62, 0.67, 0.76) * (0.9 + 0.1 * normal.z) + vec3(0.52, 0.45, 0.33) * direct;
  vec3 colour = ground(above, length(slope), grain) * light;
  colour *= 1.0 - 0.13 * lineAt(above * CONTOURS);
  return colour * mix(vec3(1.0), vec3(0.66, 0.72, 0.78), uDark);
}

vec4 paint() {
  vec4 terrain = terrainAt(vPlace);
  // The second sample is turned and smaller, so that the tile never shows, even close up.
  vec4 grain = texture(uGrain, vPlace * 1.35) - 0.5 + 0.45 * (texture(uGrain, vPlace.yx * vec2(-5.3, 5.3)) - 0.5);
  float above = aboveSea(terrain.x + 0.035 * grain.x * smoothstep(0.0, uSeaLevel, terrain.x) * (1.0 - smoothstep(0.2, 0.5, terrain.x)));
  float coast = above / max(fwidth(above), 1e-5);
  float shallowness = 1.0 + above * (1.0 - uSeaLevel) / uSeaLevel;
  vec3 colour = mix(sea(shallowness, terrain.w, grain), land(terrain, max(above, 0.0), grain), smoothstep(-0.7, 0.7, coast));
  colour = mix(colour, themed(0x6f9bab, 0x79aebb), 0.4 * (1.0 - smoothstep(0.0, 1.2, abs(coast))));
  return vec4(colour, 1.0);
}
