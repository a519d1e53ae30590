uniform vec3 colours[9];
// The values at the start, the centre and the end of the colours.
uniform vec3 marks;

vec3 colourOf(float value) {
  float side = value < marks.y ? marks.y - marks.x : marks.z - marks.y;
  float place = clamp(side > 0.0 ? 4.0 + 4.0 * (value - marks.y) / side : 4.0, 0.0, 8.0);
  int below = min(int(place), 7);
  return mix(colours[below], colours[below + 1], place - float(below));
}
