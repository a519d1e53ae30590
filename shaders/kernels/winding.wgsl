// The winding number, as a sum of solid angles. winding-points.wgsl or winding-triangles.wgsl supplies its sources.

const DECAYS = false;
const PI = 3.14159265358979;

fn finish(total: Term) -> f32 {
  return total.weight / (4 * PI);
}
