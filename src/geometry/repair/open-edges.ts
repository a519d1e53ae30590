import { nextSide } from '../edges.ts';
import type { WorkMesh } from './work-mesh.ts';

/** The edges that have one face. End 2e is where edge e starts, and end 2e + 1 is where it stops. */
export interface OpenEdges {
  readonly sides: Uint32Array;
  /** The point at each end. */
  readonly points: Uint32Array;
  /** Lists of the ends at each point: the first for a point, and the next for an end. Both hold end + 1, or 0. */
  readonly firstEnds: Uint32Array;
  readonly nextEnds: Uint32Array;
}

export function openEdgesOf(work: WorkMesh): OpenEdges {
  const sides = work.open;
  const points = new Uint32Array(2 * sides.length);
  for (let edge = 0; edge < sides.length; edge++) {
    points[2 * edge] = work.triangles[sides[edge]];
    points[2 * edge + 1] = work.triangles[nextSide(sides[edge])];
  }
  const firstEnds = new Uint32Array(work.positions.length / 3);
  const nextEnds = new Uint32Array(points.length);
  for (let end = 0; end < points.length; end++) {
    nextEnds[end] = firstEnds[points[end]];
    firstEnds[points[end]] = end + 1;
  }
  return { sides, points, firstEnds, nextEnds };
}

/** Whether an open edge leads from `point` to one for which `test` holds. */
export function leadsTo(
  { points, firstEnds, nextEnds }: OpenEdges,
  point: number,
  test: (other: number) => boolean,
): boolean {
  for (let end = firstEnds[point] - 1; end >= 0; end = nextEnds[end] - 1) {
    if (test(points[end ^ 1])) return true;
  }
  return false;
}

/** How many candidates one edge may try, so that a tangle of huge loose faces does not take quadratic time. */
export function patienceFor(open: Uint32Array): number {
  return Math.max(200, Math.floor(5e7 / open.length));
}
