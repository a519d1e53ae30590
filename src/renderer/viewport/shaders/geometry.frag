uniform vec3 colour;
uniform vec3 backColour;
uniform float opacity;

#ifdef PAINT
uniform float cutOff;
in vec4 shownPaint;
#endif
#ifdef TEXTURE
uniform sampler2D image;
in vec2 texel;
#endif
#ifdef VALUES
in float shownValue;
#endif
in vec3 viewPosition;
in vec3 viewNormal;
in float openness;

void main() {
  vec3 eye = towardEye(viewPosition);
#if defined(POINTS)
  vec2 place = vec2(2.0, -2.0) * (gl_PointCoord - 0.5);
  if (dot(place, place) > 1.0) discard;
  vec3 normal = vec3(place, sqrt(1.0 - dot(place, place)));
  #ifdef NORMALS
  normal = normalize(0.3 * normal + normalize(viewNormal));
  #endif
#elif defined(NORMALS)
  vec3 normal = normalize(viewNormal + 1e-6 * eye);
#elif defined(LINES)
  vec3 normal = eye;
#else
  vec3 normal = normalize(cross(normalize(dFdx(viewPosition)), normalize(dFdy(viewPosition))));
#endif
#ifdef PAINT
  // sRGB is nearly a power of linear light, so colours may be multiplied in it.
  vec4 painted = shownPaint;
  #ifdef TEXTURE
  painted *= texture(image, texel);
  #endif
  if (painted.a < cutOff) discard;
#endif
  cutAway(viewPosition);

#if defined(PAINT)
  vec3 base = painted.rgb;
#elif defined(PIECES)
  // Golden-ratio steps of hue keep neighbouring numbers apart.
  vec3 base = 0.68 + 0.27 * cos(6.2832 * (fract(round(shownValue) * 0.618034) + vec3(0.45, 0.12, 0.78)));
#elif defined(VALUES)
  vec3 base = colourOf(shownValue);
#else
  vec3 base = gl_FrontFacing ? colour : backColour;
#endif

#if defined(LINES)
  gl_FragColor = vec4(base, opacity);
#elif defined(VEIL)
  gl_FragColor = vec4(colour * (0.72 + 0.28 * abs(dot(normal, normalize(eye + vec3(-0.5, 0.7, 0.0))))), opacity);
#elif defined(GLASS)
  // Clear glass is paled, to show against the dark. Tinted glass keeps its colour.
  float edge = pow(1.0 - abs(dot(normal, eye)), 2.5);
  gl_FragColor = vec4(mix(colour, vec3(1.0), opacity < 0.1 ? 0.45 : 0.15), opacity + 0.36 * edge);
#else
  #if defined(POINTS) && defined(NORMALS)
  // The far side of a cloud recedes.
  float open = mix(0.22, 1.0, smoothstep(-0.3, 0.1, dot(normalize(viewNormal), eye)));
  #else
  float open = mix(0.2, 1.0, openness);
  #endif
  gl_FragColor = vec4(lit(base, normal, eye, open), 1.0);
#endif
}
