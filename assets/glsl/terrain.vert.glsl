// Lift the terrain's mesh to its height at this moment of the morph.

varying vec2 vPlace;

const float HORIZON = 60.0;

vec3 place() {
  // The mesh's outermost nodes are flung far out, so that the sea runs to the edge of any view.
  bool onRim = max(abs(vertexMC.x), abs(vertexMC.y)) > 0.9999;
  vPlace = vertexMC.xy * (onRim ? HORIZON : 1.0);
  return vec3(vPlace, altitude(terrainAt(vertexMC.xy).x));
}
