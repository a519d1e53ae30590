import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Grid } from '../../compute/grid.ts';
import type { KnownFaces } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { toLocal } from '../../geometry/frame.ts';
import type { VolumeSource } from './source.ts';

/** How far, in voxels, the distances may be from those to the faces: as measured, and once resampled by a Boolean. */
const MEASURED_SLACK = 0.05;
const RESAMPLED_SLACK = 0.3;
/** An edge that meets a face at a sine below this does not tell which way the face looks. */
const GRAZING = 0.02;
/** How far, in voxels, a vertex looks for the face that it missed. The sides of a sheet one voxel thick lie farther from theirs. */
const STRAY_REACH = 0.45;

/** The faces of a volume's source, searched in the coordinates of its voxels. */
export class SourceFaces implements KnownFaces {
  readonly source: VolumeSource;
  readonly slack: number;
  readonly resampled: boolean;
  readonly complete: boolean;
  private readonly grid: Grid;
  private readonly compute: Compute;
  /** Made when first searched, in a frame whose unit is the grid's longest side. */
  private searched?: TriangleSources[];
  private readonly longest: number;

  constructor(source: VolumeSource, grid: Grid, compute: Compute) {
    this.source = source;
    this.grid = grid;
    this.compute = compute;
    this.longest = Math.max(...grid.size);
    const blended = partsOf(source).some((part) => part && 'blended' in part && part.blended);
    this.resampled = !('geometry' in source || blended);
    this.slack = this.resampled ? RESAMPLED_SLACK : MEASURED_SLACK;
    this.complete =
      !blended && partsOf(source).every((part) => part && ('operands' in part || part.geometry.triangles.length > 0));
  }

  async nearestPlanes(points: Float64Array, axes: Uint8Array, task: Task): Promise<Float64Array> {
    const { longest } = this;
    const queries = toLocal({ centre: [0, 0, 0], unit: longest }, points);
    const nearest = new Float32Array(axes.length).fill(STRAY_REACH / longest);
    const planes = new Float64Array(6 * axes.length).fill(NaN);
    for (const mesh of axes.length > 0 ? this.meshes() : []) {
      const { distances, faces } = await this.compute.mesh.closest(mesh, queries, (2 * STRAY_REACH) / longest, task);
      faces.forEach((face, index) => {
        if (face < 0 || distances[index] >= nearest[index]) return;
        const [a, b, c] = [0, 1, 2].map((corner) => 3 * mesh.triangles[3 * face + corner]);
        const side = (end: number, axis: number): number =>
          mesh.positions[end + (axis % 3)] - mesh.positions[a + (axis % 3)];
        const normal = perAxis((axis) => side(b, axis + 1) * side(c, axis + 2) - side(b, axis + 2) * side(c, axis + 1));
        if (!(Math.abs(normal[axes[index]]) > GRAZING * Math.hypot(...normal))) return;
        nearest[index] = distances[index];
        const offset = perAxis((axis) => (mesh.positions[a + axis] - queries[3 * index + axis]) * longest);
        planes.set([...normal, ...offset], 6 * index);
      });
    }
    return planes;
  }

  async distances(points: Float64Array, reach: number, task: Task): Promise<Float32Array> {
    const { longest } = this;
    const queries = toLocal({ centre: [0, 0, 0], unit: longest }, points);
    const nearest = new Float32Array(points.length / 3).fill(reach);
    for (const mesh of points.length > 0 ? this.meshes() : []) {
      const found = await this.compute.mesh.nearest(mesh, queries, (2 * reach) / longest, task);
      for (let at = 0; at < found.length; at++) nearest[at] = Math.min(nearest[at], found[at] * longest);
    }
    return nearest;
  }

  release(): void {
    for (const mesh of this.searched ?? []) this.compute.mesh.release(mesh);
  }

  private meshes(): TriangleSources[] {
    const frame = { centre: this.grid.origin, unit: this.longest * this.grid.voxelSize };
    return (this.searched ??= partsOf(this.source).flatMap((part): TriangleSources[] => {
      if (!part || 'operands' in part || part.geometry.triangles.length === 0) return [];
      return [
        { kind: 'triangles', positions: toLocal(frame, part.geometry.positions), triangles: part.geometry.triangles },
      ];
    }));
  }
}

/** The source and all that it is made of. What is unknown is undefined. */
function partsOf(source: VolumeSource | undefined): (VolumeSource | undefined)[] {
  return source && 'operands' in source ? [source, ...source.operands.flatMap(partsOf)] : [source];
}
