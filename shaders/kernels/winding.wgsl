// The winding number, as a sum of solid angles. winding-points.wgsl or winding-triangles.wgsl supplies its sources.

const DECAYS = false;
const PI = 3.14159265358979;

// The last term makes a source on top of the query add nothing.
fn softenedSquare(offset: vec3f) -> f32 {
  return dot(offset, offset) + (settings.parameter * settings.parameter + 1e-18);
}

fn seriesTerm(node: u32, offset: vec3f) -> Term {
  // With the offset scaled to about 1, no power of the distance above the fourth is formed.
  let inverse = inverseSqrt(softenedSquare(offset));
  let u = offset * inverse;
  var sum = 0.0f;
  if (ORDER >= 2u) {
    let withoutX = u.y * u.y * (moment(node, 19u) * u.y + moment(node, 20u) * u.z)
      + u.z * u.z * (moment(node, 21u) * u.y + moment(node, 22u) * u.z);
    sum = inverse * (dot(moments(node, 10u), u) + u.x * quadratic(node, 13u, u) + withoutX);
  }
  if (ORDER >= 1u) {
    sum = inverse * (sum + moment(node, 3u) + quadratic(node, 4u, u));
  }
  return Term(inverse * inverse * (sum + dot(moments(node, 0u), u)), 0);
}

fn nodeDistance(offset: vec3f) -> f32 {
  return sqrt(softenedSquare(offset));
}

fn finish(total: Term) -> f32 {
  return total.weight / (4 * PI);
}

fn slope(total: Term) -> f32 {
  return 1 / (4 * PI);
}
