// Finds the open edges that are the two banks of a crack. End 2e is where edge e starts, and end 2e + 1 is where it stops.
import { nodeAfter } from '../shared/tree-walk';
import { endOf, firstOf } from '../mesh/tree-build';
import { EDGE, HEIGHT, LENGTH, REACH, RECORD, SPAN, WIDEST } from './edge-tree';
import { distanceSquared, pointAt, previousSide, setWord, squared, stepX, stepY, stepZ, word } from './mesh';

/** Two banks, as vectors, differ by at most this share of their length. */
const UNLIKE = 0.25;
/** A gap below this share of the edge's length is rounding, such as that of a file with five digits. */
const SLACK = 1e-4;
/** A face counts as this many slacks higher than it is, so that a needle's rounding is not a wide gap. */
const LEAST_HEIGHT = 10;
/** Faces whose directions away from the edge have a greater cosine are a face and its copy. They match at no cost. */
const BACK_TO_BACK = 0.9999;
/** With a greater cosine they make a wedge of under 45°, or are the two skins of a thin wall. */
const WEDGE = 0.7;
/** How far a bank may stand off the other's plane, as a share of the heights times the sine: shrinking by 5% does that. */
const OFF_PLANE = 0.05;
/** A step out of the plane weighs this much more than a gap within it, so that layers pair up among themselves. */
const STEP_WEIGHT = 30;
/** Above this squared sine (27°), the faces' planes cross in a line that is sure enough to measure from. */
const CREASE = 0.2;
/** An edge stops looking after this many matches. */
const MOST_MATCHES = 16;
/** Covers the rounding of a record's float32 numbers. */
const MARGIN = 1.001;

// A flank is an edge, and how its face extends from it. It starts with unit vectors along the edge and into the face.
const INWARD = 24;
const FLANK_LENGTH = 48;
const FLANK_HEIGHT = 56;
const FLANK_SPAN = 64;
const FLANK = 128;

/** A thread's scratch: two flanks, and the nodes that the edges of one leaf search. */
const SCRATCH = 512;
const MOST_ROOTS: u32 = 48;

/** The two ends that meet, as words, and the misfit as float64, which is −1 for faces that lie back to back. */
export const PAIR = 16;

// @inline
function along(vector: usize, x: f64, y: f64, z: f64): f64 {
  return x * load<f64>(vector) + y * load<f64>(vector, 8) + z * load<f64>(vector, 16);
}
// @inline
function dot(a: usize, b: usize): f64 {
  return along(b, load<f64>(a), load<f64>(a, 8), load<f64>(a, 16));
}
// @inline
function positive(value: f64): f64 {
  return value < 0 ? 0 : value;
}

function measure(flank: usize, a: usize, b: usize, c: usize): void {
  let x = stepX(a, b),
    y = stepY(a, b),
    z = stepZ(a, b);
  const length = sqrt(squared(x, y, z));
  const apex = (stepX(a, c) * x + stepY(a, c) * y + stepZ(a, c) * z) / length;
  store<f64>(flank, (x /= length));
  store<f64>(flank, (y /= length), 8);
  store<f64>(flank, (z /= length), 16);
  const u = stepX(a, c) - apex * x,
    v = stepY(a, c) - apex * y,
    w = stepZ(a, c) - apex * z;
  const height = sqrt(squared(u, v, w));
  store<f64>(flank + INWARD, u / height);
  store<f64>(flank + INWARD, v / height, 8);
  store<f64>(flank + INWARD, w / height, 16);
  store<f64>(flank, length, FLANK_LENGTH);
  store<f64>(flank, height, FLANK_HEIGHT);
  store<f64>(flank, max(length, apex) - min(0, apex), FLANK_SPAN);
}

// @inline
function measureEdge(flank: usize, edge: u32, positions: usize, triangles: usize, open: usize, points: usize): void {
  const apex = pointAt(positions, triangles, previousSide(word(open, edge)));
  measure(flank, positions + 24 * word(points, 2 * edge), positions + 24 * word(points, 2 * edge + 1), apex);
}

