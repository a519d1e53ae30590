// Fragment code for all that is lit or cut. Everything is in view space, and colours are sRGB.

// The cutaway keeps the side where dot(cut, position) is negative.
uniform vec4 cut;

void cutAway(vec3 position) {
#ifdef CUT
  if (dot(cut, vec4(position, 1.0)) > 0.0) discard;
#endif
}

vec3 towardEye(vec3 position) {
  return isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-position);
}

// A studio that turns with the camera: a warm key light, a cool fill, a sky and a rim.
vec3 lit(vec3 colour, vec3 normal, vec3 eye, float open) {
  const vec3 key = vec3(-0.456, 0.638, 0.620);
  const vec3 fill = vec3(0.845, -0.169, 0.507);
  vec3 light = vec3(1.0, 0.96, 0.9) * 0.82 * max(dot(normal, key) * 0.85 + 0.15, 0.0);
  light += vec3(0.62, 0.72, 0.95) * 0.2 * max(dot(normal, fill), 0.0);
  light += mix(vec3(0.045, 0.04, 0.05), vec3(0.13, 0.14, 0.17), normal.y * 0.5 + 0.5);
  float gloss = pow(max(dot(normal, normalize(key + eye)), 0.0), 36.0) * 0.1;
  float rim = pow(1.0 - max(dot(normal, eye), 0.0), 3.5) * 0.11;
  return sqrt((colour * colour * light + gloss + rim * vec3(0.6, 0.75, 1.0)) * open);
}
