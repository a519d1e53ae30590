import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { toLocal } from '../../geometry/frame.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import type { Crossings } from './crossings.ts';
import type { VolumeSource } from './source.ts';

/** How far, in voxels, the distances may be from those to the faces: as measured, and once resampled by a Boolean. */
const MEASURED_SLACK = 0.05;
const RESAMPLED_SLACK = 0.3;
/** An outer end whose distance is this near to that of the face's plane is known to have it from there. */
const SAME_DISTANCE = 0.02;
/** An edge that meets a face at a sine below this does not tell which way the face looks. */
const GRAZING = 0.02;
/** How far, in voxels, a vertex looks for the face that it missed. The sides of a sheet one voxel thick lie farther from theirs. */
const STRAY_REACH = 0.45;

/** For each edge, how far from its inner end a face crosses it, or NaN, and that face's normal. */
interface Hits {
  readonly depths: Float64Array;
  readonly normals: Float32Array;
}

/** The faces of a volume's source, in the coordinates of its voxels. */
export class SourceFaces {
  /** How far, in voxels, the volume's distances may contradict a face that is on its surface. */
  readonly slack: number;
  /** Whether all of the surface lies on the faces, but for caps and thickened sheets. */
  readonly complete: boolean;
  private readonly source: VolumeSource;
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
    this.slack = 'geometry' in source || blended ? MEASURED_SLACK : RESAMPLED_SLACK;
    this.complete =
      !blended && partsOf(source).every((part) => part && ('operands' in part || part.geometry.triangles.length > 0));
  }

  /** Moves each vertex to where its edge passes through a face, unless the distances say that the surface is elsewhere. */
  async place(crossings: Crossings, task: Task): Promise<void> {
    const { count, edges, ends, onSource } = crossings;
    const hits = await this.hitsOn(this.source, 1, crossings, task);
    if (!hits) return;
    const { depths, normals } = hits;
    const accept = (vertex: number): void => {
      crossings.move(vertex, crossings.rises(vertex) ? depths[vertex] : 1 - depths[vertex]);
      crossings.face(vertex, normals[3 * vertex], normals[3 * vertex + 1], normals[3 * vertex + 2]);
      onSource[vertex] = 1;
    };
    const outerOf = (vertex: number): number => Math.max(ends[2 * vertex], ends[2 * vertex + 1]);
    const doubted: number[] = [];
    for (let vertex = 0; vertex < count; vertex++) {
      if (Number.isNaN(depths[vertex])) continue;
      const toPlane = (1 - depths[vertex]) * Math.abs(normals[3 * vertex + edges[4 * vertex + 3]]);
      if (toPlane < outerOf(vertex) + SAME_DISTANCE || crossings.leavesGrid(vertex)) accept(vertex);
      else doubted.push(vertex);
    }

    // Something is nearer to these edges' outer ends: another face, or else a cap, a fillet or a thickening that covers this one.
    const points = new Float64Array(3 * doubted.length);
    doubted.forEach((vertex, index) => {
      for (let axis = 0; axis < 3; axis++) points[3 * index + axis] = edges[4 * vertex + axis];
      points[3 * index + edges[4 * vertex + 3]] += +crossings.rises(vertex);
    });
    const distances = await this.distances(points, 2, task);
    doubted.forEach((vertex, index) => {
      if (distances[index] < outerOf(vertex) + this.slack) accept(vertex);
    });
  }

  /**
   * Resampling rounds creases, so that beside one a face may miss the edge that it should cross. This gives such vertices
   * the face nearest to them.
   */
  async adoptStrays(crossings: Crossings, task: Task): Promise<void> {
    if (this.slack < RESAMPLED_SLACK) return;
    const { count, edges, positions, normals, onSource } = crossings;
    const strays = indicesWhere(count, (vertex) => !onSource[vertex] && !crossings.leavesGrid(vertex));
    const queries = toLocal({ centre: [0, 0, 0], unit: this.longest }, gather(positions, strays, 3));
    const nearest = new Float32Array(strays.length).fill(STRAY_REACH / this.longest);
    const heights = new Float32Array(strays.length).fill(NaN);
    for (const mesh of strays.length > 0 ? this.meshes() : []) {
      const { distances, faces } = await this.compute.mesh.closest(
        mesh,
        queries,
        (2 * STRAY_REACH) / this.longest,
        task,
      );
      strays.forEach((vertex, index) => {
        if (faces[index] < 0 || distances[index] >= nearest[index]) return;
        const [a, b, c] = [0, 1, 2].map((corner) => 3 * mesh.triangles[3 * faces[index] + corner]);
        const side = (end: number, axis: number): number =>
          mesh.positions[end + (axis % 3)] - mesh.positions[a + (axis % 3)];
        const normal = perAxis((axis) => side(b, axis + 1) * side(c, axis + 2) - side(b, axis + 2) * side(c, axis + 1));
        if (!(Math.abs(normal[edges[4 * vertex + 3]]) > GRAZING * Math.hypot(...normal))) return;
        nearest[index] = distances[index];
        crossings.face(vertex, ...normal);
        const along = (axis: number): number =>
          normals[3 * vertex + axis] * (mesh.positions[a + axis] - queries[3 * index + axis]);
        heights[index] = (along(0) + along(1) + along(2)) * this.longest;
      });
    }
    strays.forEach((vertex, index) => {
      if (Number.isNaN(heights[index])) return;
      crossings.approach(vertex, heights[index]);
      onSource[vertex] = 1;
    });
  }

  /** From each point to the nearest face, up to `reach`. */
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

  /** `sign` is −1 for a solid that is cut out. Of a union's crossings the outermost is on the surface, and of an intersection's the innermost. */
  private async hitsOn(
    source: VolumeSource | undefined,
    sign: number,
    crossings: Crossings,
    task: Task,
  ): Promise<Hits | undefined> {
    if (!source) return undefined;
    if ('geometry' in source) return this.cast(source.geometry, sign, crossings, task);
    const [s, t] = source.signs;
    const a = await this.hitsOn(source.operands[0], sign, crossings, task.part(0, 0.5));
    const b = await this.hitsOn(source.operands[1], sign * s * t, crossings, task.part(0.5, 1));
    if (!a || !b) return a ?? b;
    for (let vertex = 0; vertex < crossings.count; vertex++) {
      if (Number.isNaN(b.depths[vertex]) || sign * s * (a.depths[vertex] - b.depths[vertex]) >= 0) continue;
      a.depths[vertex] = b.depths[vertex];
      for (let at = 3 * vertex; at < 3 * vertex + 3; at++) a.normals[at] = b.normals[at];
    }
    return a;
  }

  private async cast(
    { positions: world, triangles }: Geometry,
    sign: number,
    crossings: Crossings,
    task: Task,
  ): Promise<Hits> {
    const { count, edges } = crossings;
    const { origin, voxelSize } = this.grid;
    const positions = new Float64Array(world.length);
    for (let at = 0; at < world.length; at++) positions[at] = (world[at] - origin[at % 3]) / voxelSize;
    const faces = await this.compute.meshing.castEdges(
      crossings,
      this.spans(sign, crossings),
      positions,
      triangles,
      task,
    );

    const depths = new Float64Array(count).fill(NaN);
    const normals = new Float32Array(3 * count);
    for (let vertex = 0; vertex < count; vertex++) {
      const face = faces[vertex];
      if (face < 0) continue;
      const a = 3 * triangles[3 * face];
      const b = 3 * triangles[3 * face + 1];
      const c = 3 * triangles[3 * face + 2];
      const ex = positions[b] - positions[a];
      const ey = positions[b + 1] - positions[a + 1];
      const ez = positions[b + 2] - positions[a + 2];
      const fx = positions[c] - positions[a];
      const fy = positions[c + 1] - positions[a + 1];
      const fz = positions[c + 2] - positions[a + 2];
      const x = ey * fz - ez * fy;
      const y = ez * fx - ex * fz;
      const z = ex * fy - ey * fx;
      const axis = edges[4 * vertex + 3];
      const height =
        x * (positions[a] - edges[4 * vertex]) +
        y * (positions[a + 1] - edges[4 * vertex + 1]) +
        z * (positions[a + 2] - edges[4 * vertex + 2]);
      const share = height / (axis === 0 ? x : axis === 1 ? y : z);
      const scale = 1 / Math.sqrt(x * x + y * y + z * z);
      depths[vertex] = crossings.rises(vertex) ? share : 1 - share;
      normals[3 * vertex] = x * scale;
      normals[3 * vertex + 1] = y * scale;
      normals[3 * vertex + 2] = z * scale;
    }
    return { depths, normals };
  }

  /** The part of each edge that the distances at its ends leave for the surface, in the direction out of the source's solid. */
  private spans(sign: number, crossings: Crossings): Float32Array {
    const { count, ends } = crossings;
    const spans = new Float32Array(2 * count);
    for (let vertex = 0; vertex < count; vertex++) {
      const rises = crossings.rises(vertex);
      const from = -ends[2 * vertex + +!rises] - RESAMPLED_SLACK;
      const to = crossings.leavesGrid(vertex) ? 0.5 : 1 - ends[2 * vertex + +rises] + this.slack;
      const first = 2 * vertex + +(sign < 0);
      spans[first] = from >= to ? NaN : rises ? from : 1 - from;
      spans[first ^ 1] = rises ? to : 1 - to;
    }
    return spans;
  }
}

/** The source and all that it is made of. What is unknown is undefined. */
function partsOf(source: VolumeSource | undefined): (VolumeSource | undefined)[] {
  return source && 'operands' in source ? [source, ...source.operands.flatMap(partsOf)] : [source];
}
