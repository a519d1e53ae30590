// How far to draw it in front of where it is, so that it wins over a surface in the same place.
uniform float lift;
uniform float pointSize;
uniform float viewHeight;

#ifdef VALUES
in float value;
out float shownValue;
#endif
#ifdef PAINT
in vec4 paint;
out vec4 shownPaint;
#endif
#ifdef TEXTURE
out vec2 texel;
#endif
out vec3 viewPosition;
out vec3 viewNormal;
out float openness;

void main() {
  viewPosition = (modelViewMatrix * vec4(position, 1.0)).xyz;
#ifdef NORMALS
  viewNormal = normalMatrix * normal * length(modelViewMatrix[0].xyz);
  openness = clamp(2.0 * length(normal) - 1.0, 0.0, 1.0);
#else
  viewNormal = vec3(0.0, 0.0, 1.0);
  openness = 1.0;
#endif
#ifdef VALUES
  shownValue = value;
#endif
#ifdef PAINT
  shownPaint = paint;
#endif
#ifdef TEXTURE
  texel = uv;
#endif
  vec3 eye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-viewPosition);
  gl_Position = projectionMatrix * vec4(viewPosition + lift * eye, 1.0);
  float pixels = pointSize * length(modelViewMatrix[0].xyz) * projectionMatrix[1][1] * viewHeight * 0.5 / gl_Position.w;
  gl_PointSize = clamp(pixels, max(viewHeight / 400.0, 1.5), viewHeight / 40.0);
#ifdef SIDES
  // Outside points surround the inside ones, and would hide them.
  gl_PointSize *= value > 0.5 ? 1.7 : 0.55;
#endif
}
