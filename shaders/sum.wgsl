// What the methods and the kernels share. A sum's shader is tile.wgsl, this file, one kernel and one method.
//
// A kernel supplies:
//   DECAYS                 whether its terms fall off as exp(−sharpness × distance)
//   Source, sourceTerm     one source, and its term at a query
//   finish, slope          the field's value for a total, and how fast that changes with the total's weight

struct Settings {
  // The kernel's softening or sharpness.
  parameter: f32,
  // The range of sources, or of nodes, that this pass covers.
  start: u32,
  end: u32,
  beta: f32,
  frontier: f32,
  paths: u32,
  seed: u32,
}

// The same for every tile of a call.
@group(1) @binding(0) var<uniform> settings: Settings;
// In the order of the tree's leaves, where there is a tree.
@group(1) @binding(1) var<storage, read> sources: array<Source>;

// weight × exp(−sharpness × distance), kept apart because float32 cannot hold the product. Without decay, the weight.
struct Term {
  weight: f32,
  distance: f32,
}

const NOTHING = Term(0, 1e30);

fn add(a: Term, b: Term) -> Term {
  if (!DECAYS) {
    return Term(a.weight + b.weight, 0);
  }
  let fade = decay(abs(a.distance - b.distance));
  let weight = select(a.weight * fade + b.weight, a.weight + b.weight * fade, a.distance < b.distance);
  return Term(weight, min(a.distance, b.distance));
}

fn decay(distance: f32) -> f32 {
  return select(0, exp(-settings.parameter * distance), distance < 80 / settings.parameter);
}

fn carriedTerm(earlier: vec4f) -> Term {
  if (tile.earlierPasses == 0u) {
    return NOTHING;
  }
  return Term(earlier.x, earlier.y);
}
