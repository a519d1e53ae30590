// Builds the tree of closed loops that assembly/mesh/rim.ts reads.
import type { Arena } from '../heap.ts';
import type { PlacedMesh } from './placed.ts';

/** Up to this many edges, the rim is one leaf, and every sum over it is exact. */
const EXACT_EDGES = 100;
const LOOP_EDGES = 8;
/** A node is far from this many times its diagonal. */
const FAR = 2.25;
const NODE_WORDS = 24;

interface Loop {
  readonly points: readonly number[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Of a surface that spans loops: its area, its area vector, and Σ area vector ⊗ place by rows. */
interface Moments {
  area: number;
  readonly normal: number[];
  readonly spread: number[];
}

export function placeRim(
  arena: Arena,
  { vertices }: PlacedMesh,
  edges: Uint32Array,
): { rim: number; rimNodes: number } {
  const places = arena.heap.f32(vertices, 4 * (edges.reduce((most, point) => Math.max(most, point), 0) + 1));
  const exact = edges.length <= 2 * EXACT_EDGES;
  const cycles = exact ? cyclesOf(edges) : cyclesOf(edges).flatMap(shortened);
  const loops = cycles.map((points): Loop => {
    const extreme = (pick: (a: number, b: number) => number): number[] =>
      [0, 1, 2].map((axis) =>
        points.reduce((best, point) => pick(best, places[4 * point + axis]), places[4 * points[0] + axis]),
      );
    return { points, low: extreme(Math.min), high: extreme(Math.max) };
  });
  const pathLength = cycles.reduce((sum, points) => sum + points.length + 1, 0);
  const paths = arena.heap.f32(arena.allocate(16 * pathLength), 4 * pathLength);
  const rim = arena.allocate(4 * NODE_WORDS * 2 * loops.length);
  const floats = arena.heap.f32(rim, NODE_WORDS * 2 * loops.length);
  const words = arena.heap.u32(rim, floats.length);
  let rimNodes = 0;
  let written = 0;

  function writePath({ points }: Loop, moments: Moments): void {
    const first = written;
    for (const point of [...points, points[0]]) paths.set(places.subarray(4 * point, 4 * point + 4), 4 * written++);
    paths[4 * first + 3] = 1;
    for (let last = 2; last < points.length; last++)
      addTriangle(moments, places, 4 * points[0], 4 * points[last - 1], 4 * points[last]);
  }

  function writeNode(members: Loop[]): Moments {
    const at = NODE_WORDS * rimNodes++;
    const low = [0, 1, 2].map((axis) => members.reduce((least, loop) => Math.min(least, loop.low[axis]), Infinity));
    const high = [0, 1, 2].map((axis) => members.reduce((most, loop) => Math.max(most, loop.high[axis]), -Infinity));
    const sides = high.map((end, axis) => end - low[axis]);
    const moments: Moments = { area: 0, normal: [0, 0, 0], spread: [0, 0, 0, 0, 0, 0, 0, 0, 0] };
    const isLeaf = exact || members.length === 1;
    const first = written;
    if (isLeaf) {
      for (const loop of members) writePath(loop, moments);
    } else {
      for (const half of halves(members, sides)) addMoments(moments, writeNode(half));
    }
    const centre = low.map((start, axis) => start + sides[axis] / 2);
    const { area, normal, spread } = moments;
    const m = spread.map((value, entry) => value - normal[Math.floor(entry / 3)] * centre[entry % 3]);
    const far = exact ? Infinity : (FAR * Math.hypot(...sides)) ** 2;
    floats.set([...low, area, ...high, far, ...centre, 0, ...normal, m[0] + m[4] + m[8]], at);
    floats.set([m[0], m[4], m[8], 0, m[1] + m[3], m[2] + m[6], m[5] + m[7], 0], at + 16);
    words[at + 11] = rim + 4 * NODE_WORDS * rimNodes;
    words[at + 19] = paths.byteOffset + 16 * first;
    words[at + 23] = paths.byteOffset + 16 * (isLeaf ? written : first);
    return moments;
  }

  if (loops.length > 0) writeNode(loops);
  return { rim, rimNodes };
}

/** As many unmatched edges leave a point as arrive at it, so they fall into cycles. None visits a point twice. */
function cyclesOf(edges: Uint32Array): number[][] {
  const leaving = new Map<number, number[]>();
  for (let at = 0; at < edges.length; at += 2) {
    const ends = leaving.get(edges[at]);
    if (ends) ends.push(edges[at + 1]);
    else leaving.set(edges[at], [edges[at + 1]]);
  }
  const cycles: number[][] = [];
  for (const start of leaving.keys()) {
    const path: number[] = [];
    const placeOf = new Map<number, number>();
    for (let point: number | undefined = start; point !== undefined; point = leaving.get(point)?.pop()) {
      const place = placeOf.get(point);
      if (place !== undefined) {
        const cycle = path.splice(place);
        for (const left of cycle) placeOf.delete(left);
        cycles.push(cycle);
      }
      placeOf.set(point, path.push(point) - 1);
    }
  }
  return cycles.filter((cycle) => cycle.length > 2);
}

/** Cuts a cycle into short ones by chords, which cancel in pairs. */
function shortened(cycle: number[]): number[][] {
  if (cycle.length <= 1.5 * LOOP_EDGES) return cycle.length > 2 ? [cycle] : [];
  const closed = [...cycle, cycle[0]];
  const corners = cycle.filter((_, at) => at % LOOP_EDGES === 0);
  const arcs = corners.map((_, arc) => closed.slice(arc * LOOP_EDGES, (arc + 1) * LOOP_EDGES + 1));
  return [...arcs, corners].flatMap(shortened);
}

/** Loops that are large for their group go apart from the rest, so that they do not swell the small ones' boxes. */
function halves(loops: Loop[], sides: readonly number[]): Loop[][] {
  const axis = sides.indexOf(Math.max(...sides));
  const isLarge = ({ low, high }: Loop): boolean => high[axis] - low[axis] > 0.4 * sides[axis];
  const large = loops.filter(isLarge);
  if (large.length > 0 && large.length < loops.length / 2) return [large, loops.filter((loop) => !isLarge(loop))];
  loops.sort((a, b) => a.low[axis] + a.high[axis] - b.low[axis] - b.high[axis]);
  return [loops.slice(0, loops.length >> 1), loops.slice(loops.length >> 1)];
}

function addTriangle(moments: Moments, places: Float32Array, a: number, b: number, c: number): void {
  const [u, v] = [b, c].map((corner) => [0, 1, 2].map((axis) => places[corner + axis] - places[a + axis]));
  const normal = [(u[1] * v[2] - u[2] * v[1]) / 2, (u[2] * v[0] - u[0] * v[2]) / 2, (u[0] * v[1] - u[1] * v[0]) / 2];
  const spread = normal.flatMap((part) => [0, 1, 2].map((axis) => part * (places[a + axis] + (u[axis] + v[axis]) / 3)));
  addMoments(moments, { area: Math.hypot(...normal), normal, spread });
}

function addMoments(sum: Moments, { area, normal, spread }: Moments): void {
  sum.area += area;
  normal.forEach((part, axis) => (sum.normal[axis] += part));
  spread.forEach((part, entry) => (sum.spread[entry] += part));
}
