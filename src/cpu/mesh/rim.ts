// Builds the tree of closed loops that assembly/mesh/rim.ts reads.
import type { RimmedMesh } from '../../compute/mesh-kernels.ts';
import { countUp } from '../../geometry/gather.ts';
import { boundaryLoopsOf } from '../../geometry/unmatched-edges.ts';
import { Arena } from '../heap.ts';
import type { PlacedMesh } from './placed.ts';

/** Up to this many edges, the rim is one leaf, and every sum over it is exact. */
const EXACT_EDGES = 100;
const LOOP_EDGES = 8;
/** A node is far from this many times its diagonal. The error falls with the cube of that. */
const FAR = { fine: 2.4, rough: 1.1 };
const NODE_WORDS = 24;

/** Of a surface that spans loops: its area, its area vector, and from `SPREAD` on Σ area vector ⊗ place by rows. */
const [AREA, NORMAL, SPREAD, MOMENTS] = [0, 1, 4, 13];

export function placeRim(
  arena: Arena,
  { vertices }: PlacedMesh,
  { unmatched: edges, rough }: RimmedMesh,
): { rim: number; rimNodes: number } {
  const pointCount = edges.reduce((most, point) => Math.max(most, point), 0) + 1;
  const places = arena.heap.f32(vertices, 4 * pointCount);
  const exact = edges.length <= 2 * EXACT_EDGES;
  const loops = exact ? boundaryLoopsOf(edges, pointCount) : boundaryLoopsOf(edges, pointCount).flatMap(shortened);
  const boxes = boxesOf(loops, places);
  const order = countUp(loops.length);
  const pathLength = loops.reduce((sum, points) => sum + points.length + 1, 0);
  const paths = arena.heap.f32(arena.allocate(16 * pathLength), 4 * pathLength);
  const rim = arena.allocate(4 * NODE_WORDS * 2 * loops.length);
  const floats = arena.heap.f32(rim, NODE_WORDS * 2 * loops.length);
  const words = arena.heap.u32(rim, floats.length);
  const moments = new Float64Array(MOMENTS * 2 * loops.length);
  let rimNodes = 0;
  let written = 0;

  function writePath(points: readonly number[], node: number): void {
    for (let n = 0; n <= points.length; n++, written++) {
      for (let axis = 0; axis < 3; axis++) paths[4 * written + axis] = places[4 * points[n % points.length] + axis];
      paths[4 * written + 3] = n === 0 ? 1 : 0;
    }
    for (let last = 2; last < points.length; last++)
      addTriangle(moments, MOMENTS * node, places, 4 * points[0], 4 * points[last - 1], 4 * points[last]);
  }

  /** The node of the loops from `from` to `to` in the order. Returns its number. */
  function writeNode(from: number, to: number): number {
    const node = rimNodes++;
    const [at, own] = [NODE_WORDS * node, MOMENTS * node];
    let [longest, square] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let n = from; n < to; n++) {
        low = Math.min(low, boxes[6 * order[n] + axis]);
        high = Math.max(high, boxes[6 * order[n] + 3 + axis]);
      }
      floats[at + axis] = low;
      floats[at + 4 + axis] = high;
      floats[at + 8 + axis] = low + (high - low) / 2;
      square += (high - low) ** 2;
      if (high - low > floats[at + 4 + longest] - floats[at + longest]) longest = axis;
    }
    const first = written;
    const isLeaf = exact || to - from === 1;
    if (isLeaf) {
      for (let n = from; n < to; n++) writePath(loops[order[n]], node);
    } else {
      const middle =
        from + halve(order.subarray(from, to), boxes, longest, floats[at + longest], floats[at + 4 + longest]);
      const [left, right] = [MOMENTS * writeNode(from, middle), MOMENTS * writeNode(middle, to)];
      for (let k = 0; k < MOMENTS; k++) moments[own + k] = moments[left + k] + moments[right + k];
    }
    // The second moment about the node's centre.
    const about = (row: number, column: number): number =>
      moments[own + SPREAD + 3 * row + column] - moments[own + NORMAL + row] * floats[at + 8 + column];
    floats[at + 3] = moments[own + AREA];
    floats[at + 7] = exact ? Infinity : (rough ? FAR.rough : FAR.fine) ** 2 * square;
    floats[at + 15] = about(0, 0) + about(1, 1) + about(2, 2);
    for (let axis = 0; axis < 3; axis++) {
      floats[at + 12 + axis] = moments[own + NORMAL + axis];
      floats[at + 16 + axis] = about(axis, axis);
      floats[at + 20 + axis] = about(axis >> 1, axis ? 2 : 1) + about(axis ? 2 : 1, axis >> 1);
    }
    words[at + 11] = rim + 4 * NODE_WORDS * rimNodes;
    words[at + 19] = paths.byteOffset + 16 * first;
    words[at + 23] = paths.byteOffset + 16 * (isLeaf ? written : first);
    return node;
  }

  if (loops.length > 0) writeNode(0, loops.length);
  return { rim, rimNodes };
}

