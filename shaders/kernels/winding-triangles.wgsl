// The solid angle of a triangle, by the formula of Van Oosterom and Strackee.

struct Source {
  a: vec3f,
  b: vec3f,
  c: vec3f,
}

fn sourceTerm(source: Source, query: vec3f) -> Term {
  let a = source.a - query;
  let b = source.b - query;
  let c = source.c - query;
  let lengths = vec3f(length(a), length(b), length(c));
  // From the edges, which keep their digits however far away the query is.
  let volume = dot(a, cross(source.b - source.a, source.c - source.a));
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
