import { BRICK, type Voxels } from '../../compute/cells.ts';
import type { MoveRequest, TakeCell } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { CHUNK_CELLS, inBatches } from './batches.ts';
import { recordOf, upload } from './stored.ts';

const SCRATCH_BYTES = 128;

/** See `VoxelKernels.move`. */
export async function moveVolume(
  pool: Pool,
  source: Voxels,
  request: MoveRequest,
  take: TakeCell,
  task: Task,
): Promise<void> {
  const kernels = await pool.kernels('voxels');
  const { shift, outside: limit } = request;
  const [left, front, bottom] = request.first;
  const [cellsX, cellsY, cellsZ] = request.size.map((side) => Math.ceil(side / BRICK));
  return withArena(pool.heap, (arena) => {
    const volume = recordOf(arena, upload(arena, source, source.outside), 'exact');
    const scratch = arena.allocate(pool.threads * SCRATCH_BYTES);
    const shared = {
      volume,
      left,
      front,
      bottom,
      cellsX,
      cellsY,
      cellsZ,
      known: source.outside,
      shift,
      limit,
      scratch,
    };
    return inBatches(
      arena,
      pool.threads,
      Math.ceil((cellsX * cellsY * cellsZ) / CHUNK_CELLS),
      (count, batch, part) => kernels.run('moveCells', count, { ...shared, ...batch }, part),
      take,
      task,
    );
  });
}
