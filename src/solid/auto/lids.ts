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
/** A lid with more than this times the area of its shadow folds around a corner, and would cut off what other pieces help to bound. */
const MOST_FOLD = 1.2;
/** The share of an opening that other rims may cover. */
const COVERED = 0.25;
/** Only this many of the largest rims are looked at, which bounds the time. */
const MOST_RIMS = 20_000;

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
    const rim = rimOf(loop, pieceAt[loop[0]], positions);
    if (!rim) continue;
    rims.push(rim);
    mouths[rim.piece] += rim.area;
  }
  const isBody = ({ piece }: Rim): boolean =>
    turns[piece] * volumeOf(sums, piece) > 0 && mouths[piece] * unit ** 2 < HOLE * areaOf(sums, piece);
  const largest = rims.sort((a, b) => b.area - a.area).slice(0, MOST_RIMS);
  const spans = new Map<readonly number[], number[]>();
  for (const { loop, area, bend } of uncovered(largest, isBody)) {
    if (bend > FLAT && loop.length <= FEW_POINTS) {
      const least = spanLeast(loop, positions);
      if (least.area < MOST_FOLD * area) spans.set(loop, least.triangles);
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
  const across = [0, 0, 0];
  const sum = [0, 0, 0];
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

/**
 * The wanted rims that are no bank of a gap. Where others face a rim closely and cover much of it, as a loose end cap or the
 * next length of a pipe does, the winding number bridges the gap, and a lid would leave a slit.
 */
function uncovered(rims: readonly Rim[], isWanted: (rim: Rim) => boolean): Rim[] {
  const alongX = rims.toSorted((a, b) => a.middle[0] - b.middle[0]);
  return alongX.filter((rim, at) => {
    if (!isWanted(rim)) return false;
    const { area, normal, middle } = rim;
    let covered = 0;
    for (let step = -1; step <= 1; step += 2) {
      for (let n = at + step; n >= 0 && n < alongX.length; n += step) {
        const other = alongX[n];
        const x = middle[0] - other.middle[0],
          y = middle[1] - other.middle[1],
          z = middle[2] - other.middle[2];
        if (x * x >= area / 2) break;
        const facing = normal[0] * other.normal[0] + normal[1] * other.normal[1] + normal[2] * other.normal[2];
        if (facing <= -0.5 && x * x + y * y + z * z < area / 2) covered -= facing * other.area;
      }
    }
    return covered < COVERED * area;
  });
}
