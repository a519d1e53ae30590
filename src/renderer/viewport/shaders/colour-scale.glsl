uniform vec3 colours[9];
// The value of each colour, rising. Of several equal ones, a value takes the colour nearest the centre.
uniform float stops[9];

vec3 colourOf(float value) {
  float place = 4.0;
  for (int at = 0; at < 4; at++) {
    float down = stops[at + 1] - stops[at];
    float up = stops[at + 5] - stops[at + 4];
    if (down > 0.0) place -= clamp((stops[at + 1] - value) / down, 0.0, 1.0);
    if (up > 0.0) place += clamp((value - stops[at + 4]) / up, 0.0, 1.0);
  }
  int below = min(int(place), 7);
  return mix(colours[below], colours[below + 1], place - float(below));
}
