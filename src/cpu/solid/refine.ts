// See assembly/solid/flood.ts.
import { BRICK, cellCounts, cellIndex, voxelIndex } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { MASK_BYTES } from '../../compute/sides.ts';
import type { GridSides, KindedMesh, Refined, Settle } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { collectRecords } from '../mesh/records.ts';
import { chunksOf, filledStore, placeExactly, storeOfSides, type Workshop } from './store.ts';

const RECORD_BYTES = 512;
const SOLID = 384;
/** Passes over one colour of cells each. The last two leave nothing undecided. */
const PASSES = 5;

export async function refine(
  { kernels, arena, threads }: Workshop,
  mesh: KindedMesh,
  coarse: GridSides,
  grid: Grid,
  settle: Settle | undefined,
  task: Task,
): Promise<Refined> {
  const { heap } = arena;
  const cells = cellCounts(grid);
  const factor = Math.round(coarse.grid.voxelSize / grid.voxelSize);
  const [firstX, firstY, firstZ] = perAxis((axis) => grid.min[axis] / factor - coarse.grid.min[axis]);
  const nodes = { parent: storeOfSides(arena, coarse.sides).address, factor, firstX, firstY, firstZ };
  const placed = placeExactly(arena, mesh, grid);
  const { chunks, chunkSize } = chunksOf(placed.count);
  const store = await filledStore(arena, cells, RECORD_BYTES, async ({ address: marks }) => {
    await kernels.run('markCells', chunks, { ...placed, chunkSize, marks }, task.part(0, 0.4));
    await kernels.run('seedCells', cells[0], { ...nodes, marks }, task.part(0.4, 0.6));
  });
  const marks = store.address;
  const scratches = arena.allocate(256 * threads);
  for (let pass = 0; pass < PASSES; pass++) {
    // Colours belong to the lattice, so that every window goes through its cells in one order.
    const colour = (pass + (grid.min[0] + grid.min[1] + grid.min[2]) / BRICK) & 1;
    const values = { ...nodes, marks, colour, scratches, parent: pass < PASSES - 2 ? 0 : nodes.parent };
    await kernels.run('floodCells', cells[0], values, task.part(0.6, 0.6));
  }

  const findMouths = (): Promise<Int32Array> =>
    collectRecords(
      arena,
      { chunks: cells[0], recordWords: 4 },
      (places, part) => kernels.run('findMouths', cells[0], { ...places, marks }, part),
      task.part(0.9, 0.9),
    );
  let mouths = await findMouths();
  if (settle && mouths.length > 0) {
    const voxels = await settle(mouths);
    const records = heap.u8(store.records, RECORD_BYTES * store.claimed());
    for (let at = 0; at < voxels.length; at += 4) {
      const slot = store.slots[cellIndex(cells, voxels[at] >> 3, voxels[at + 1] >> 3, voxels[at + 2] >> 3)];
      if (slot < 0) continue;
      const voxel = voxelIndex(voxels[at], voxels[at + 1], voxels[at + 2]);
      const byte = slot * RECORD_BYTES + SOLID + (voxel >> 3);
      records[byte] = (records[byte] & ~(1 << (voxel & 7))) | (voxels[at + 3] << (voxel & 7));
    }
    mouths = await findMouths();
  }
  const masks = arena.allocate(MASK_BYTES * (store.claimed() + 1));
  const count = kernels.call('collapseCells', { marks, masks });
  return {
    grid,
    mouths: mouths.slice(),
    sides: { cells, slots: store.slots.slice(), masks: heap.u8(masks, MASK_BYTES * count).slice() },
  };
}
