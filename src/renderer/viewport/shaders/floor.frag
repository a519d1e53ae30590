// The floor's width in grid steps, and where a major line crosses it.
uniform float steps;
uniform vec2 shift;
// The half widths of the shadow, as shares of the floor's.
uniform vec2 shadow;
uniform float darkness;

in vec2 place;

float lines(vec2 point) {
  vec2 pixel = fwidth(point);
  vec2 line = (1.0 - min(abs(fract(point - 0.5) - 0.5) / pixel, 1.0)) * (1.0 - smoothstep(0.08, 0.4, pixel));
  return max(line.x, line.y);
}

void main() {
  vec2 centred = place - 0.5;
  vec2 point = centred * steps + shift;
  float fade = 1.0 - smoothstep(0.08, 0.5, length(centred));
  float light = max(0.07 * lines(point), 0.15 * lines(point / 10.0)) * fade;
  float dark = darkness * (1.0 - smoothstep(0.1, 1.5, length(centred / shadow)));
  float alpha = light + dark * (1.0 - light);
  gl_FragColor = vec4(vec3(0.85, 0.9, 1.0) * light / max(alpha, 1e-4), alpha);
}
