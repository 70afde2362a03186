// Draw a round dot in its colour, or in the colours of its highlights.

uniform sampler2D uHighlightColours;
varying vec4 vColour;
varying float vRimmed;
varying float vHighlights;  // one bit a colour

// A dot with several highlights is a pie of their colours.
vec3 slice(int bits, vec2 offset) {
  int count = 0;
  for (int bit = 0; bit < 7; bit++) count += (bits >> bit) & 1;
  int wanted = int(fract(atan(offset.x, offset.y + 1e-4) / 6.2832) * float(count));
  for (int bit = 0; bit < 7; bit++) {
    if (((bits >> bit) & 1) == 1 && wanted-- == 0) return texelFetch(uHighlightColours, ivec2(bit, 0), 0).rgb;
  }
  return vColour.rgb;
}

vec4 paint() {
  float radius = 2.0 * length(gl_PointCoord - 0.5);
  vec3 colour = vHighlights > 0.5 ? slice(int(vHighlights + 0.5), gl_PointCoord - 0.5) : vColour.rgb;
  colour = mix(colour, vec3(1.0), vRimmed * smoothstep(0.6, 0.73, radius));
  return vec4(colour, vColour.a * (1.0 - smoothstep(0.8, 1.05, radius)));
}
