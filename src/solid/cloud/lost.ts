import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { windingsIn } from './bubbles.ts';

/** Cells along each side of the local frame's unit cube, at most. With a bit for each, they take 17 MB. */
const MOST_CELLS = 512;

/**
 * 1 for each point that lies outside the body by more than about `reach`, and the points as far inside it. A point is near when a vertex lies in its
 * cell of that size or in one beside it, which costs far less than a search.
 */
export async function lostPoints(
  points: Float32Array,
  body: TriangleSources,
  reach: number,
  compute: Compute,
  task: Task,
): Promise<{ lost: Uint8Array; buried: Uint32Array }> {
  const scale = Math.min(1 / reach, MOST_CELLS);
  const side = Math.ceil(1.2 * scale) + 4;
  const bits = new Uint8Array(Math.ceil(side ** 3 / 8));
  const cellOf = (places: Float32Array, at: number): number =>
    (((places[at] * scale + side / 2) | 0) * side + ((places[at + 1] * scale + side / 2) | 0)) * side +
    ((places[at + 2] * scale + side / 2) | 0);
  const { positions, triangles } = body;
  const used = new Uint8Array(positions.length / 3);
  for (let at = 0; at < triangles.length; at++) used[triangles[at]] = 1;
  for (let vertex = 0; vertex < used.length; vertex++) {
    const cell = cellOf(positions, 3 * vertex);
    bits[cell >> 3] |= used[vertex] << (cell & 7);
  }
  const steps = Int32Array.from(
    [0, -1, 1].flatMap((x) => [0, -1, 1].flatMap((y) => [0, -1, 1].map((z) => (x * side + y) * side + z))),
  );
  const far = indicesWhere(points.length / 3, (point) => {
    const cell = cellOf(points, 3 * point);
    for (let n = 0; n < 27; n++) if ((bits[(cell + steps[n]) >> 3] >> ((cell + steps[n]) & 7)) & 1) return false;
    return true;
  });
  const windings = await windingsIn(body, gather(points, far, 3), compute, task);
  const lost = new Uint8Array(points.length / 3);
  for (let n = 0; n < far.length; n++) lost[far[n]] = Number(windings[n] < 0.5);
  return { lost, buried: far.filter((point) => !lost[point]) };
}
