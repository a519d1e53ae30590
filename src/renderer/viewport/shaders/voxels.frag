uniform vec3 colour;
uniform float seamDepth;

in vec3 viewPosition;
in vec2 place;
flat in vec3 viewNormal;
flat in vec4 shades;
#ifdef PAINT
flat in vec3 paint;
#endif

void main() {
  vec2 pixel = fwidth(place);
  cutAway(viewPosition);
  vec2 within = clamp(place, 0.0, 1.0);
  float shade = mix(mix(shades.x, shades.y, within.x), mix(shades.z, shades.w, within.x), within.y);
  // Seams fade out before voxels get too small to show them.
  vec2 fromEdge = min(within, 1.0 - within) / max(pixel, 1e-6);
  float seam = (1.0 - smoothstep(0.0, 1.0, min(fromEdge.x, fromEdge.y))) * (1.0 - smoothstep(0.1, 0.3, max(pixel.x, pixel.y)));
  float open = (1.0 - 0.2 * shade) * (1.0 - seamDepth * seam);
#ifdef PAINT
  vec3 base = paint;
#else
  vec3 base = colour;
#endif
  gl_FragColor = vec4(lit(base, viewNormal, towardEye(viewPosition), open), 1.0);
}
