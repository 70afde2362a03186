varying vec4 vColour;

vec4 paint() {
  return vColour;
}
