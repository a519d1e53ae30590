import type { TriangleSources } from '../../compute/backend.ts';
import type { MeshKernels, RimmedMesh } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { nearestShares } from '../../geometry/nearest-shares.ts';
import { withArena } from '../heap.ts';
import type { Kernels, Pool } from '../pool.ts';
import { Residents } from '../residents.ts';
import { HeapBand } from './band.ts';
import { buildBvh, castRays, searchBvh, type Bvh } from './bvh.ts';
import { castGrid } from './cast-grid.ts';
import { buildColumns, castFaces, castPoints, type Columns } from './columns.ts';
import { findCuts } from './cuts.ts';
import { IDENTITY } from './placed.ts';

export function createMeshKernels(pool: Pool): MeshKernels {
  const trees = new Residents<TriangleSources, Bvh>(pool.heap);
  const sorted = new Residents<RimmedMesh, Columns>(pool.heap);

  async function withColumns<Result>(
    mesh: RimmedMesh,
    work: (kernels: Kernels<'mesh'>, columns: Columns) => Promise<Result>,
  ): Promise<Result> {
    const kernels = await pool.kernels('mesh');
    return sorted.use(
      mesh,
      async (arena) => buildColumns(kernels, arena, mesh),
      (columns) => work(kernels, columns),
    );
  }

  async function search(
    mesh: TriangleSources,
    queries: Float32Array,
    reach: number,
    task: Task,
    faces?: Int32Array,
  ): Promise<Float32Array> {
    if (mesh.triangles.length === 0) return new Float32Array(queries.length / 3).fill(reach);
    return withTree(mesh, task, (kernels, tree) => searchBvh(kernels, pool, tree, queries, reach, task, faces));
  }

  async function withTree<Result>(
    mesh: TriangleSources,
    task: Task,
    work: (kernels: Kernels<'mesh'>, tree: Bvh) => Promise<Result>,
  ): Promise<Result> {
    const kernels = await pool.kernels('mesh');
    return trees.use(
      mesh,
      (arena) => buildBvh(kernels, arena, mesh, IDENTITY, task.part(0, 0)),
      (tree) => work(kernels, tree),
    );
  }

  return {
    nearest: (mesh, queries, reach, task) => search(mesh, queries, reach, task),
    async closest(mesh, queries, reach, task) {
      const faces = new Int32Array(queries.length / 3).fill(-1);
      const distances = await search(mesh, queries, reach, task, faces);
      return { distances, faces, shares: nearestShares(mesh, faces, queries) };
    },
    castRays: (mesh, rays, task) => withTree(mesh, task, (kernels, tree) => castRays(kernels, pool, tree, rays, task)),
    release(sources) {
      trees.release(sources);
      sorted.release(sources);
    },
    castPoints: (mesh, points, task) =>
      withColumns(mesh, (kernels, columns) => castPoints(kernels, pool, columns, points, task)),
    castFaces: (mesh, offset, task) =>
      withColumns(mesh, (kernels, columns) => castFaces(kernels, columns, offset, task)),
    findCuts: (mesh, most, task) =>
      withColumns(mesh, (kernels, columns) => findCuts(kernels, mesh, columns, most, task)),
    castGrid: async (mesh, grid, rule, task) => castGrid(await pool.kernels('mesh'), pool, mesh, grid, rule, task),
    async withBand(grid, reach, work) {
      const kernels = await pool.kernels('mesh');
      return withArena(pool.heap, (arena) => work(new HeapBand(kernels, arena, pool.threads, grid, reach)));
    },
  };
}
