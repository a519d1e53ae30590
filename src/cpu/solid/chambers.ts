// See assembly/solid/marks.ts, winding.ts, chambers.ts and cap-cubes.ts.
import { cellCounts } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { MASK_BYTES } from '../../compute/sides.ts';
import {
  TALLY,
  type ChamberOptions,
  type Chambers,
  type Decided,
  type KindedMesh,
} from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena } from '../heap.ts';
import { collectRecords } from '../mesh/records.ts';
import { inSteps } from '../in-steps.ts';
import { CLEAR_WORDS, rampAcrossLids } from './lid-cubes.ts';
import { placeExactly, placeGrid, storeOver, type Workshop } from './store.ts';

/** The winding number is summed at every this many nodes, and between them only where it must be. */
const WIDE_STRIDE = 8;
/** Up to this many nodes a side it is summed twice as densely, or blending across a hole would bend its cap. */
const SMALL_SIDE = 72;

/** The size of the lattice, and the addresses of what its nodes have. */
type Lattice = Record<'sizeX' | 'sizeY' | 'sizeZ' | 'total' | 'marks' | 'windings' | 'levels' | 'labels', number>;

export async function decideChambers(
  shop: Workshop,
  mesh: KindedMesh,
  grid: Grid,
  options: ChamberOptions,
  task: Task,
): Promise<Decided> {
  const { kernels, arena } = shop;
  const { heap } = arena;
  const [sizeX, sizeY, sizeZ] = grid.size;
  const total = sizeX * sizeY * sizeZ;
  const lattice = {
    sizeX,
    sizeY,
    sizeZ,
    total,
    marks: arena.zeros(3 * total),
    windings: arena.allocate(4 * total),
    levels: arena.allocate(total),
    labels: arena.allocate(4 * total + 64),
  };
  await withArena(heap, async (brief) => {
    const steps = await markEdges({ ...shop, arena: brief }, mesh, grid, lattice, task.part(0, 0));
    await findWindings(shop, { ...lattice, steps }, grid, options, task.part(0.1, 0.85));
  });
  const corners = [...options.bounds.min, ...options.bounds.max];
  const box = arena.copy(Float32Array.from(corners, (place, at) => (place - grid.origin[at % 3]) / grid.voxelSize));
  await kernels.run('clipWindings', sizeX, { ...lattice, box }, task.part(0.85, 0.85));
  await kernels.run('levelNodes', Math.ceil(total / 65_536), lattice, task.part(0.85, 0.85));
  options.relevel?.(heap.i8(lattice.levels, total), heap.u8(lattice.marks, 3 * total));
  const chambers = await findChambers(shop, lattice, grid, task.part(0.85, 0.95));
  const solid = await options.decide(chambers);

  const cells = cellCounts(grid);
  const cellCount = cells[0] * cells[1] * cells[2];
  const store = storeOver(
    arena,
    cells,
    arena.allocate(4 * cellCount),
    arena.allocate(MASK_BYTES * cellCount),
    MASK_BYTES,
  );
  const values = { ...lattice, solid: arena.copy(solid), sides: store.address };
  await kernels.run('packSides', cells[0], values, task.part(0.95, 0.95));
  const capCubes = async (crossed: number, recordWords: number): Promise<Int32Array> => {
    const chunks = cells[0] - 1;
    const run = (places: Record<'ranges' | 'output', number>, part: Task): Promise<void> =>
      kernels.run('findCapCubes', chunks, { ...values, ...places, crossed }, part);
    return (await collectRecords(arena, { chunks, recordWords }, run, task.part(1, 1))).slice();
  };
  const clear = await capCubes(0, CLEAR_WORDS);
  await rampAcrossLids(clear, grid, options.toLids, task.part(1, 1));
  return {
    ...chambers,
    solid,
    sides: { cells, slots: store.slots.slice(), masks: heap.u8(store.records, MASK_BYTES * cellCount).slice() },
    clear,
    crossed: await capCubes(1, 2),
  };
}