/** Cuts a loop into short ones by chords, which cancel in pairs. */
function shortened(loop: number[]): number[][] {
  if (loop.length <= 1.5 * LOOP_EDGES) return loop.length > 2 ? [loop] : [];
  const closed = [...loop, loop[0]];
  const corners = loop.filter((_, at) => at % LOOP_EDGES === 0);
  const arcs = corners.map((_, arc) => closed.slice(arc * LOOP_EDGES, (arc + 1) * LOOP_EDGES + 1));
  return [...arcs, corners].flatMap(shortened);
}

/** The low corner and then the high one of each loop. */
function boxesOf(loops: readonly number[][], places: Float32Array): Float32Array {
  const boxes = new Float32Array(6 * loops.length);
  loops.forEach((points, loop) => {
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let n = 0; n < points.length; n++) {
        low = Math.min(low, places[4 * points[n] + axis]);
        high = Math.max(high, places[4 * points[n] + axis]);
      }
      boxes[6 * loop + axis] = low;
      boxes[6 * loop + 3 + axis] = high;
    }
  });
  return boxes;
}

/**
 * Sorts loops into two groups, and returns the size of the first. Loops that are large for their group go apart from the
 * rest, so that they do not swell the small ones' boxes. Otherwise it is cut in the middle of the axis.
 */
function halve(loops: Uint32Array, boxes: Float32Array, axis: number, low: number, high: number): number {
  const moveForward = (byLength: boolean): number => {
    let count = 0;
    for (let n = 0; n < loops.length; n++) {
      const loop = loops[n];
      const [start, end] = [boxes[6 * loop + axis], boxes[6 * loop + 3 + axis]];
      if (byLength ? end - start <= 0.4 * (high - low) : start + end >= low + high) continue;
      loops[n] = loops[count];
      loops[count++] = loop;
    }
    return count;
  };
  const large = moveForward(true);
  if (large > 0 && large < loops.length / 2) return large;
  const before = moveForward(false);
  return before > 0 && before < loops.length ? before : loops.length >> 1;
}

function addTriangle(moments: Float64Array, at: number, places: Float32Array, a: number, b: number, c: number): void {
  let square = 0;
  for (let row = 0; row < 3; row++) {
    const [i, j] = [(row + 1) % 3, (row + 2) % 3];
    const part =
      ((places[b + i] - places[a + i]) * (places[c + j] - places[a + j]) -
        (places[b + j] - places[a + j]) * (places[c + i] - places[a + i])) /
      2;
    square += part * part;
    moments[at + NORMAL + row] += part;
    for (let axis = 0; axis < 3; axis++)
      moments[at + SPREAD + 3 * row + axis] += (part * (places[a + axis] + places[b + axis] + places[c + axis])) / 3;
  }
  moments[at + AREA] += Math.sqrt(square);
}
