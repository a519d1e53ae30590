// See assembly/packing/leaves.ts.
import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Voxels } from '../../compute/cells.ts';
import type { PackedLeaves, Packing } from '../../compute/packing-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Pool } from '../pool.ts';

const CHUNK = 64;
const MASK_BYTES = 64;
const BRICK_BYTES = 4 * BRICK_VOXELS;
const SCRATCH_BYTES = 20_480;
const RECORD = 11;
const ROOM = 8;

/** For each choice among four lanes, the swizzle that moves them to the front. */
const PICKS = Uint8Array.from({ length: 256 }, (_, n) => {
  const lanes = [0, 1, 2, 3].filter((lane) => (n >> 4) & (1 << lane));
  return 4 * (lanes[(n >> 2) & 3] ?? 0) + (n & 3);
});

export async function packBricks(
  pool: Pool,
  voxels: Voxels,
  corners: readonly number[],
  phase: Vec3,
  signed: boolean,
  packing: Packing,
  task: Task,
): Promise<PackedLeaves> {
  const kernels = await pool.kernels('packing');
  return withArena(pool.heap, async (arena) => {
    const skip = perAxis((axis) => phase[axis] & 7 || BRICK);
    const records = stageBricks(arena, voxels, corners, skip);
    const room = makeRoom(pool, arena, corners.length / 3, 1, packing);
    const [skipX, skipY, skipZ] = skip;
    const values = {
      records,
      skipX,
      skipY,
      skipZ,
      background: voxels.outside,
      signed: Number(signed),
      picks: arena.copy(PICKS),
    };
    await kernels.run('packBricks', Math.ceil(room.count / CHUNK), { ...room, ...values }, task);
    return collect(arena, room);
  });
}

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
    const room = makeRoom(pool, arena, flags.length / BRICK_VOXELS, width, packing);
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

/** Copies the bricks that the blocks overlap into the heap, and returns the address of the blocks' records. */
function stageBricks(arena: Arena, voxels: Voxels, corners: readonly number[], skip: Vec3): number {
  const { heap } = arena;
  const records = new Int32Array((RECORD * corners.length) / 3).fill(OUTSIDE_TILE);
  const used = findPieces(voxels, corners, skip, records);
  // The two tiles come first as bricks, so that a slot's number less that of the inside tile is its place.
  const bricks = arena.allocate(BRICK_BYTES * (used.length + 2));
  const staged = heap.f32(bricks, BRICK_VOXELS * (used.length + 2));
  staged.fill(voxels.inside, 0, BRICK_VOXELS).fill(voxels.outside, BRICK_VOXELS, 2 * BRICK_VOXELS);
  const places = new Map<number, number>([
    [INSIDE_TILE, 0],
    [OUTSIDE_TILE, 1],
  ]);
  for (let from = 0, to = 0; from < used.length; from = to) {
    // Neighbours along z tend to be stored together, and one long copy is quicker than many short ones.
    do places.set(used[to], 2 + to);
    while (++to < used.length && used[to] === used[to - 1] + 1);
    const run = voxels.values.subarray(used[from] * BRICK_VOXELS, (used[to - 1] + 1) * BRICK_VOXELS);
    staged.set(run, (2 + from) * BRICK_VOXELS);
  }
  for (let at = 0; at < records.length; at += RECORD)
    for (let piece = at; piece < at + ROOM; piece++)
      records[piece] = bricks + BRICK_BYTES * places.get(records[piece])!;
  return arena.copy(records);
}

/** Fills in the records with slots in place of addresses, and returns the bricks among those in rising order. */
function findPieces({ grid, slots }: Voxels, corners: readonly number[], skip: Vec3, records: Int32Array): Int32Array {
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  // Along an axis on which blocks and bricks line up, only the second brick is read.
  const aligned = (skip[0] === BRICK ? 4 : 0) | (skip[1] === BRICK ? 2 : 0) | (skip[2] === BRICK ? 1 : 0);
  const used = new Set<number>();
  for (let from = 0, at = 0; from < corners.length; from += 3, at += RECORD) {
    for (let piece = aligned; piece < ROOM; piece = (piece + 1) | aligned) {
      const x = ((corners[from] - skip[0]) >> 3) + (piece >> 2);
      const y = ((corners[from + 1] - skip[1]) >> 3) + ((piece >> 1) & 1);
      const z = ((corners[from + 2] - skip[2]) >> 3) + (piece & 1);
      if ((x | y | z) < 0 || x >= cellsX || y >= cellsY || z >= cellsZ) continue;
      const slot = (records[at + piece] = slots[(x * cellsY + y) * cellsZ + z]);
      if (slot >= 0) used.add(slot);
    }
    for (let axis = 0; axis < 3; axis++) records[at + ROOM + axis] = grid.size[axis] - corners[from + axis];
  }
  return Int32Array.from(used).toSorted();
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
function makeRoom({ threads }: Pool, arena: Arena, count: number, width: number, { half, compress }: Packing): Room {
  const chunks = Math.ceil(count / CHUNK);
  // Two masks, a code and a length; and while a frame is tried, its header and LZ4's growth of noise.
  const regionBytes = CHUNK * (width * BRICK_BYTES + 2 * MASK_BYTES + 16) + 256;
  return {
    chunkSize: CHUNK,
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

let stopover = new Uint8Array(0);

function collect({ heap }: Arena, room: Room): PackedLeaves {
  const { count, regions, regionBytes } = room;
  const lengths = heap.i32(room.lengths, Math.ceil(count / CHUNK));
  const buffers = new Uint8Array(lengths.reduce((sum, length) => sum + length, 0));
  // V8 copies out of shared memory a byte at a time unless both ends are aligned, so each region stops over.
  if (stopover.length < regionBytes) stopover = new Uint8Array(regionBytes);
  for (let chunk = 0, at = 0; chunk < lengths.length; at += lengths[chunk++]) {
    stopover.set(heap.u8(regions + chunk * regionBytes, lengths[chunk]));
    buffers.set(stopover.subarray(0, lengths[chunk]), at);
  }
  const summaries = heap.i32(room.summaries, 2 * count).slice();
  const masks = heap.u8(room.masks, MASK_BYTES * count).slice();
  let leaves = 0;
  for (let block = 0; block < count; block++)
    if (summaries[2 * block] >= 0)
      masks.copyWithin(MASK_BYTES * leaves++, MASK_BYTES * block, MASK_BYTES * (block + 1));
  return { summaries, masks: masks.subarray(0, MASK_BYTES * leaves), buffers };
}
