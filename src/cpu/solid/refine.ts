// See assembly/solid/flood.ts and mouths.ts.
import { BRICK, cellCounts } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { MASK_BYTES } from '../../compute/sides.ts';
import type { CapLevels, GridSides, KindedMesh, Refined } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { collectRecords } from '../mesh/records.ts';
import { inSteps } from '../in-steps.ts';
import { placedMargins } from './cap-margins.ts';
import { cubesAround } from './lattice-set.ts';
import { chunksOf, filledStore, placeExactly, placeGrid, storeOfSides, type Workshop } from './store.ts';

const RECORD_BYTES = 512;
/** Passes over one colour of cells each. The last two leave nothing undecided. */
const PASSES = 5;

export async function refine(
  shop: Workshop,
  mesh: KindedMesh,
  coarse: GridSides,
  grid: Grid,
  levels: CapLevels,
  task: Task,
): Promise<Refined> {
  const { kernels, arena, threads } = shop;
  const { heap } = arena;
  const cells = cellCounts(grid);
  const factor = Math.round(coarse.grid.voxelSize / grid.voxelSize);
  const [firstX, firstY, firstZ] = perAxis((axis) => grid.min[axis] / factor - coarse.grid.min[axis]);
  const nodes = { parent: storeOfSides(arena, coarse.sides).address, factor, firstX, firstY, firstZ };
  const placed = await placeExactly(shop, mesh, grid, task);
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
  if (factor > 1 && mouths.length > 0) {
    // Where the solid and the air met in the open, the winding number knows better than the flood.
    const cubes = await cubesAround(shop, mouths, factor, grid.size, task);
    const count = cubes.size() * factor ** 3;
    const values = {
      cubes: cubes.members,
      side: factor,
      grid: placeGrid(arena, grid),
      points: arena.allocate(12 * count),
    };
    // A voxel on the side of a cube must not be taken for the cube before.
    await inSteps(cubes.size(), task, (range) => kernels.call('placeVoxels', { ...values, ...range, nudge: 1e-3 }));
    const margins = await placedMargins(shop, levels, values.points, count, task.part(0.9, 0.9));
    await inSteps(cubes.size(), task, (range) => kernels.call('settleCubes', { ...values, ...range, margins, marks }));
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
