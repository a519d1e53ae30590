// See assembly/solid/cap-cubes.ts.
import type { CapLevels } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { placeGrid, type Workshop } from './store.ts';

const CHUNK = 4096;

/** For `count` points in the heap. Returns the address of their margins. */
export async function placedMargins(
  { kernels, arena }: Workshop,
  { grid, clear, crossed, winding }: CapLevels,
  points: number,
  count: number,
  task: Task,
): Promise<number> {
  const [sizeX, sizeY, sizeZ] = grid.size;
  const values = { points, count, margins: arena.allocate(4 * count), beside: arena.allocate(count) };
  const cubes = {
    clear: arena.copy(clear),
    clearCount: clear.length / 10,
    crossed: arena.copy(crossed),
    crossedCount: crossed.length / 2,
  };
  const lattice = { grid: placeGrid(arena, grid), sizeX, sizeY, sizeZ };
  await kernels.run('capMargins', Math.ceil(count / CHUNK), { ...values, ...cubes, ...lattice }, task.part(0, 0));
  const gathered = arena.allocate(12 * count);
  const found = winding ? kernels.call('gatherBeside', { ...values, gathered }) : 0;
  const windings =
    winding && found > 0 ? arena.copy(await winding(arena.heap.f32(gathered, 3 * found).slice(), task)) : 0;
  kernels.call('subtractBeside', { ...values, windings });
  return values.margins;
}

export async function capMargins(
  shop: Workshop,
  levels: CapLevels,
  points: Float32Array,
  task: Task,
): Promise<Float32Array> {
  const { arena } = shop;
  const count = points.length / 3;
  return arena.heap.f32(await placedMargins(shop, levels, arena.copy(points), count, task), count).slice();
}
