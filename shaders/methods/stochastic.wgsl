// The unbiased estimator of Madan et al.: for each subdomain, a coarse sum corrected along random paths to its sources.

// Places in `roulettes` of src/summation/backend.ts.
const RATIO = 0u;
const PRINTED = 1u;
const HALF = 2u;
override ROULETTE = RATIO;

// So many queries in a row share their random numbers, and with them their paths. A wider subgroup shares too.
const PACKET_QUERIES = 32u;

// The same as src/summation/hash.ts.
fn hash(key: u32, counter: u32) -> u32 {
  var bits = key + (counter + 1u) * 0x9e3779b9u;
  bits = (bits ^ (bits >> 16u)) * 0x7feb352du;
  bits = (bits ^ (bits >> 15u)) * 0x846ca68bu;
  return bits ^ (bits >> 16u);
}

// A leaf's sources take the place of children.
fn sumOfChildren(node: u32, query: vec3f) -> f32 {
  let first = nodes[node].firstChild;
  if (first == 0u) {
    return sumOfSources(node, query);
  }
  let end = first + nodes[node].childCount;
  var sum = 0.0f;
  for (var child = first; child < end; child++) {
    sum += series(child, query);
  }
  return sum;
}

fn childHolding(node: u32, source: u32) -> u32 {
  var child = nodes[node].firstChild;
  for (var count = nodes[node].childCount; count > 1u; count -= count / 2u) {
    let middle = child + count / 2u;
    child = select(child, middle, nodes[middle].firstSource <= source);
    steps += 1u;
  }
  return child;
}

// The sum of the contribution swaps along one path, each over the chance that it is made.
fn pathCorrection(subdomain: u32, subdomainRatio: f32, key: u32, query: vec3f) -> f32 {
  let source = nodes[subdomain].firstSource + hash(key, 0u) % nodes[subdomain].sourceCount;
  let roulette = f32(hash(key, 1u) >> 8u) / 16777216;
  var correction = 0.0f;
  var survival = 1.0f;
  var ratio = subdomainRatio;
  var bound = max(1, ratio);
  var node = subdomain;
  loop {
    // As printed, roulette decides on this node's swap. Otherwise that swap is made, and it decides on the child's.
    let above = node;
    if (nodes[above].firstChild != 0u) {
      node = childHolding(above, source);
      ratio = farFieldRatio(node, query);
    } else {
      ratio *= 4;
    }
    if (ROULETTE == RATIO || ROULETTE == PRINTED) {
      survival *= bound / max(bound, ratio);
    } else if (ROULETTE == HALF) {
      survival *= 0.5;
    }
    if (roulette >= survival) {
      break;
    }
    let swapped = select(node, above, ROULETTE == PRINTED);
    let chance = survival * f32(nodes[swapped].sourceCount) / f32(nodes[subdomain].sourceCount);
    correction += (sumOfChildren(swapped, query) - series(swapped, query)) / chance;
    bound = max(select(bound, 1, ROULETTE == PRINTED), ratio);
    if (nodes[swapped].firstChild == 0u) {
      break;
    }
  }
  return correction;
}

// The mean correction of this pass's paths, and the variance of that mean, by Welford's method.
fn meanCorrection(subdomain: u32, ratio: f32, key: u32, query: vec3f) -> vec2f {
  var mean = 0.0f;
  var squares = 0.0f;
  var count = 0.0f;
  for (var path = settings.start; path < settings.end; path++) {
    let deviation = pathCorrection(subdomain, ratio, hash(key, path), query) - mean;
    count += 1;
    mean += deviation / count;
    let bounded = min(abs(deviation), 1e15);
    squares += bounded * bounded * (count - 1) / count;
  }
  return vec2f(mean, squares / max(1, count * (count - 1)));
}

fn evaluate(lane: Lane, earlier: vec4f) -> Outcome {
  let key = hash(settings.seed, packetFirst(lane.index) / PACKET_QUERIES);
  findNearest(lane.query);
  // The sum and its variance.
  var estimate = vec2f(0);
  var node = nodes[0].firstChild;
  loop {
    var next = nodes[node].next;
    let ratio = farFieldRatio(node, lane.query);
    let inner = nodes[node].firstChild != 0u;
    if (inner && ratio < settings.opening) {
      next = nodes[node].firstChild;
    } else if (!hasFaded(node, lane.query)) {
      if (inner && ROULETTE == PRINTED) {
        estimate.x += series(node, lane.query);
      } else {
        estimate.x += sumOfChildren(node, lane.query);
      }
      if (inner) {
        estimate += meanCorrection(node, ratio, hash(key, node), lane.query);
      }
    }
    continuing {
      node = next;
      break if node == 0u;
    }
  }
  let term = termOf(estimate.x);
  let share = settings.share;
  return outcomeOf(Term(share * term.weight, term.distance), share * share * estimate.y, earlier);
}
