import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { gather } from '../../geometry/gather.ts';
import { chosen, countOf } from '../pieces.ts';

/** The winding numbers of a closed surface. */
export function windingsIn(
  closed: TriangleSources,
  points: Float32Array,
  compute: Compute,
  task: Task,
): Promise<Float32Array> {
  if (countOf(closed) === 0 || points.length === 0) return Promise.resolve(new Float32Array(points.length / 3));
  const mesh = { ...closed, unmatched: new Uint32Array(0) };
  return compute.mesh.castPoints(mesh, points, task).finally(() => compute.mesh.release(mesh));
}

/** A net of quads without the pieces whose volume is below `leastPiece`, and the cavities below `leastCavity` with all in them. */
export async function withoutBubbles(
  net: TriangleSources,
  leastPiece: number,
  leastCavity: number,
  compute: Compute,
  task: Task,
): Promise<TriangleSources> {
  const { positions, triangles } = net;
  const sets = new DisjointSets(positions.length / 3);
  for (let at = 0; at < triangles.length; at += 6) {
    sets.join(triangles[at], triangles[at + 1]);
    sets.join(triangles[at], triangles[at + 2]);
    sets.join(triangles[at], triangles[at + 5]);
  }
  const { count, labels } = sets.label();
  await task.pause();
  const volumes = new Float64Array(count);
  const anchors = new Uint32Array(count);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const x = positions[b + 1] * positions[c + 2] - positions[b + 2] * positions[c + 1];
    const y = positions[b + 2] * positions[c] - positions[b] * positions[c + 2];
    const z = positions[b] * positions[c + 1] - positions[b + 1] * positions[c];
    volumes[labels[triangles[at]]] += (positions[a] * x + positions[a + 1] * y + positions[a + 2] * z) / 6;
    anchors[labels[triangles[at]]] = triangles[at];
  }
  const kept = Uint8Array.from(volumes, (volume) => Number(volume > leastPiece || -volume > leastCavity));
  const pieceOf = (face: number): number => labels[triangles[3 * face]];
  if (leastCavity === Infinity && count > 1) {
    const cavities = chosen(net, (face) => Number(volumes[pieceOf(face)] < 0));
    const windings = await windingsIn(cavities, gather(positions, anchors, 3), compute, task);
    for (let piece = 0; piece < count; piece++) if (windings[piece] < -0.5) kept[piece] = 0;
  }
  return kept.includes(0) ? chosen(net, (face) => kept[pieceOf(face)]) : net;
}
