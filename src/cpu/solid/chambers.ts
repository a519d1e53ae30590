// See assembly/solid/marks.ts, winding.ts and chambers.ts.
import { cellCounts } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { MASK_BYTES, type Sides } from '../../compute/sides.ts';
import { TALLY, type ChamberOptions, type Chambers, type KindedMesh } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { placeExactly, storeOver, type Workshop } from './store.ts';

/** The winding number is summed at every this many nodes, and between them only where it must be. */
const WIDE_STRIDE = 8;
/** Up to this many nodes a side it is summed twice as densely, or blending across a hole would bend its cap. */
const SMALL_SIDE = 72;

export async function findChambers(
  { kernels, arena }: Workshop,
  mesh: KindedMesh,
  grid: Grid,
  options: ChamberOptions,
  task: Task,
): Promise<Chambers> {
  const { heap } = arena;
  const [sizeX, sizeY, sizeZ] = grid.size;
  const total = sizeX * sizeY * sizeZ;
  const lattice = {
    sizeX,
    sizeY,
    sizeZ,
    marks: arena.zeros(3 * total),
    windings: arena.allocate(4 * total),
    levels: arena.allocate(total),
    labels: arena.allocate(4 * total + 64),
  };
  // V8 optimizes a function between its calls, so long loops go in steps.
  const placed = placeExactly(arena, mesh, grid);
  for (let first = 0, count = 512; first < placed.count; first = count, count *= 2)
    await kernels.run(
      'markNodes',
      3,
      { ...placed, ...lattice, first, count: Math.min(count, placed.count) },
      task.part(0, 0),
    );
  const overPlanes = (work: (x: number, before: number) => number, first = 0, step = 1): number => {
    let count = 0;
    for (let x = first; x < sizeX; x += step) count = work(x, count);
    return count;
  };

  const windings = heap.f32(lattice.windings, total);
  async function sumAt(nodes: Int32Array, part: Task): Promise<void> {
    if (nodes.length === 0) return;
    const { origin, voxelSize } = grid;
    const points = new Float32Array(3 * nodes.length);
    for (let n = 0; n < nodes.length; n++) {
      const row = Math.floor(nodes[n] / sizeZ);
      points[3 * n] = origin[0] + Math.floor(row / sizeY) * voxelSize;
      points[3 * n + 1] = origin[1] + (row % sizeY) * voxelSize;
      points[3 * n + 2] = origin[2] + (nodes[n] % sizeZ) * voxelSize;
    }
    const sums = await options.winding(points, part);
    for (let n = 0; n < nodes.length; n++) windings[nodes[n]] = sums[n];
  }
  const stride = Math.max(...grid.size) > SMALL_SIDE ? WIDE_STRIDE : WIDE_STRIDE / 2;
  const first: number[] = [];
  for (let x = 0; x < sizeX; x += stride)
    for (let y = 0; y < sizeY; y += stride)
      for (let z = 0; z < sizeZ; z += stride) first.push((x * sizeY + y) * sizeZ + z);
  await sumAt(Int32Array.from(first), task.part(0.1, 0.2));
  // The labels' room serves until there are any.
  const doubtful = lattice.labels;
  for (let half = stride / 2, step = 0; half >= 1; half /= 2) {
    for (let axis = 0; axis < 3; axis++, step++) {
      const count = overPlanes(
        (x, before) => kernels.call('interpolateWinding', { ...lattice, axis, half, doubtful, x, before }),
        axis === 0 ? half : 0,
        axis === 0 ? 2 * half : half,
      );
      await sumAt(heap.i32(doubtful, count), task.part(0.2 + step / 13, 0.2 + (step + 1) / 13));
    }
  }

  const marks = heap.u8(lattice.marks, 3 * total).slice();
  kernels.call('levelNodes', { ...lattice, count: total });
  options.relevel?.(new Int8Array(heap.memory.buffer, lattice.levels, total), marks);
  const parents = arena.allocate(4 * total);
  const runs = overPlanes((x, before) => kernels.call('joinRuns', { ...lattice, parents, x, before }));
  const count = kernels.call('numberChambers', { ...lattice, total, runs, parents });
  const tallies = arena.zeros(4 * TALLY * count);
  const contacts = arena.allocate(24 * total);
  const found = overPlanes((x, before) => kernels.call('tallyChambers', { ...lattice, tallies, contacts, x, before }));
  return {
    grid,
    marks,
    windings: windings.slice(),
    labels: heap.i32(lattice.labels, total).slice(),
    tallies: heap.i32(tallies, TALLY * count).slice(),
    contacts: heap.i32(contacts, 2 * found).slice(),
  };
}

export async function sidesOf(
  { kernels, arena }: Workshop,
  { grid, labels }: Chambers,
  solid: Uint8Array,
  task: Task,
): Promise<Sides> {
  const cells = cellCounts(grid);
  const total = cells[0] * cells[1] * cells[2];
  const store = storeOver(arena, cells, arena.allocate(4 * total), arena.allocate(MASK_BYTES * total), MASK_BYTES);
  const [sizeX, sizeY, sizeZ] = grid.size;
  await kernels.run(
    'packSides',
    cells[0],
    { sizeX, sizeY, sizeZ, labels: arena.copy(labels), solid: arena.copy(solid), sides: store.address },
    task,
  );
  return { cells, slots: store.slots.slice(), masks: arena.heap.u8(store.records, MASK_BYTES * total).slice() };
}
