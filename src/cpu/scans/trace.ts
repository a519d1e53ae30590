// See assembly/scans/field.ts and net.ts.
import type { SplatField } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';

export async function trace(
  pool: Pool,
  field: SplatField,
  task: Task,
): Promise<{ positions: Float32Array; triangles: Uint32Array }> {
  const { heap } = pool;
  const kernels = await pool.kernels('scans');
  const bricks = field.corners.length / 3;
  return withArena(heap, async (arena) => {
    const stored = {
      corners: arena.copy(field.corners),
      table: arena.copy(field.table),
      bricksY: field.size[1],
      bricksZ: field.size[2],
      values: arena.allocate(2048 * bricks),
      scratches: arena.allocate(6144 * pool.threads),
      marks: arena.allocate(512 * bricks),
    };
    const sources = {
      windings: field.windings ? arena.copy(field.windings) : 0,
      particles: Number(!field.windings),
      starts: arena.copy(field.starts),
      items: arena.copy(field.items),
      splats: arena.copy(field.splats),
      blur: field.blur,
      box: arena.copy(field.box),
    };
    await kernels.run('fillField', bricks, { ...stored, ...sources }, task.part(0, 0.7));

    const firsts = arena.zeros(8 * (bricks + 1));
    await kernels.run('countNet', bricks, { ...stored, counts: firsts + 8 }, task.part(0.7, 0.8));
    const sums = heap.u32(firsts, 2 * (bricks + 1));
    for (let at = 2; at < sums.length; at++) sums[at] += sums[at - 2];
    const [vertexCount, quadCount] = sums.subarray(-2);
    const [vertices, triangles] = [arena.allocate(12 * vertexCount), arena.allocate(24 * quadCount)];
    await kernels.run('placeNet', bricks, { ...stored, firsts, vertices }, task.part(0.8, 0.9));
    await kernels.run('joinNet', bricks, { ...stored, firsts, triangles }, task.part(0.9, 1));
    return {
      positions: heap.f32(vertices, 3 * vertexCount).slice(),
      triangles: heap.u32(triangles, 6 * quadCount).slice(),
    };
  });
}
