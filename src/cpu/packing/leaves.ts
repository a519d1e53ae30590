// See assembly/packing/leaves.ts.
import { BRICK_VOXELS } from '../../compute/cells.ts';
import type { PackedLeaves, Packing } from '../../compute/packing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena, type Heap } from '../heap.ts';
import type { Pool } from '../pool.ts';

const CHUNK = 64;
const MASK_BYTES = 64;
const BRICK_BYTES = 4 * BRICK_VOXELS;
const SCRATCH_BYTES = 20_480;

export async function packBlocks(
  pool: Pool,
  words: Float32Array | Int32Array,
  flags: Uint8Array,
  flag: number,
  packing: Packing,
  task: Task,
): Promise<PackedLeaves> {
  const kernels = await pool.kernels('packing');
  return withArena(pool.heap, async (arena) => {
    const width = words.length / flags.length || 1;
    const room = makeRoom(pool, arena, flags.length / BRICK_VOXELS, CHUNK, width, packing);
    const blocks = pool.heap.holds(words) ? words.byteOffset : arena.copy(words);
    const values = { blocks, width, flags: arena.copy(flags), flag };
    await kernels.run('packBlocks', Math.ceil(room.count / CHUNK), { ...room, ...values }, task);
    return collect(arena, room);
  });
}

export async function packValues(pool: Pool, words: Int32Array, { half, compress }: Packing): Promise<Uint8Array> {
  const kernels = await pool.kernels('packing');
  return withArena(pool.heap, async (arena) => {
    const output = arena.allocate(2 * words.byteLength + 128);
    const length = kernels.call('encodeValues', {
      values: arena.copy(words),
      count: words.length,
      half: Number(half),
      compress: Number(compress),
      output,
      scratch: arena.allocate(words.byteLength + SCRATCH_BYTES),
    });
    return pool.heap.u8(output, length).slice();
  });
}

type Room = Record<
  | 'chunkSize'
  | 'count'
  | 'half'
  | 'compress'
  | 'masks'
  | 'summaries'
  | 'regions'
  | 'regionBytes'
  | 'lengths'
  | 'scratches',
  number
>;

/** The arguments that both kernels take. */
export function makeRoom(
  { threads }: Pool,
  arena: Arena,
  count: number,
  chunkSize: number,
  width: number,
  { half, compress }: Packing,
): Room {
  const chunks = Math.ceil(count / chunkSize);
  // Two masks, a code and a length; and while a frame is tried, its header and LZ4's growth of noise.
  const regionBytes = chunkSize * (width * BRICK_BYTES + 2 * MASK_BYTES + 16) + 256;
  return {
    chunkSize,
    count,
    half: Number(half),
    compress: Number(compress),
    masks: arena.allocate(MASK_BYTES * count),
    summaries: arena.allocate(8 * count),
    regions: arena.allocate(regionBytes * chunks),
    regionBytes,
    lengths: arena.allocate(4 * chunks),
    scratches: arena.allocate(SCRATCH_BYTES * threads),
  };
}

/** Views of the buffers that each chunk packed. */
export function regionsOf(heap: Heap, { lengths, count, chunkSize, regions, regionBytes }: Room): Uint8Array[] {
  return Array.from(heap.i32(lengths, Math.ceil(count / chunkSize)), (length, chunk) =>
    heap.u8(regions + chunk * regionBytes, length),
  ).filter(({ length }) => length > 0);
}

function collect({ heap }: Arena, room: Room): PackedLeaves {
  const { count } = room;
  const buffers = regionsOf(heap, room).map((region) => region.slice());
  const summaries = heap.i32(room.summaries, 2 * count).slice();
  const masks = heap.u8(room.masks, MASK_BYTES * count).slice();
  let leaves = 0;
  for (let block = 0; block < count; block++)
    if (summaries[2 * block] >= 0)
      masks.copyWithin(MASK_BYTES * leaves++, MASK_BYTES * block, MASK_BYTES * (block + 1));
  return { summaries, masks: masks.subarray(0, MASK_BYTES * leaves), buffers };
}