/** Returns the address of the winding number's steps across the edges, or 0 if the marks hold them all. */
async function markEdges(shop: Workshop, mesh: KindedMesh, grid: Grid, lattice: Lattice, task: Task): Promise<number> {
  const { kernels, arena } = shop;
  const placed = await placeExactly(shop, mesh, grid, task);
  const values = { ...placed, ...lattice, carries: arena.zeros(3 * lattice.total), anyCarries: arena.zeros(4) };
  await inSteps(placed.count, task, (range) => kernels.run('markNodes', 3, { ...values, ...range }, task));
  if (!arena.heap.i32(values.anyCarries, 1)[0]) return 0;
  kernels.call('addSteps', values);
  return values.carries;
}

async function findWindings(
  { kernels, arena: { heap } }: Workshop,
  lattice: Lattice & { steps: number },
  grid: Grid,
  { winding }: ChamberOptions,
  task: Task,
): Promise<void> {
  const { sizeX, sizeY, sizeZ } = lattice;
  // The labels' room serves until there are any.
  const values = { ...lattice, doubtful: lattice.labels };
  const sumAt = (count: number, part: Task): Promise<void> =>
    withArena(heap, async (arena) => {
      if (count === 0) return;
      const points = arena.allocate(12 * count);
      kernels.call('placeNodes', { ...values, count, grid: placeGrid(arena, grid), points });
      const sums = arena.copy(await winding(heap.f32(points, 3 * count).slice(), part));
      kernels.call('storeSums', { ...values, count, sums });
    });
  const stride = Math.max(...grid.size) > SMALL_SIDE ? WIDE_STRIDE : WIDE_STRIDE / 2;
  const nodes = heap.i32(values.doubtful, lattice.total);
  let count = 0;
  for (let x = 0; x < sizeX; x += stride)
    for (let y = 0; y < sizeY; y += stride)
      for (let z = 0; z < sizeZ; z += stride) nodes[count++] = (x * sizeY + y) * sizeZ + z;
  await sumAt(count, task.part(0, 0.1));
  for (let half = stride / 2, step = 1; half >= 1; half /= 2) {
    for (let axis = 0; axis < 3; axis++, step++) {
      const planes = axis === 0 ? (sizeX - 1) / (2 * half) : (sizeX - 1) / half + 1;
      await kernels.run('interpolateWinding', planes, { ...values, axis, half }, task.part(step / 10, step / 10));
      await sumAt(kernels.call('joinDoubtful', { ...values, planes }), task.part(step / 10, (step + 1) / 10));
    }
  }
}

function findChambers(
  { kernels, arena: { heap } }: Workshop,
  lattice: Lattice,
  grid: Grid,
  task: Task,
): Promise<Chambers> {
  const { sizeX, total } = lattice;
  const overPlanes = (work: (x: number, before: number) => number): number => {
    let count = 0;
    for (let x = 0; x < sizeX; x++) count = work(x, count);
    return count;
  };
  return withArena(heap, async (arena) => {
    const parents = arena.allocate(4 * total + 64);
    const runs = overPlanes((x, before) => kernels.call('joinRuns', { ...lattice, parents, x, before }));
    const count = kernels.call('numberChambers', { runs, parents });
    await kernels.run('labelNodes', sizeX, { ...lattice, parents }, task);
    const tallies = arena.zeros(4 * TALLY * count);
    const contacts = arena.allocate(24 * total);
    const overLids = arena.allocate(3 * total);
    const found = overPlanes((x, before) =>
      kernels.call('tallyChambers', { ...lattice, tallies, contacts, overLids, x, before }),
    );
    // What is kept is made small, in the room of what is done with.
    const small = { bits: lattice.levels, short: parents };
    await inSteps(Math.ceil(total / 16), task, (range) =>
      kernels.call('shrinkNodes', { ...lattice, ...small, ...range }),
    );
    return {
      grid,
      marks: heap.u8(small.bits, total).slice(),
      labels: (count > 2 ** 16
        ? heap.i32(lattice.labels, total)
        : new Uint16Array(heap.memory.buffer, small.short, total)
      ).slice(),
      tallies: heap.i32(tallies, TALLY * count).slice(),
      contacts: heap.i32(contacts, 2 * found).slice(),
      overLids: heap.u8(overLids, found).slice(),
    };
  });
}