/** The misfit of a pair, or Infinity if it is no crack. Gaps along and across count apart, which keeps slivers in order. */
function misfitOf(
  near: usize,
  far: usize,
  end: u32,
  otherEnd: u32,
  positions: usize,
  points: usize,
  firstEnds: usize,
  nextEnds: usize,
): f64 {
  const length = load<f64>(near, FLANK_LENGTH),
    farLength = load<f64>(far, FLANK_LENGTH);
  const height = load<f64>(near, FLANK_HEIGHT),
    farHeight = load<f64>(far, FLANK_HEIGHT);
  const parallel = dot(near, far);
  const unlike = sqrt(positive(length * length + farLength * farLength - 2 * length * farLength * abs(parallel)));
  if (!(unlike <= UNLIKE * length)) return Infinity;
  const slack = SLACK * length;
  const least = LEAST_HEIGHT * slack;
  const heights = height + farHeight + least;
  const folding = dot(near + INWARD, far + INWARD);
  const sineSquared = positive(1 - folding * folding);
  const skew = (sqrt(positive(1 - parallel * parallel)) * length) / (min(height, farHeight) + least);
  let misfit: f64 = 0;
  for (let k: u32 = 0; k < 2; k++) {
    const point = word(points, end ^ k),
      partner = word(points, otherEnd ^ k);
    const from = positions + 24 * point,
      to = positions + 24 * partner;
    const x = stepX(from, to),
      y = stepY(from, to),
      z = stepZ(from, to);
    const ahead = along(near, x, y, z);
    const across = sqrt(positive(squared(x, y, z) - ahead * ahead));
    const slip = abs(ahead) / (load<f64>(near, FLANK_SPAN) + load<f64>(far, FLANK_SPAN));
    if (slip + across / heights > WIDEST) return Infinity;
    const intoNear = along(near + INWARD, x, y, z),
      intoFar = along(far + INWARD, x, y, z);
    // The two skins of a thin wall run side by side too, but they do not close in on each other as a wedge does.
    const offPlane = sqrt(positive(across * across - intoNear * intoNear));
    const step = positive(offPlane - OFF_PLANE * sqrt(sineSquared) * heights - slack);
    if (folding > WEDGE && step > 0) return Infinity;
    // Where an edge spans the gap, a narrow face is missing. That is a hole.
    if (across > slack) {
      for (let held = word(firstEnds, point); held != 0; held = word(nextEnds, held - 1)) {
        if (word(points, (held - 1) ^ 1) == partner) return Infinity;
      }
    }

    let width = (across + STEP_WEIGHT * step) / heights;
    if (sineSquared > CREASE) {
      // How far each face must grow to reach the line where their planes cross.
      const nearGrowth = abs(folding * intoFar - intoNear) / (height + least);
      const farGrowth = abs(intoFar - folding * intoNear) / (farHeight + least);
      width = (nearGrowth + farGrowth) / (2 * sineSquared);
    }
    // Each term is a share of the faces' size. Skew counts for a quarter: it only decides among the slivers of a fan.
    misfit = max(misfit, slip + width + unlike / length + skew / 4);
  }
  return folding > BACK_TO_BACK ? -1 : misfit;
}

/**
 * Whether an edge between the records `low` and `high` can pass `misfitOf`'s tests of length and of the gaps along and
 * across. Those confine its middle to a cylinder, which beside a sliver holds far fewer edges than the reach does.
 */
// @inline
function mayFit(own: usize, near: usize, low: usize, high: usize): bool {
  const length = load<f64>(near, FLANK_LENGTH);
  if (MARGIN * load<f32>(high, LENGTH) < (1 - UNLIKE) * length) return false;
  if (load<f32>(low, LENGTH) > MARGIN * (1 + UNLIKE) * length) return false;
  const u = stepX(low, high) / 2,
    v = stepY(low, high) / 2,
    w = stepZ(low, high) / 2;
  const x = stepX(own, low) + u,
    y = stepY(own, low) + v,
    z = stepZ(own, low) + w;
  const ahead = along(near, x, y, z);
  const depth = u * abs(load<f64>(near)) + v * abs(load<f64>(near, 8)) + w * abs(load<f64>(near, 16));
  if (abs(ahead) - depth > MARGIN * WIDEST * (load<f64>(near, FLANK_SPAN) + load<f32>(high, SPAN))) return false;
  const heights = load<f64>(near, FLANK_HEIGHT) + load<f32>(high, HEIGHT) + LEAST_HEIGHT * SLACK * length;
  const radius = MARGIN * WIDEST * heights + sqrt(squared(u, v, w));
  return !(squared(x, y, z) - ahead * ahead > radius * radius);
}

