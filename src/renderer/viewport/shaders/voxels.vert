// Six vertices make each face from its one texel: x, y, z and the bits of `packFace`.
uniform highp usampler2D faces;

out vec3 viewPosition;
out vec2 place;
flat out vec3 viewNormal;
flat out vec4 shades;
#ifdef PAINT
uniform sampler2D paints;
flat out vec3 paint;
#endif

const int CORNERS[6] = int[](0, 1, 3, 0, 3, 2);

void main() {
  int face = gl_VertexID / 6;
  int width = textureSize(faces, 0).x;
  ivec4 texel = ivec4(texelFetch(faces, ivec2(face % width, face / width), 0));
#ifdef PAINT
  paint = texelFetch(paints, ivec2(face % width, face / width), 0).rgb;
#endif
  int axis = texel.w & 3;
  bool positive = (texel.w & 4) != 0;
  int corner = CORNERS[positive ? gl_VertexID % 6 : 5 - gl_VertexID % 6];
  place = vec2(corner & 1, corner >> 1);
  shades = vec4((ivec4(texel.w) >> ivec4(3, 5, 7, 9)) & 3);

  vec3 along = vec3(equal(ivec3(axis), ivec3(0, 1, 2)));
  vec3 outward = positive ? along : -along;
  vec3 point = vec3(texel.xyz) + 0.5 * outward + (place.x - 0.5) * along.zxy + (place.y - 0.5) * along.yzx;
  viewNormal = normalize(normalMatrix * outward);
  viewPosition = (modelViewMatrix * vec4(point, 1.0)).xyz;
  gl_Position = projectionMatrix * vec4(viewPosition, 1.0);
}
