// See assembly/channels/fill.ts.
import { BRICK_VOXELS } from '../../compute/cells.ts';
import type { FilledBlocks, Filling, Painting, Relief } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { Arena } from '../heap.ts';
import { withProjection } from './projection.ts';
import { withRelief } from './relief.ts';
import type { Workshop } from './workshop.ts';

const STEPS = ['every voxel', 'block corners', 'cubes', 'cube corners', 'inner voxels', 'eights', 'finish'] as const;
type Step = (typeof STEPS)[number];

/** Blocks in a batch: enough to keep the threads busy, and few enough to stay in the processor's cache. */
const BATCH = 512;
/** Blocks in a chunk of one step, and in a chunk that takes all steps in turn. */
const CHUNK = 32;
const PAINTED_CHUNK = 8;
/** As in assembly/channels/block.ts. */
const STATE_BYTES = 1088;

function stepsOf({ sparse, words }: Filling): readonly Step[] {
  if (!sparse) return ['every voxel', 'finish'];
  // Ids have all corners of their cubes looked up at once, and all voxels where those differ.
  return words === 'ids' ? ['block corners', 'cubes', 'inner voxels', 'finish'] : STEPS.slice(1);
}

/** The kernels' arguments for a batch of blocks. */
type Batch = Record<'count' | 'filling' | 'corners' | 'states' | 'lattice' | 'points' | 'found', number>;

async function sampleBatch({ kernels, pool }: Workshop, batch: Batch, filling: Filling, task: Task): Promise<void> {
  for (const step of stepsOf(filling)) {
    const values = { ...batch, chunkSize: CHUNK, step: STEPS.indexOf(step) };
    await kernels.run('fillStep', Math.ceil(batch.count / CHUNK), values, task);
    const queued = kernels.call('listPoints', batch);
    if (queued === 0) continue;
    const found = await filling.sample(pool.heap.f64(batch.points, 3 * queued));
    pool.heap.f32(batch.found, filling.width * queued).set(found);
  }
}

function paintBatch(shop: Workshop, batch: Batch, painting: Painting, sparse: boolean, task: Task): Promise<void> {
  const values = { ...batch, chunkSize: PAINTED_CHUNK, sparse: Number(sparse) };
  const chunks = Math.ceil(batch.count / PAINTED_CHUNK);
  return withProjection(shop, painting, task, (withRecord) =>
    withRecord((projecting) => shop.kernels.run('paintBlocks', chunks, { ...values, projecting }, task)),
  );
}

export async function* fill(
  shop: Workshop,
  relief: Relief,
  corners: ArrayLike<number>,
  filling: Filling,
  task: Task,
): AsyncGenerator<FilledBlocks> {
  const { heap } = shop.pool;
  const { width, wanted, words } = filling;
  const all = Int32Array.from(corners);
  const blocks = Math.min(all.length / 3, BATCH);
  const voxels = blocks * BRICK_VOXELS;
  const arena = new Arena(heap);
  try {
    const room = {
      allFlags: arena.allocate(voxels),
      allValues: arena.allocate(4 * width * voxels),
      words: arena.allocate(words ? 4 * voxels : 0),
      even: arena.allocate(blocks),
    };
    const tables = words === 'colours' ? shop.tables : 0;
    const record = [
      wanted,
      Number(words === 'ids'),
      width,
      room.allFlags,
      room.allValues,
      room.words,
      room.even,
      tables,
    ];
    const queued = filling.painting ? shop.pool.threads * PAINTED_CHUNK * BRICK_VOXELS : voxels;
    const batch = {
      filling: arena.allocate(4 * (record.length + 1)),
      corners: arena.allocate(12 * blocks),
      states: arena.allocate(STATE_BYTES * blocks),
      lattice: arena.copy(Float64Array.of(...relief.grid.origin, relief.grid.voxelSize)),
      points: arena.allocate(24 * queued),
      found: arena.allocate(4 * width * queued),
    };
    for (let first = 0; first < all.length; first += 3 * BATCH) {
      const own = all.subarray(first, first + 3 * BATCH);
      const count = own.length / 3;
      heap.i32(batch.corners, own.length).set(own);
      await withRelief(shop, relief, task, (heights) => {
        heap.u32(batch.filling, record.length + 1).set([...record, heights]);
        const { painting, sparse } = filling;
        return painting
          ? paintBatch(shop, { ...batch, count }, painting, sparse, task)
          : sampleBatch(shop, { ...batch, count }, filling, task);
      });
      yield {
        corners: own,
        values: heap.f32(room.allValues, width * count * BRICK_VOXELS),
        words: heap.i32(room.words, words ? count * BRICK_VOXELS : 0),
        flags: heap.u8(room.allFlags, count * BRICK_VOXELS),
        even: heap.u8(room.even, count),
      };
    }
  } finally {
    arena.free();
  }
}
