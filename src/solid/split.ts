import type { TriangleSources } from '../compute/backend.ts';
import type { Cuts } from '../compute/mesh-kernels.ts';
import type { Task } from '../core/task.ts';
import { soupOf } from './pieces.ts';

/** Barycentric coordinates in the triangle being split. */
type Point = readonly [u: number, v: number];
type Segment = readonly [Point, Point];

const ON_LINE = 1e-6;

/** In a tangle, pieces grow with the square of a face's cuts. A face may have this many for each cut, and all this many. */
const CELLS_PER_CUT = 8;
export const MOST_PIECES = 1_000_000;

/**
 * Splits the triangles that have cuts, so that none runs through a piece. Each is then buried or exposed as a whole.
 * Faces that would give too many pieces are left out, and the result is then not `complete`.
 */
export async function piecesOf(
  mesh: TriangleSources,
  cuts: Cuts,
  task: Task,
): Promise<{ pieces: TriangleSources; complete: boolean }> {
  const { ends } = cuts;
  if (!ends) return { pieces: soupOf([]), complete: false };
  const byFace = new Map<number, Segment[]>();
  cuts.triangles.forEach((face, cut) => {
    const [u, v, otherU, otherV] = ends.subarray(4 * cut, 4 * cut + 4);
    const segments = byFace.get(face) ?? [];
    segments.push([
      [u, v],
      [otherU, otherV],
    ]);
    byFace.set(face, segments);
  });

  const { positions, triangles } = mesh;
  const corners: number[] = [];
  let complete = true;
  for (const [face, segments] of byFace) {
    const [a, b, c] = Array.from(triangles.subarray(3 * face, 3 * face + 3), (point) => 3 * point);
    const addCorner = ([u, v]: Point): void => {
      for (let axis = 0; axis < 3; axis++)
        corners.push((1 - u - v) * positions[a + axis] + u * positions[b + axis] + v * positions[c + axis]);
    };
    const cells = partition(
      segments,
      Math.min(CELLS_PER_CUT * (segments.length + 4), MOST_PIECES - corners.length / 9),
    );
    complete &&= cells !== undefined;
    for (const cell of cells ?? []) {
      for (let last = 2; last < cell.length; last++) [cell[0], cell[last - 1], cell[last]].forEach(addCorner);
    }
    await task.pause();
  }
  return { pieces: soupOf(corners), complete };
}

/** The convex cells of a binary space partition of the triangle by the segments' lines, unless there are more than `most`. */
function partition(segments: Segment[], most: number): Point[][] | undefined {
  const cells: Point[][] = [];
  const pending: [Point[], Segment[]][] = [
    [
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      segments,
    ],
  ];
  for (let next; (next = pending.pop());) {
    if (cells.length + pending.length >= most) return undefined;
    const [cell, within] = next;
    if (within.length === 0) {
      cells.push(cell);
      continue;
    }
    const [knife] = within.splice(within.length >> 1, 1);
    const length = Math.hypot(knife[1][0] - knife[0][0], knife[1][1] - knife[0][1]);
    if (!(length > ON_LINE)) {
      pending.push(next);
      continue;
    }
    for (const [from, to] of [knife, knife.toReversed()]) {
      const height = (point: Point): number =>
        ((to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])) / length;
      const part = clipCell(cell, height);
      if (part.length > 2) pending.push([part, clipSegments(within, height)]);
    }
  }
  return cells;
}

function meeting(p: Point, q: Point, heightP: number, heightQ: number): Point {
  const along = heightP / (heightP - heightQ);
  return [p[0] + along * (q[0] - p[0]), p[1] + along * (q[1] - p[1])];
}

/** The part above the line. */
function clipCell(cell: readonly Point[], height: (point: Point) => number): Point[] {
  const heights = cell.map(height);
  if (!heights.some((one) => one > ON_LINE)) return [];
  const part: Point[] = [];
  cell.forEach((point, at) => {
    const next = (at + 1) % cell.length;
    if (heights[at] >= -ON_LINE) part.push(point);
    if (Math.min(heights[at], heights[next]) < -ON_LINE && Math.max(heights[at], heights[next]) > ON_LINE) {
      part.push(meeting(point, cell[next], heights[at], heights[next]));
    }
  });
  return part;
}

function clipSegments(segments: readonly Segment[], height: (point: Point) => number): Segment[] {
  const parts: Segment[] = [];
  for (const segment of segments) {
    const first = height(segment[0]);
    const second = height(segment[1]);
    if (Math.max(first, second) <= ON_LINE) continue;
    if (Math.min(first, second) >= -ON_LINE) parts.push(segment);
    else parts.push([segment[first > 0 ? 0 : 1], meeting(segment[0], segment[1], first, second)]);
  }
  return parts;
}
