// A border is a ribbon that lies on the land. strokeMC holds the length so far, the side, the level and its zoom.
uniform float uPixelsPerUnit;
uniform float uZoom;
varying vec3 vStroke;
varying float vOpacity;

vec3 place() {
  float level = strokeMC.z, height = terrainAt(vertexMC.xy).x;
  float width = level < 0.5 ? 2.6 : level < 1.5 ? 1.9 : 1.7;
  vec2 spot = vertexMC.xy + acrossMC * strokeMC.y * max(width, 1.2 / uPixelRatio) * 0.5 / uPixelsPerUnit;
  // Dashes double in number as the view closes in, instead of stretching.
  vStroke = vec3(strokeMC.x * exp2(floor(log2(uPixelsPerUnit))), strokeMC.y, level);
  float onLand = max(uGalaxy, smoothstep(uSeaLevel - 0.02, uSeaLevel + 0.02, height));
  vOpacity = onLand * smoothstep(0.8, 1.0, uZoom / max(strokeMC.w, 1e-3)) * mix(0.42, 0.85, smoothstep(1.0, 2.5, uZoom));
  if (level < 0.0) vOpacity = onLand;
  return lifted(vec3(spot, altitude(terrainAt(spot).x)), 0.014);
}
