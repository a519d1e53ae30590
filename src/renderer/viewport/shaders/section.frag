uniform vec3 colour;

// Unlit and hatched, as in an engineer's drawing.
void main() {
  float line = abs(fract((gl_FragCoord.x + gl_FragCoord.y) / 11.0) - 0.5);
  gl_FragColor = vec4(mix(colour, vec3(1.0, 0.93, 0.8), 0.55) * mix(0.84, 1.0, smoothstep(0.04, 0.14, line)), 1.0);
}
