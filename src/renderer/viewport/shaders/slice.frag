uniform highp sampler2D values;
// Whether each texel is a voxel, to be shown as a square.
uniform bool voxels;
uniform float spacing;
uniform bool boundary;
// No contour is drawn at or beyond these, where a narrow band is clamped.
uniform vec2 plateaus;

in vec2 place;

float valueAt(ivec2 texel) {
  return texelFetch(values, clamp(texel, ivec2(0), textureSize(values, 0) - 1), 0).r;
}

// Not every device can filter a float texture.
float interpolated(vec2 point) {
  ivec2 corner = ivec2(floor(point - 0.5));
  vec2 share = point - 0.5 - vec2(corner);
  return mix(
    mix(valueAt(corner), valueAt(corner + ivec2(1, 0)), share.x),
    mix(valueAt(corner + ivec2(0, 1)), valueAt(corner + ivec2(1, 1)), share.x),
    share.y
  );
}

void main() {
  vec2 point = place * vec2(textureSize(values, 0));
  float value = interpolated(point);
  vec3 colour = colourOf(voxels ? valueAt(ivec2(point)) : value);
  float span = max(stops[8] - stops[0], 1e-30);
  // The winding number jumps at a surface, and dFdx would see only every other jump.
  vec2 across = dFdx(point);
  vec2 upward = dFdy(point);
  vec2 rise = vec2(
    interpolated(point + across) - interpolated(point - across),
    interpolated(point + upward) - interpolated(point - upward)
  );
  float slope = max(0.5 * length(rise / span), 1e-7) * span;

  if (spacing > 0.0) {
    float level = round(value / spacing) * spacing;
    float line = 1.0 - smoothstep(0.2, 1.1, abs(value - level) / slope);
    // Lines fade where they crowd, and where the value rests on a level, as the winding number does on whole numbers.
    line *= smoothstep(2.5, 7.0, spacing / slope) * smoothstep(3e-4, 1e-3, slope / spacing);
    if (level <= plateaus.x || level >= plateaus.y) line = 0.0;
    bool dark = dot(colour, vec3(0.3, 0.6, 0.1)) < 0.4;
    colour = mix(colour, vec3(dark ? 1.0 : 0.0), line * (dark ? 0.24 : 0.28));
  }
  if (boundary) {
    // Dark where the pale middle of the colours is wide enough to carry it.
    vec3 ink = mix(vec3(1.0), vec3(0.1, 0.1, 0.14), smoothstep(10.0, 24.0, span / slope));
    colour = mix(colour, ink, 0.9 * (1.0 - smoothstep(0.3, 1.3, abs(value - stops[4]) / slope)));
  }
  gl_FragColor = vec4(colour, 1.0);
}
