// What both tree methods do with a node. Their sums are plain numbers, relative to the nearest source's distance.

// Where the kernel decays, the term of the nearest source, or of one at most 1 / sharpness further.
var<private> nearest: Term;

fn relative(term: Term) -> f32 {
  return term.weight * decay(term.distance - nearest.distance);
}

fn visit() {
  nodesVisited += 1u;
  steps += 1u;
}

fn countEvaluations(count: u32) {
  evaluations += count;
  steps += count;
}

// No source of the node is nearer than `nearest` plus this.
fn gapBehindNearest(node: u32, query: vec3f) -> f32 {
  return distance(nodes[node].centre, query) - nodes[node].radius - nearest.distance;
}

// Whether the whole node, at its nearest, is less than float32 can add to the sum of any lane in the packet.
fn hasFaded(node: u32, query: vec3f) -> bool {
  return DECAYS && packetLeast(1e-9 * nearest.weight - moment(node, 0u) * decay(gapBehindNearest(node, query))) > 0;
}

// Distance over box diagonal, for the lane of the packet that has the least.
fn farFieldRatio(node: u32, query: vec3f) -> f32 {
  visit();
  var reach = nodeDistance(nodes[node].centre - query);
  if (DECAYS) {
    // A node that matters must be small beside the length over which the kernel decays.
    reach = min(reach, 2 * max(0, gapBehindNearest(node, query)) + 6 / settings.parameter);
  }
  return packetLeast(reach / nodes[node].diagonal);
}

fn series(node: u32, query: vec3f) -> f32 {
  countEvaluations(1u);
  return relative(seriesTerm(node, nodes[node].centre - query));
}

fn sumOfSources(leaf: u32, query: vec3f) -> f32 {
  let first = nodes[leaf].firstSource;
  let count = nodes[leaf].sourceCount;
  var sum = 0.0f;
  for (var source = first; source < first + count; source++) {
    sum += relative(sourceTerm(sources[source], query));
  }
  countEvaluations(count);
  return sum;
}

// Comes before any sum.
fn findNearest(query: vec3f) {
  if (!DECAYS) {
    return;
  }
  nearest = NOTHING;
  // A greedy descent gives a bound, which prunes most of the walk.
  var node = 0u;
  while (nodes[node].firstChild != 0u) {
    node = nearestChild(node, query);
  }
  lookInLeaf(node, query);
  node = nodes[0].firstChild;
  while (node != 0u) {
    visit();
    let mayBeNearer = gapBehindNearest(node, query) < -1 / settings.parameter;
    let child = nodes[node].firstChild;
    if (mayBeNearer && child == 0u) {
      lookInLeaf(node, query);
    }
    node = select(nodes[node].next, child, mayBeNearer && child != 0u);
  }
  // The lanes went their own ways, and must vote together again.
  workgroupBarrier();
}

fn nearestChild(node: u32, query: vec3f) -> u32 {
  let first = nodes[node].firstChild;
  var best = first;
  var least = NOTHING.distance;
  for (var child = first; child < first + nodes[node].childCount; child++) {
    visit();
    let offset = nodes[child].centre - query;
    best = select(best, child, dot(offset, offset) < least);
    least = min(least, dot(offset, offset));
  }
  return best;
}

fn lookInLeaf(leaf: u32, query: vec3f) {
  let first = nodes[leaf].firstSource;
  for (var source = first; source < first + nodes[leaf].sourceCount; source++) {
    let term = sourceTerm(sources[source], query);
    if (term.distance < nearest.distance) {
      nearest = term;
    }
  }
  countEvaluations(nodes[leaf].sourceCount);
}

// An estimate may be anything, but a decaying sum lies between any one term and the whole mass.
fn termOf(sum: f32) -> Term {
  if (DECAYS) {
    return Term(max(min(sum, moment(0u, 0u)), nearest.weight), nearest.distance);
  }
  return Term(sum, 0);
}
