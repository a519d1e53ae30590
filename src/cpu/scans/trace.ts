// See assembly/scans/field.ts and net.ts.
import type { SplatField } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';

/** A brick's float32 values, and the eight bytes of marks for each of its 64 rows. */
const [VALUE_BYTES, MARK_BYTES] = [2048, 512];
/** For each thread: the three sums of field.ts, which also hold the block of net.ts. */
const SCRATCH_BYTES = 3 * VALUE_BYTES;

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
      values: arena.allocate(VALUE_BYTES * bricks),
      scratches: arena.allocate(SCRATCH_BYTES * pool.threads),
      marks: arena.allocate(MARK_BYTES * bricks),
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
