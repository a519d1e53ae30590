import { isOpen, nextSide } from '../edges.ts';
import { groupBy, type Groups } from '../groups.ts';
import type { Draft } from './draft.ts';

/** The edges that have one face. End 2e is where edge e starts, and end 2e + 1 is where it stops. */
export interface OpenEdges {
  readonly sides: Uint32Array;
  /** The point at each end. */
  readonly points: Uint32Array;
  /** The ends at each point. */
  readonly endsAt: Groups;
}

export function openSides({ rings, irregular }: Draft): Uint32Array {
  return irregular.filter((side) => isOpen(rings, side));
}

export function openEdgesOf(draft: Draft): OpenEdges {
  const sides = openSides(draft);
  const points = new Uint32Array(2 * sides.length);
  for (let edge = 0; edge < sides.length; edge++) {
    points[2 * edge] = draft.triangles[sides[edge]];
    points[2 * edge + 1] = draft.triangles[nextSide(sides[edge])];
  }
  return { sides, points, endsAt: groupBy(points, draft.positions.length / 3) };
}

/** Whether an open edge leads from `point` to one for which `test` holds. */
export function leadsTo({ points, endsAt }: OpenEdges, point: number, test: (other: number) => boolean): boolean {
  for (let at = endsAt.starts[point]; at < endsAt.starts[point + 1]; at++) {
    if (test(points[endsAt.items[at] ^ 1])) return true;
  }
  return false;
}

/** How many candidates one edge may try, so that a tangle of huge loose faces does not take quadratic time. */
export function patienceFor({ sides }: OpenEdges): number {
  return Math.max(200, 5e7 / sides.length);
}
