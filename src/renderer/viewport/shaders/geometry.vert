// How far to draw it in front of where it is, so that it wins over a surface in the same place.
uniform float lift;
uniform float pointSize;
uniform float viewHeight;

#ifdef VALUES
in float value;
out float shownValue;
#endif
out vec3 viewPosition;
out vec3 viewNormal;

void main() {
  viewPosition = (modelViewMatrix * vec4(position, 1.0)).xyz;
#ifdef NORMALS
  viewNormal = normalMatrix * normal;
#else
  viewNormal = vec3(0.0, 0.0, 1.0);
#endif
#ifdef VALUES
  shownValue = value;
#endif
  vec3 eye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-viewPosition);
  gl_Position = projectionMatrix * vec4(viewPosition + lift * eye, 1.0);
  float pixels = pointSize * length(modelViewMatrix[0].xyz) * projectionMatrix[1][1] * viewHeight * 0.5 / gl_Position.w;
  gl_PointSize = clamp(pixels, viewHeight / 400.0, viewHeight / 50.0);
}