/** Whether the edges between the records `low` and `high` cannot reach any below a node, or are all too small to look for them. */
// @inline
function isApart(low: usize, high: usize, node: usize): bool {
  // The second pair of lanes holds z and the reach. The edge with the larger face looks for the other.
  const reach = v128.load64_splat(high, REACH);
  const reachZ = v128.load64_zero(high, REACH);
  return v128.any_true(
    v128.or(
      v128.or(
        f64x2.gt(v128.load(node), f64x2.add(v128.load(high), reach)),
        f64x2.gt(v128.load(node, 16), f64x2.add(v128.load(high, 16), reachZ)),
      ),
      v128.or(
        f64x2.lt(v128.load(node, RECORD), f64x2.sub(v128.load(low), reach)),
        f64x2.lt(v128.load(node, RECORD + 16), f64x2.sub(v128.load64_zero(low, 16), reachZ)),
      ),
    ),
  );
}

/** Lists the leaves within reach of a leaf, and returns their number. Where they are too many, as among slivers, it lists the root. */
function listRoots(leaf: usize, leaves: u32, nodes: usize, roots: usize): u32 {
  let count: u32 = 0;
  for (let node: u32 = 1; node != 0;) {
    const apart = isApart(leaf, leaf + RECORD, nodes + 2 * RECORD * node);
    if (!apart && node >= leaves) {
      if (count == MOST_ROOTS) {
        setWord(roots, 0, 1);
        return 1;
      }
      setWord(roots, count++, node);
    }
    node = apart || node >= leaves ? nodeAfter(node) : 2 * node;
  }
  return count;
}

/**
 * Appends the pairs of the edges in `chunkSize` leaves to `list`, as far as it has `room`, and counts all at `found`. Each edge tries at
 * most `patience` others.
 */
export function matchEdges(
  chunk: u32,
  thread: u32,
  chunkSize: u32,
  edges: u32,
  leaves: u32,
  patience: u32,
  records: usize,
  nodes: usize,
  positions: usize,
  triangles: usize,
  open: usize,
  points: usize,
  firstEnds: usize,
  nextEnds: usize,
  scratch: usize,
  list: usize,
  room: u32,
  found: usize,
): void {
  const near = scratch + SCRATCH * thread,
    far = near + FLANK,
    roots = far + FLANK;
  let leaf = leaves + chunkSize * chunk;
  let rootCount: u32 = 0;
  for (let at = firstOf(leaf, edges), next = at, last = endOf(leaf + chunkSize - 1, edges); at < last; at++) {
    if (at == next) {
      rootCount = listRoots(nodes + 2 * RECORD * leaf, leaves, nodes, roots);
      next = endOf(leaf++, edges);
    }
    const own = records + RECORD * at;
    const edge = load<u32>(own, EDGE);
    const reach = load<f64>(own, REACH);
    // The cylinder is worth testing against nodes only where it is slim or flat.
    const isSliver = min(load<f32>(own, HEIGHT), load<f32>(own, SPAN)) < reach;
    let isMeasured = isSliver;
    if (isSliver) measureEdge(near, edge, positions, triangles, open, points);
    let tries: u32 = 0;
    for (let root: u32 = 0; root < rootCount; root++) {
      for (let node = word(roots, root), after = nodeAfter(node); node != after && tries <= patience;) {
        const low = nodes + 2 * RECORD * node;
        if (isApart(own, own, low) || (isSliver && !mayFit(own, near, low, low + RECORD))) {
          node = nodeAfter(node);
          continue;
        }
        if (node < leaves) {
          node <<= 1;
          continue;
        }
        const past = records + RECORD * endOf(node, edges);
        for (let record = records + RECORD * firstOf(node, edges); record < past; record += RECORD) {
          const other = load<u32>(record, EDGE),
            otherReach = load<f64>(record, REACH);
          tries++;
          // One branch, which is seldom taken.
          const isSmaller = <i32>(otherReach < reach) | (<i32>(otherReach == reach) & <i32>(other > edge));
          if (!(isSmaller & <i32>(distanceSquared(own, record) <= reach * reach))) continue;
          if (!isMeasured) measureEdge(near, edge, positions, triangles, open, points);
          isMeasured = true;
          if (!mayFit(own, near, record, record) || word(open, other) / 3 == word(open, edge) / 3) continue;
          measureEdge(far, other, positions, triangles, open, points);
          const otherEnd = 2 * other + (dot(near, far) > 0 ? 0 : 1);
          const misfit = misfitOf(near, far, 2 * edge, otherEnd, positions, points, firstEnds, nextEnds);
          if (misfit == Infinity) continue;
          tries += patience / MOST_MATCHES;
          const slot = atomic.add<u32>(found, 1);
          if (slot >= room) continue;
          store<u32>(list + PAIR * slot, 2 * edge);
          store<u32>(list + PAIR * slot, otherEnd, 4);
          store<f64>(list + PAIR * slot, misfit, 8);
        }
        node = nodeAfter(node);
      }
    }
  }
}
