import { BRICK_VOXELS, type Voxels } from '../../compute/cells.ts';
import type { Meaning } from '../../compute/voxel-kernels.ts';
import type { Arena } from '../heap.ts';

export const BRICK_BYTES = 4 * BRICK_VOXELS;
/** In the order of the kernels' constants. */
const MEANINGS: readonly Meaning[] = ['exact', 'bound', 'sign'];

/** A distance volume in the heap. Its slots and bricks are addresses. */
export interface Stored {
  readonly slots: number;
  readonly bricks: number;
  readonly size: readonly number[];
  readonly voxelSize: number;
  readonly outside: number;
}

/** Room for bricks, after two that stand for the tiles, so that a tile's slot can be read as any other. */
export function allocateBricks(arena: Arena, count: number, outside: number): number {
  const tiles = arena.allocate((2 + count) * BRICK_BYTES);
  arena.heap
    .f32(tiles, 2 * BRICK_VOXELS)
    .fill(-outside, 0, BRICK_VOXELS)
    .fill(outside, BRICK_VOXELS);
  return tiles + 2 * BRICK_BYTES;
}

export function releaseBricks(arena: Arena, bricks: number): void {
  arena.release(bricks - 2 * BRICK_BYTES);
}

export function upload(arena: Arena, { grid, slots, values }: Voxels, outside: number): Stored {
  const bricks = allocateBricks(arena, values.length / BRICK_VOXELS, outside);
  arena.heap.f32(bricks, values.length).set(values);
  return { slots: arena.copy(slots), bricks, size: grid.size, voxelSize: grid.voxelSize, outside };
}

/** The record that the kernels' `useVolume` reads. */
export function recordOf(arena: Arena, { slots, bricks, size, voxelSize, outside }: Stored, meaning: Meaning): number {
  return arena.copy(Float64Array.of(slots, bricks, ...size, MEANINGS.indexOf(meaning), outside, voxelSize));
}
