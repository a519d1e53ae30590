import type { RepairKernels } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import { isNonManifold, nextSide, previousSide } from '../../geometry/edges.ts';
import { between, distance, dot, faceNormal } from '../../geometry/measure.ts';
import { chooser, probed, type Distances, type Source } from './source.ts';

interface Mesh {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
}

/** The faces, but for what is buried in the solid or cut away from it. */
export function faceSource({ positions, triangles }: Mesh, distances: Distances): Source {
  const normal = new Float64Array(3);
  const areas = new Float64Array(triangles.length / 3).map((_, face) => faceNormal(positions, triangles, face, normal));
  const { total, choose } = chooser(areas);
  return {
    size: total,
    draw(count, random, task) {
      const rows = new Float64Array(6 * count);
      for (let at = 0; at < rows.length; at += 6) {
        const face = choose(random());
        const [root, along] = [Math.sqrt(random()), random()];
        const shares = [1 - root, root * (1 - along), root * along];
        for (let n = 0; n < 9; n++) {
          const corner = Math.floor(n / 3);
          rows[at + (n % 3)] += shares[corner] * positions[3 * triangles[3 * face + corner] + (n % 3)];
        }
        faceNormal(positions, triangles, face, normal);
        rows.set(normal, at + 3);
      }
      const outward = (ahead: number, behind: number): number => {
        if (Math.max(ahead, behind) <= 0 || Math.min(ahead, behind) > 1.5) return 0;
        // A sheet faces both ways.
        return (ahead > 0 && behind > 0 ? random() < 0.5 : ahead > 0) ? 1 : -1;
      };
      return probed(rows, distances, outward, task);
    },
  };
}

/** The edges at which two faces turn by more than `angle` degrees, where the solid does so too. */
export async function edgeSource(
  mesh: Mesh,
  angle: number,
  distances: Distances,
  kernels: RepairKernels,
  task: Task,
): Promise<Source> {
  const { positions } = mesh;
  const { first } = await kernels.weld(positions, task.part(0, 0.5));
  const { triangles, rings } = await kernels.link(mesh.triangles, { target: first }, task.part(0.5, 1));
  const [edge, one, other] = [0, 1, 2].map(() => new Float64Array(3));
  /** Writes the unit vector that leads from a side into its face. */
  function inward(side: number, out: Float64Array): void {
    between(positions, triangles[side], triangles[nextSide(side)], edge);
    between(positions, triangles[side], triangles[previousSide(side)], out);
    const along = dot(out, edge) / dot(edge, edge);
    for (let axis = 0; axis < 3; axis++) out[axis] -= along * edge[axis];
    const length = Math.sqrt(dot(out, out));
    for (let axis = 0; axis < 3; axis++) out[axis] /= length;
  }
  const flat = -Math.cos((angle * Math.PI) / 180);
  const sharp: { side: number; away: number[] }[] = [];
  for (let side = 0; side < triangles.length; side++) {
    if (rings[side] <= side || isNonManifold(rings, side)) continue;
    inward(side, one);
    inward(rings[side], other);
    if (!(dot(one, other) > flat)) continue;
    const sum = Array.from(one, (value, axis) => value + other[axis]);
    sharp.push({ side, away: sum.map((value) => -value / Math.hypot(...sum)) });
  }
  const { total, choose } = chooser(
    sharp.map(({ side }) => distance(positions, triangles[side], triangles[nextSide(side)])),
  );
  return {
    size: total,
    draw(count, random, part) {
      const rows = new Float64Array(6 * count);
      for (let at = 0; at < rows.length; at += 6) {
        const { side, away } = sharp[choose(random())];
        const [from, to, along] = [3 * triangles[side], 3 * triangles[nextSide(side)], random()];
        for (let axis = 0; axis < 3; axis++)
          rows[at + axis] = (1 - along) * positions[from + axis] + along * positions[to + axis];
        rows.set(away, at + 3);
      }
      // Away from both faces, the edge itself is nearest. Where something is nearer, as at the seam of two boxes, it is no edge of the solid.
      const outward = (ahead: number, behind: number): number =>
        Math.abs(Math.abs(ahead) - 1) < 0.02 && Math.max(ahead, behind) > 0 ? Math.sign(ahead) : 0;
      return probed(rows, distances, outward, part);
    },
  };
}
