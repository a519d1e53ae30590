// Where open bodies overlap, as the floorless wings of a house do, each adds to the winding number around the other's opening:
// a balloon in front of it, and dents behind. Lids over their rims keep each body's winding number to itself. A lid is
// no face: whether the solid ends there is still for the chambers to decide.
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { faceOf } from '../../geometry/edges.ts';
import { concatenate } from '../../geometry/gather.ts';
import { areaOf, volumeOf } from '../../geometry/repair/patches.ts';
import { spanFlat, spanLeast } from '../../geometry/span-loop.ts';
import { boundaryLoopsOf } from '../../geometry/unmatched-edges.ts';
import type { Pieces } from './pieces.ts';

/** A body with a hole has a mouth of less than this share of its walls. */
export const HOLE = 0.45;
/** In the local frame. A smaller opening is about one node of the chambers' lattice. */
const LEAST_AREA = 1e-4;
/** How far a rim may stray from its plane, as a share of the opening's width, to be flat, and to get a lid however long it is. */
const [FLAT, NEARLY_FLAT] = [0.01, 0.15];
/** A bent rim of up to this many points is where a modeller deleted faces. A longer one is a tear, and wants a smooth cap. */
const FEW_POINTS = 48;
/** Only this many of the largest rims get lids, since each is compared with all the others. */
const MOST_LIDS = 1000;

export interface Lids {
  readonly triangles: Uint32Array;
  /** The unmatched edges that they leave. */
  readonly unmatched: Uint32Array;
  /** For each piece, 1 if they leave it no opening to speak of. */
  readonly sealed: Uint8Array;
}

interface Rim {
  readonly loop: readonly number[];
  readonly piece: number;
  readonly area: number;
  readonly normal: Vec3;
  readonly middle: Vec3;
  /** How far it strays from its plane, as a share of the opening's width. */
  readonly bend: number;
}

/** `turns` has −1 for each piece that was turned, and `unit` is the local frame's. */
export function lidsOf(
  { count, sums, open, ofFace, work }: Pieces,
  turns: Int8Array,
  positions: Float32Array,
  unmatched: Uint32Array,
  unit: number,
): Lids | undefined {
  // A lone opening's own winding number caps it well.
  if (open.indexOf(1) === open.lastIndexOf(1)) return undefined;
  const pieceAt = new Uint32Array(positions.length / 3);
  for (const side of work.irregular) pieceAt[work.triangles[side]] = ofFace[faceOf(side)];
  const loops = boundaryLoopsOf(unmatched, pieceAt.length);
  const rims: Rim[] = [];
  const mouths = new Float64Array(count);
  for (const loop of loops) {
    const piece = pieceAt[loop[0]];
    const rim = turns[piece] * volumeOf(sums, piece) > 0 ? rimOf(loop, piece, positions) : undefined;
    if (rim) mouths[piece] += rims[rims.push(rim) - 1].area;
  }
  const isBody = (piece: number): boolean => mouths[piece] * unit ** 2 < HOLE * areaOf(sums, piece);
  const largest = rims.filter(({ piece }) => isBody(piece)).sort((a, b) => b.area - a.area);
  const spans = new Map<readonly number[], number[]>();
  for (const { loop, piece, area, bend } of withoutGaps(largest.slice(0, MOST_LIDS))) {
    if (bend > FLAT && loop.length <= FEW_POINTS) {
      const least = spanLeast(loop, positions);
      mouths[piece] += least.area - area;
      if (isBody(piece)) spans.set(loop, least.triangles);
    } else if (bend < NEARLY_FLAT) spans.set(loop, spanFlat(loop));
  }
  if (spans.size === 0) return undefined;

  const sealed = new Uint8Array(count);
  for (const loop of spans.keys()) sealed[pieceAt[loop[0]]] = 1;
  for (const { loop, piece } of rims) if (!spans.has(loop)) sealed[piece] = 0;
  const left: number[] = [];
  for (const loop of loops)
    if (!spans.has(loop)) for (let n = 0; n < loop.length; n++) left.push(loop[n], loop[(n + 1) % loop.length]);
  return { triangles: concatenate(Uint32Array, [...spans.values()]), unmatched: Uint32Array.from(left), sealed };
}

/** Nothing for a small one. */
function rimOf(loop: readonly number[], piece: number, positions: Float32Array): Rim | undefined {
  const [across, sum] = [new Array<number>(3).fill(0), new Array<number>(3).fill(0)];
  for (let n = 0, a = 3 * loop[loop.length - 1]; n < loop.length; a = 3 * loop[n++]) {
    const b = 3 * loop[n];
    for (let axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
      across[axis] += (positions[a + u] * positions[b + v] - positions[a + v] * positions[b + u]) / 2;
      sum[axis] += positions[b + axis];
    }
  }
  const area = Math.sqrt(across[0] ** 2 + across[1] ** 2 + across[2] ** 2);
  if (area < LEAST_AREA) return undefined;
  const normal = perAxis((axis) => across[axis] / area);
  const middle = perAxis((axis) => sum[axis] / loop.length);
  let furthest = 0;
  for (const point of loop) {
    let height = 0;
    for (let axis = 0; axis < 3; axis++) height += normal[axis] * (positions[3 * point + axis] - middle[axis]);
    furthest = Math.max(furthest, Math.abs(height));
  }
  return { loop, piece, area, normal, middle, bend: furthest / Math.sqrt(area) };
}

/** Two like rims that face each other closely are the banks of a gap, which the winding number bridges. The largest come first. */
function withoutGaps(rims: readonly Rim[]): Rim[] {
  const isBank = new Uint8Array(rims.length);
  for (let n = 0; n < rims.length; n++) {
    const { area, normal, middle } = rims[n];
    for (let other = n + 1; other < rims.length && 2 * rims[other].area > area; other++) {
      let [square, facing] = [0, 0];
      for (let axis = 0; axis < 3; axis++) {
        square += (middle[axis] - rims[other].middle[axis]) ** 2;
        facing += normal[axis] * rims[other].normal[axis];
      }
      if (facing < -0.5 && square < area / 2) isBank[n] = isBank[other] = 1;
    }
  }
  return rims.filter((_, n) => !isBank[n]);
}
