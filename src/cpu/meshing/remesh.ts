import type { Voxels } from '../../compute/cells.ts';
import type { Isolevel, MeshingKernels, Remeshing } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { gather } from '../../geometry/gather.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { findBevels } from './bevels.ts';
import { EditedMesh } from './edited-mesh.ts';
import { Marched } from './marched.ts';
import { sharpen } from './sharpen.ts';
import { simplify } from './simplify.ts';

/** How many voxels a colour's full range counts as while simplifying: within 0.1 voxel, a colour stays within 16 of 255. */
const COLOUR_WEIGHT = 1.6;

/** See `MeshingKernels.remesh`. */
export function remesh(
  pool: Pool,
  voxels: Voxels,
  isolevel: Isolevel,
  remeshing: Remeshing,
  task: Task,
): ReturnType<MeshingKernels['remesh']> {
  const { heap } = pool;
  return withArena(heap, async (arena) => {
    const { edited, bevels } = await withArena(heap, async (passing) => {
      const marched = await Marched.of(pool, passing, voxels, isolevel, task.part(0, 0.05, 'mesh'));
      const crisp = remeshing.crisp && marched.triangleCount > 0;
      const found = crisp
        ? await findBevels(marched, remeshing.faces, arena, task.part(0.05, 0.2, 'crisp'))
        : undefined;
      if (!found) await marched.beginCrossings(0, task.part(0.05, 0.2, 'mesh'));
      return { edited: await EditedMesh.of(arena, marched, found, task.part(0.2, 0.25, 'mesh')), bevels: found };
    });
    if (edited.vertexCount === 0) return { positions: new Float64Array(0), triangles: new Uint32Array(0) };
    const leftovers = bevels?.count ? await sharpen(edited, bevels, task.part(0.25, 0.35, 'crisp')) : undefined;
    const colours = await remeshing.coloursAt?.(await edited.positions(task.part(0.35, 0.35)), task.part(0.35, 0.4));
    const weights = colours ? weighed(arena, colours, edited.voxel) : 0;
    const count = await simplify(edited, remeshing, weights, leftovers, task.part(0.4, 1, 'simplify'));
    const { kept, ...mesh } = await edited.finish(count, task.part(1, 1));
    return { ...mesh, colours: colours && gather(colours, kept, 3) };
  });
}

/** Four for each vertex, in the heap. The square root of a linear colour is near enough to how bright it looks. */
function weighed(arena: Arena, colours: Float32Array, voxel: number): number {
  const length = (4 * colours.length) / 3;
  const address = arena.zeros(4 * length);
  const padded = arena.heap.f32(address, length);
  for (let from = 0, to = 0; from < colours.length; to++) {
    for (let n = 0; n < 3; n++) padded[to++] = COLOUR_WEIGHT * voxel * Math.sqrt(Math.max(colours[from++], 0) || 0);
  }
  return address;
}
