// Fill a lit cell of the galaxy with its colour.

varying vec4 vColour;

vec4 paint() {
  return vColour;
}
