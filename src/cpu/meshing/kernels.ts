import type { MeshingKernels } from '../../compute/meshing-kernels.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';

/** A chunk casts about this many faces, or this many edges' worth of large ones. */
const CAST_CHUNK = 4096;

export function createMeshingKernels(pool: Pool): MeshingKernels {
  const { heap } = pool;
  return {
    async castEdges({ size: [sizeX, sizeY, sizeZ], edges }, spans, positions, triangles, task) {
      const kernels = await pool.kernels('meshing');
      return withArena(heap, async (arena) => {
        const [edgeCount, count] = [edges.length / 4, triangles.length / 3];
        const slots = 2 ** Math.ceil(Math.log2(2 * edgeCount + 2));
        const hashed = { edges: arena.copy(edges), table: arena.zeros(4 * slots), mask: slots - 1 };
        kernels.call('hashEdges', { ...hashed, count: edgeCount });
        const hits = arena.zeros(8 * edgeCount);
        const chunks = Math.min(Math.ceil((count + edgeCount) / CAST_CHUNK), count);
        const faces = { positions: arena.copy(positions), triangles: arena.copy(triangles), count };
        const values = { ...hashed, ...faces, chunks, sizeX, sizeY, sizeZ, spans: arena.copy(spans), hits };
        await kernels.run('castEdges', chunks, values, task);
        const words = heap.i32(hits, 2 * edgeCount);
        const hit = new Int32Array(edgeCount);
        for (let edge = 0; edge < edgeCount; edge++) hit[edge] = words[2 * edge] - 1;
        return hit;
      });
    },

    async remesh(mesh, remeshing, task) {
      const [kernels, { EditedMesh }, { sharpen }, { simplify }] = await Promise.all([
        pool.kernels('meshing'),
        import('./edited-mesh.ts'),
        import('./sharpen.ts'),
        import('./simplify.ts'),
      ]);
      return withArena(heap, async (arena) => {
        const { bevels } = remeshing;
        // Mending a bevel adds two triangles at most.
        const edited = new EditedMesh(kernels, arena, pool.threads, mesh, bevels ? bevels.records.length / 2 : 0);
        await edited.link(mesh, task.part(0, 0.05));
        if (bevels) await sharpen(edited, bevels, task.part(0.05, 0.2));
        await simplify(edited, remeshing, task.part(0.2, 1));
        return edited.triangles();
      });
    },
  };
}
