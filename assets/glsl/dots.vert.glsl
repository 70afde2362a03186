// vertexMC is where a document starts, targetMC where it ends, and presenceMC whether it shows at each.
uniform float uDotSize;
uniform float uDotOpacity;
uniform float uHovered;
uniform float uOpened;
varying float vOpacity;
varying float vMarked;

const float MARKED_SIZE = 14.0;

vec3 place() {
  vec2 spot = mix(vertexMC.xy, targetMC, uProgress);
  vec3 point = vec3(spot, altitude(terrainAt(spot).x));
  vMarked = float(float(gl_VertexID) == uHovered || float(gl_VertexID) == uOpened);
  float size = mix(uDotSize, MARKED_SIZE, vMarked) * uPixelRatio;
  gl_PointSize = max(size, 1.0);
  // A dot cannot be smaller than a pixel, so it gets fainter instead.
  vOpacity = mix(presenceMC.x, presenceMC.y, uProgress) * mix(uDotOpacity, 1.0, vMarked) * min(size * size, 1.0);
  // Drawn a little towards the eye, so that the slope it lies on does not cut it in half.
  return point + normalize(uEye - point) * mix(0.015, 0.06, vMarked);
}
