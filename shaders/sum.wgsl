// What the methods and the kernels share. A sum's shader is tile.wgsl, this file, a kernel and a method;
// src/gpu/programs.ts joins them. src/summation/tree/layout.ts describes the sources and the series.
//
// A kernel supplies:
//   DECAYS                whether its terms fall off as exp(−parameter × distance)
//   Source, sourceTerm    one source, and its term at a query
//   seriesTerm            the far field of a node, given the offset from the query to its centre
//   nodeDistance          the distance that counts for the far-field ratio
//   finish, slope         the field's value for a total, and how fast it changes with the total's weight

struct Settings {
  // The kernel's softening or sharpness.
  parameter: f32,
  // What this pass covers: sources for the exact method, paths for the stochastic one.
  start: u32,
  end: u32,
  // Of all paths, the share that this pass takes.
  share: f32,
  // A node whose far-field ratio is below this is opened: beta, or the frontier.
  opening: f32,
  seed: u32,
}

// The same for every tile of a call.
@group(1) @binding(0) var<uniform> settings: Settings;
// In the order of the tree's leaves, where there is a tree.
@group(1) @binding(1) var<storage, read> sources: array<Source>;
// The root is first, and the children of a node lie side by side. The exact method does without.
@group(1) @binding(2) var<storage, read> nodes: array<Node>;

struct Node {
  centre: vec3f,
  diagonal: f32,
  radius: f32,
  // Where a walk goes that skips the children. 0 ends it.
  next: u32,
  // 0 for a leaf.
  firstChild: u32,
  childCount: u32,
  firstSource: u32,
  sourceCount: u32,
  moments: array<f32, MOMENT_WORDS>,
}

fn moment(node: u32, at: u32) -> f32 {
  return nodes[node].moments[at];
}

fn moments(node: u32, at: u32) -> vec3f {
  return vec3f(moment(node, at), moment(node, at + 1u), moment(node, at + 2u));
}

// The form with the six coefficients from `at` on.
fn quadratic(node: u32, at: u32, u: vec3f) -> f32 {
  return u.x * dot(moments(node, at), u) + dot(moments(node, at + 3u), u.yyz * u.yzz);
}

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

// What a weight is worth from `distance` further away. The limits keep sums and their squares within float32.
fn decay(distance: f32) -> f32 {
  if (!DECAYS) {
    return 1;
  }
  return select(0, exp(min(-settings.parameter * distance, 40)), distance < 80 / settings.parameter);
}

// Adds this pass's sum, and the variance of its weight, to those of the earlier passes.
fn outcomeOf(own: Term, variance: f32, earlier: vec4f) -> Outcome {
  let before = select(earlier.xyz, vec3f(NOTHING.weight, NOTHING.distance, 0), tile.earlierPasses == 0u);
  let total = add(Term(before.x, before.y), own);
  let fades = vec2f(decay(before.y - total.distance), decay(own.distance - total.distance));
  let spread = dot(fades * fades, vec2f(before.z, variance));
  return Outcome(finish(total), sqrt(spread) * slope(total), vec4f(total.weight, total.distance, spread, 0));
}
