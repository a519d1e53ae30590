import { BRICK, cellCounts } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { RimmedMesh } from '../../compute/mesh-kernels.ts';
import { rules, type Rule } from '../../compute/rule.ts';
import { MASK_BYTES, type Sides } from '../../compute/sides.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import type { Kernels, Pool } from '../pool.ts';
import { binTriangles, cellsOf, placeMesh, toVoxels } from './placed.ts';
import { placeRim } from './rim.ts';

const COLUMNS_PER_CHUNK = 4;

/** See assembly/mesh/ray-grid.ts. */
export function castGrid(
  kernels: Kernels<'mesh'>,
  { heap, threads }: Pool,
  mesh: RimmedMesh,
  grid: Grid,
  rule: Rule,
  task: Task,
): Promise<Sides> {
  return withArena(heap, async (arena) => {
    const cells = cellCounts(grid);
    const [x, y, z] = cells;
    const total = x * y * z;
    const placed = placeMesh(kernels, arena, mesh, toVoxels(grid));
    const { rim, rimNodes } = placeRim(arena, placed, mesh);
    const { starts, items } = binTriangles(kernels, arena, placed, 1 / BRICK, 0, cells);
    const doubt = arena.zeros(total);
    if (rimNodes > 0) {
      const blocks = Math.ceil(x / 8) * Math.ceil(y / 8) * Math.ceil(z / 8);
      await kernels.run('markDoubt', blocks, { rim, nodes: rimNodes, doubt, ...cellsOf(grid) }, task.part(0, 0.3));
    }
    const scratches = arena.zeros(threads * (4096 + 1024 * z));
    const slots = arena.allocate(4 * total);
    const counter = arena.zeros(4);
    const chunks = Math.ceil((x * y) / COLUMNS_PER_CHUNK);
    const shape = { chunkSize: COLUMNS_PER_CHUNK, ...cellsOf(grid), ...placed, starts, items, rim, rimNodes, doubt };
    const claimed = heap.i32(counter, 1);
    for (let capacity = Math.min(total, 16 * (x * y + y * z + z * x)); ; capacity = Math.min(total, 4 * capacity)) {
      const masks = arena.allocate(MASK_BYTES * capacity);
      claimed[0] = 0;
      const values = {
        ...shape,
        rule: rules.indexOf(rule),
        above: Number(grid.origin[2] - grid.voxelSize > -0.5),
        scratches,
        slots,
        masks,
        counter,
        capacity,
      };
      await kernels.run('castColumns', chunks, values, task.part(0.3, 1));
      if (claimed[0] > capacity) continue;
      return { cells, slots: heap.i32(slots, total).slice(), masks: heap.u8(masks, MASK_BYTES * claimed[0]).slice() };
    }
  });
}
