// See `packNode` in assembly/packing/leaves.ts, and assembly/packing/node.ts.
import { BRICK, BRICK_VOXELS, cellCounts, OUTSIDE_TILE, type Voxels } from '../../compute/cells.ts';
import type { PackedNode, Packing } from '../../compute/packing-kernels.ts';
import { MASK_BYTES } from '../../compute/sides.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { Arena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { makeRoom, regionsOf } from './leaves.ts';

const BLOCKS = 16;
const CELLS = BLOCKS + 1;
const OUTLINE_BYTES = 1076;

/** For each choice among four lanes, the swizzle that moves them to the front. */
const PICKS = Uint8Array.from({ length: 256 }, (_, n) => {
  const lanes = [0, 1, 2, 3].filter((lane) => (n >> 4) & (1 << lane));
  return 4 * (lanes[(n >> 2) & 3] ?? 0) + (n & 3);
});

export async function packNode(
  pool: Pool,
  voxels: Voxels,
  corner: Vec3,
  signed: boolean,
  packing: Packing,
  task: Task,
): Promise<PackedNode | undefined> {
  const { heap } = pool;
  const skip = perAxis((axis) => corner[axis] & 7 || BRICK);
  const table = tableOf(voxels, corner, skip);
  if (!table) return undefined;
  const kernels = await pool.kernels('packing');
  const arena = new Arena(heap);
  try {
    const bricks = heap.holds(voxels.values) ? voxels.values.byteOffset : stageBricks(arena, voxels.values, table);
    const tiles = arena.copy(new Float32Array(2 * BRICK_VOXELS).fill(voxels.inside).fill(voxels.outside, BRICK_VOXELS));
    const room = makeRoom(pool, arena, BLOCKS ** 3, BLOCKS ** 2, 1, packing);
    const [skipX, skipY, skipZ] = skip;
    const [endX, endY, endZ] = perAxis((axis) => voxels.grid.size[axis] - corner[axis]);
    const source = { table: arena.copy(table), bricks, tiles, background: voxels.outside, signed: Number(signed) };
    const place = { skipX, skipY, skipZ, endX, endY, endZ };
    await kernels.run('packNode', BLOCKS, { ...room, ...source, ...place, picks: arena.copy(PICKS) }, task);
    const outline = arena.zeros(OUTLINE_BYTES);
    const leaves = kernels.call('outlineNode', { ...room, activeTiles: Number(!signed), outline });
    return {
      leaves: heap.i32(outline, 128),
      tiles: heap.i32(outline + 512, 128),
      activeVoxels: heap.i32(outline + 1024, 1)[0],
      planes: heap.u8(outline + 1028, 3 * BLOCKS),
      masks: heap.u8(room.masks, MASK_BYTES * leaves),
      buffers: regionsOf(heap, room),
      release: () => arena.free(),
    };
  } catch (error) {
    arena.free();
    throw error;
  }
}

/** The slots of the cells under a node, or nothing if all are outside. */
function tableOf({ grid, slots }: Voxels, corner: Vec3, skip: Vec3): Int32Array | undefined {
  const cells = cellCounts(grid);
  const first = perAxis((axis) => (corner[axis] - skip[axis]) >> 3);
  // Along an axis on which blocks and bricks line up, the first cell is never read.
  const [lowX, lowY, lowZ] = perAxis((axis) => Math.max(first[axis] + (skip[axis] >> 3), 0));
  const [highX, highY, highZ] = perAxis((axis) => Math.min(first[axis] + CELLS, cells[axis]));
  const table = new Int32Array(CELLS ** 3).fill(OUTSIDE_TILE);
  let all = OUTSIDE_TILE;
  for (let x = lowX; x < highX; x++) {
    for (let y = lowY; y < highY; y++) {
      const from = (x * cells[1] + y) * cells[2];
      const to = ((x - first[0]) * CELLS + y - first[1]) * CELLS - first[2];
      for (let z = lowZ; z < highZ; z++) all &= table[to + z] = slots[from + z];
    }
  }
  return all === OUTSIDE_TILE ? undefined : table;
}

/** Copies the table's bricks into the heap, numbers them anew, and returns their address. */
function stageBricks(arena: Arena, values: Float32Array, table: Int32Array): number {
  const address = arena.allocate(4 * BRICK_VOXELS * table.length);
  const staged = arena.heap.f32(address, BRICK_VOXELS * table.length);
  for (let cell = 0, count = 0; cell < table.length;) {
    const first = table[cell];
    if (first < 0) {
      cell++;
      continue;
    }
    // Neighbours along z tend to be stored together, and one long copy is quicker than many short ones.
    let run = 0;
    while (table[cell] === first + run) table[cell++] = count + run++;
    staged.set(values.subarray(BRICK_VOXELS * first, BRICK_VOXELS * (first + run)), BRICK_VOXELS * count);
    count += run;
  }
  return address;
}
