// The solid angle of a triangle, by the formula of Van Oosterom and Strackee.

// The three w hold (b − a) × (c − a).
struct Source {
  a: vec4f,
  b: vec4f,
  c: vec4f,
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  let a = source.a.xyz - query;
  let b = source.b.xyz - query;
  let c = source.c.xyz - query;
  let lengths = vec3f(length(a), length(b), length(c));
  let volume = dot(a, vec3f(source.a.w, source.b.w, source.c.w));
  let spread = lengths.x * lengths.y * lengths.z + dot(vec3f(dot(b, c), dot(c, a), dot(a, b)), lengths);
  return Term(2 * angle(volume, spread), 0);
}

// atan2, but 0 where y is 0. WGSL lets its own be wrong by 4096 units in the last place.
fn angle(y: f32, x: f32) -> f32 {
  let small = min(abs(x), abs(y));
  let large = max(max(abs(x), abs(y)), 1e-37);
  // Past π/8 the angle is measured from π/4, so that a short series will do.
  let past = small > 0.41421356 * large;
  let t = select(small, small - large, past) / select(large, small + large, past);
  let s = t * t;
  let series = t + t * s * (-0.33332949 + s * (0.19977711 + s * (-0.13877686 + s * 0.080537445)));
  let octant = series + select(0, PI / 4, past);
  let quadrant = select(octant, PI / 2 - octant, abs(y) > abs(x));
  return sign(y) * select(quadrant, PI - quadrant, x < 0);
}
