import type { Task } from '../../core/task.ts';
import { faceOf } from '../edges.ts';
import { addSquare } from '../fit-plane.ts';
import { groupBy, membersOf } from '../groups.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';
import { between, dot, faceNormal } from '../measure.ts';
import type { OpenEdges } from './open-edges.ts';
import type { WorkMesh } from './work-mesh.ts';

/** Pulls towards the mean of the points, where their planes leave a direction free. */
const STIFFNESS = 0.003;

/**
 * New positions in which all points with one `target` coincide. They meet where the planes of their faces do, so
 * closing the cracks of a box gives back its corners, and does not round them off.
 */
export async function meetingPoints(
  { positions, triangles }: WorkMesh,
  open: OpenEdges,
  target: Uint32Array,
  task: Task,
): Promise<Float64Array> {
  const moved = positions.slice();
  const clusters = groupBy(target, target.length);
  const [mean, offset, normal, pull] = [0, 1, 2, 3].map(() => new Float64Array(3));
  const planes = new Float64Array(6);

  const meet = (root: number, members: Uint32Array): void => {
    mean.fill(0);
    for (const point of members) {
      between(positions, root, point, offset);
      for (let axis = 0; axis < 3; axis++) mean[axis] += offset[axis] / members.length;
    }
    planes.fill(0);
    pull.fill(0);
    let spread = 0;
    for (const point of members) {
      between(positions, root, point, offset);
      for (let axis = 0; axis < 3; axis++) offset[axis] -= mean[axis];
      spread = Math.max(spread, dot(offset, offset));
      for (let end = open.firstEnds[point] - 1; end >= 0; end = open.nextEnds[end] - 1) {
        faceNormal(positions, triangles, faceOf(open.sides[end >> 1]), normal);
        addSquare(planes, normal[0], normal[1], normal[2], 1);
        for (let axis = 0; axis < 3; axis++) pull[axis] += normal[axis] * dot(normal, offset);
      }
    }
    solve(planes, pull, offset);
    const leash = Math.min(1, 3 * Math.sqrt(spread / (dot(offset, offset) || 1)));
    for (const point of members) {
      for (let axis = 0; axis < 3; axis++) {
        moved[3 * point + axis] = positions[3 * root + axis] + mean[axis] + leash * offset[axis];
      }
    }
  };
  await inChunks(target.length, 4 * HEAVY, task, (from, to) => {
    for (let root = from; root < to; root++) {
      if (clusters.starts[root + 1] - clusters.starts[root] > 1) meet(root, membersOf(clusters, root));
    }
  });
  return moved;
}

/** Solves (matrix + STIFFNESS · trace) out = right by Cramer's rule. */
function solve(matrix: Float64Array, right: Float64Array, out: Float64Array): void {
  const extra = STIFFNESS * (matrix[0] + matrix[1] + matrix[2] || 1);
  const [xx, yy, zz] = [matrix[0] + extra, matrix[1] + extra, matrix[2] + extra];
  const [xy, xz, yz] = [matrix[3], matrix[4], matrix[5]];
  const [a, b, c] = [yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy];
  const [d, e, f] = [xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy];
  const determinant = xx * a + xy * b + xz * c;
  out[0] = (a * right[0] + b * right[1] + c * right[2]) / determinant;
  out[1] = (b * right[0] + d * right[1] + e * right[2]) / determinant;
  out[2] = (c * right[0] + e * right[1] + f * right[2]) / determinant;
}
