// Takes a window's bricks out of a finished band. See assembly/solid/bricks.ts.
import { BRICK, BRICK_VOXELS, type Bricks } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { checkBricks } from '../../solid/grid.ts';
import type { Arena } from '../heap.ts';
import type { HeapBand } from '../mesh/band.ts';
import { storeOver, type Store, type Workshop } from './store.ts';

const BRICK_BYTES = 4 * BRICK_VOXELS;
/** Bricks go out of the heap this many at a time. */
const BATCH = 2048;
const CHUNK = 64;

type Scaling = Record<'distances' | 'tiles' | 'width' | 'scale' | 'limit', number>;
type Listing = Record<'window' | 'firstX' | 'firstY' | 'firstZ' | 'wanted' | 'count' | 'scratches', number>;

/** Gives the window its tiles, and lists its other cells. */
function listCells(
  { kernels, arena, threads }: Workshop,
  first: Vec3,
  size: Vec3,
  distances: number,
): [Store, Listing] {
  const [x, y, z] = size.map((side) => Math.ceil(side / BRICK));
  const store = storeOver(arena, [x, y, z], arena.allocate(4 * x * y * z), 0, BRICK_BYTES);
  const [firstX, firstY, firstZ] = first;
  const values = { window: store.address, firstX, firstY, firstZ, wanted: arena.allocate(4 * x * y * z) };
  let count = 0;
  // V8 optimizes a function between its calls, so long loops go in steps.
  for (let layer = 0; layer < x; layer++) count = kernels.call('listCells', { ...values, distances, layer, count });
  checkBricks(count);
  return [store, { ...values, count, scratches: arena.allocate(64 * threads) }];
}

export async function copyWindow(
  shop: Workshop,
  first: Vec3,
  size: Vec3,
  scaling: Scaling,
  task: Task,
): Promise<Bricks> {
  const { kernels, arena } = shop;
  const [{ slots }, listing] = listCells(shop, first, size, scaling.distances);
  const wanted = arena.heap.i32(listing.wanted, listing.count);
  const result = new Float32Array(BRICK_VOXELS * wanted.length);
  const bricks = arena.heap.f32(arena.allocate(BRICK_BYTES * BATCH), BRICK_VOXELS * BATCH);
  let made = 0;
  for (let start = 0; start < wanted.length; start += BATCH) {
    const count = Math.min(BATCH, wanted.length - start);
    await kernels.run(
      'cropBricks',
      Math.ceil(count / CHUNK),
      { ...scaling, ...listing, wanted: listing.wanted + 4 * start, count, bricks: bricks.byteOffset },
      task.part(start / wanted.length, start / wanted.length),
    );
    for (let n = 0, run = 0; n <= count; n++) {
      if (n < count && slots[wanted[start + n]] >= 0) {
        slots[wanted[start + n]] = made + n - run;
        continue;
      }
      result.set(bricks.subarray(BRICK_VOXELS * run, BRICK_VOXELS * n), BRICK_VOXELS * made);
      made += n - run;
      run = n + 1;
    }
  }
  return { slots: slots.slice(), values: result.subarray(0, BRICK_VOXELS * made) };
}

/** For a window that begins on a cell. Its bricks stay where they are, in no order, and now belong to `loan`. */
export async function leaveWindow(
  shop: Workshop,
  band: HeapBand,
  loan: Arena,
  first: Vec3,
  size: Vec3,
  scaling: Scaling,
  task: Task,
): Promise<Bricks> {
  const { kernels, arena } = shop;
  const [{ slots }, listing] = listCells(shop, first, size, scaling.distances);
  await kernels.run('cropBricks', Math.ceil(listing.count / CHUNK), { ...scaling, ...listing, bricks: 0 }, task);
  const count = kernels.call('closeGaps', { ...listing, bricks: band.bricks, used: arena.zeros(band.count) });
  arena.heap.shrink(band.bricks, BRICK_BYTES * count);
  arena.give(band.bricks, loan);
  return { slots: slots.slice(), values: arena.heap.f32(band.bricks, BRICK_VOXELS * count) };
}
