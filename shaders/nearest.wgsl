// The distance to the nearest triangle, by a descent that takes the nearer child first.

struct Settings {
  reach: f32,
  // Node 1 is the root, n has the children 2n and 2n + 1, and the leaves start at this number.
  leaves: u32,
}

struct Box {
  low: vec3f,
  // A leaf's triangles.
  start: u32,
  high: vec3f,
  end: u32,
}

// The edge from a to b is the longest. The three w hold the unit normal, which is zero where there is no area.
struct Triangle {
  a: vec4f,
  b: vec4f,
  c: vec4f,
}

// The same for every tile of a call.
@group(1) @binding(0) var<uniform> settings: Settings;
// A box for each node.
@group(1) @binding(1) var<storage, read> boxes: array<Box>;
// In the order of the leaves.
@group(1) @binding(2) var<storage, read> triangles: array<Triangle>;

fn squaredToBox(node: u32, query: vec3f) -> f32 {
  let outside = max(max(boxes[node].low - query, query - boxes[node].high), vec3f(0));
  return dot(outside, outside);
}

fn squaredToSegment(edge: vec3f, fromStart: vec3f) -> f32 {
  let offset = fromStart - edge * saturate(dot(fromStart, edge) / max(dot(edge, edge), 1e-36));
  return dot(offset, offset);
}

fn squaredToTriangle(triangle: Triangle, query: vec3f) -> f32 {
  let normal = vec3f(triangle.a.w, triangle.b.w, triangle.c.w);
  let ab = triangle.b.xyz - triangle.a.xyz;
  let bc = triangle.c.xyz - triangle.b.xyz;
  let ca = triangle.a.xyz - triangle.c.xyz;
  let aq = query - triangle.a.xyz;
  let bq = query - triangle.b.xyz;
  let cq = query - triangle.c.xyz;
  let toEdges = min(squaredToSegment(ab, aq), min(squaredToSegment(bc, bq), squaredToSegment(ca, cq)));
  let sides = vec3f(dot(cross(normal, ab), aq), dot(cross(normal, bc), bq), dot(cross(normal, ca), cq));
  // Beyond the tip of a sliver the three sides are rounding noise, so the query must lie over the longest edge too.
  let overFace = all(sides > vec3f(0)) && dot(aq, ab) > 0 && dot(bq, ab) < 0;
  let height = dot(normal, aq);
  return select(toEdges, height * height, overFace);
}

fn evaluate(lane: Lane, earlier: vec4f) -> Outcome {
  var best = select(earlier.x, settings.reach * settings.reach, tile.earlierPasses == 0u);
  // Instead of a stack: bit k says that the sibling of the node k levels up is still to be visited.
  var trail = 0u;
  var node = 1u;
  while (node != 0u) {
    // Lanes descend together, then test triangles together.
    while (node != 0u && node < settings.leaves) {
      let left = squaredToBox(2u * node, lane.query);
      let right = squaredToBox(2u * node + 1u, lane.query);
      nodesVisited += 2u;
      steps += 1u;
      if (min(left, right) < best) {
        node = 2u * node + u32(right < left);
        trail = 2u * trail + u32(max(left, right) < best);
      } else {
        node = backtrack(node, &trail, lane.query, best);
      }
    }
    if (node != 0u) {
      let leaf = boxes[node];
      for (var i = leaf.start; i < leaf.end; i++) {
        best = min(best, squaredToTriangle(triangles[i], lane.query));
      }
      evaluations += leaf.end - leaf.start;
      steps += leaf.end - leaf.start;
      node = backtrack(node, &trail, lane.query, best);
    }
  }
  // −1 stands for the reach itself, which may be infinite: WGSL has no such number.
  return Outcome(select(-1.0, sqrt(best), best < settings.reach * settings.reach), 0, vec4f(best));
}

// The next postponed node that may still hold something nearer, or 0.
fn backtrack(finished: u32, trail: ptr<function, u32>, query: vec3f, best: f32) -> u32 {
  var node = finished;
  while (*trail != 0u) {
    let levels = countTrailingZeros(*trail);
    *trail = (*trail >> levels) ^ 1u;
    node = (node >> levels) ^ 1u;
    nodesVisited += 1u;
    steps += 1u;
    if (squaredToBox(node, query) < best) {
      return node;
    }
  }
  return 0u;
}
