import { OUTSIDE_TILE } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { MASK_BYTES, type Sides } from '../../compute/sides.ts';
import type { KindedMesh } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { checkBricks } from '../../solid/grid.ts';
import { Arena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import { placeLattice } from '../mesh/placed.ts';
import type { Kernels } from '../pool.ts';

/** What one step works with. The arena is freed when it ends. */
export interface Workshop {
  readonly kernels: Kernels<'solid'>;
  readonly mesh: Kernels<'mesh'>;
  readonly arena: Arena;
  readonly threads: number;
}

/** See assembly/solid/cells.ts. */
export interface Store {
  readonly address: number;
  readonly slots: Int32Array;
  readonly records: number;
  /** How many records were asked for. */
  claimed(): number;
}

export function storeOver(
  arena: Arena,
  cells: Vec3,
  slots: number,
  records: number,
  recordBytes: number,
  capacity = 0,
): Store {
  const address = arena.copy(Uint32Array.of(...cells, slots, records, recordBytes, capacity, 0));
  return {
    address,
    slots: arena.heap.i32(slots, cells[0] * cells[1] * cells[2]),
    records,
    claimed: () => arena.heap.i32(address, 8)[7],
  };
}

/** The masks of the two tiles lie before the first record, where their slots lead. */
export function storeOfSides(arena: Arena, { cells, slots, masks }: Sides): Store {
  const all = arena.heap.u8(arena.allocate(2 * MASK_BYTES + masks.length), 2 * MASK_BYTES + masks.length);
  all
    .fill(255, 0, MASK_BYTES)
    .fill(0, MASK_BYTES, 2 * MASK_BYTES)
    .set(masks, 2 * MASK_BYTES);
  return storeOver(arena, cells, arena.copy(slots), all.byteOffset + 2 * MASK_BYTES, MASK_BYTES);
}

/** Has `fill` claim the records of an empty store, and again with more of them for as long as they run out. */
export async function filledStore(
  arena: Arena,
  cells: Vec3,
  recordBytes: number,
  fill: (store: Store) => Promise<void>,
): Promise<Store> {
  const [x, y, z] = cells;
  const slots = arena.allocate(4 * x * y * z);
  // Two threads may claim a record for one cell, of which one is wasted.
  for (let capacity = Math.min(x * y * z, 12 * (x * y + y * z + z * x)) + 1024; ; capacity *= 3) {
    const store = storeOver(arena, cells, slots, arena.allocate(recordBytes * capacity), recordBytes, capacity);
    store.slots.fill(OUTSIDE_TILE);
    await fill(store);
    if (store.claimed() <= capacity) return store;
    checkBricks(capacity);
    arena.release(store.records);
  }
}

/** A mesh with its corners as float64 in the grid's voxels, as assembly/solid/marks.ts takes it. */
export async function placeExactly(
  { kernels, arena }: Workshop,
  { positions, triangles, kinds }: KindedMesh,
  grid: Grid,
  task: Task,
): Promise<Record<'corners' | 'triangles' | 'flags' | 'count', number>> {
  const values = {
    corners: arena.allocate(8 * positions.length),
    points: arena.copy(positions),
    lattice: placeLattice(arena, grid),
  };
  await inSteps(positions.length / 3, task, (range) => kernels.call('placeCorners', { ...values, ...range }));
  arena.release(values.points);
  return {
    corners: values.corners,
    triangles: arena.copy(triangles),
    flags: arena.copy(kinds),
    count: kinds.length,
  };
}

/** Faces in a chunk: enough chunks for the threads to share a few large faces. */
export function chunksOf(count: number): { chunks: number; chunkSize: number } {
  const chunkSize = Math.min(Math.ceil(count / 256) || 1, 2048);
  return { chunks: Math.ceil(count / chunkSize), chunkSize };
}

/** The address of a grid's origin and voxel size, as four f64. */
export function placeGrid(arena: Arena, { origin, voxelSize }: Grid): number {
  return arena.copy(Float64Array.of(...origin, voxelSize));
}
