// Points with a mass, for any kernel that depends on distance alone.

struct Source {
  position: vec3f,
  mass: f32,
}

// A node's series, from the kernel's value and its first two derivatives at the distance of the centre.
fn massSeries(node: u32, offset: vec3f, derivatives: vec3f) -> f32 {
  var sum = moment(node, 0u) * derivatives.x;
  if (ORDER >= 1u) {
    let squared = dot(offset, offset);
    let inverse = select(0, inverseSqrt(squared), squared > 1e-18);
    let u = offset * inverse;
    sum += dot(moments(node, 1u), u) * derivatives.y;
    if (ORDER >= 2u) {
      let bend = derivatives.y * inverse;
      sum += moment(node, 4u) * bend + quadratic(node, 5u, u) * (derivatives.z - bend);
    }
  }
  return sum;
}

fn nodeDistance(offset: vec3f) -> f32 {
  return length(offset);
}
