// How a grid is stored: it is cut into 8³ cells, each a stored brick or a uniform tile.
import { perAxis, type Vec3 } from '../core/vector.ts';
import type { Grid } from './grid.ts';

/** Voxels along a brick's side. */
export const BRICK = 8;
export const BRICK_VOXELS = 512;
/** Slots of uniform tiles, which store no voxels. */
export const OUTSIDE_TILE = -1;
export const INSIDE_TILE = -2;

/** One number in each voxel of a grid. */
export interface Voxels {
  readonly grid: Grid;
  /** For each cell (see `cellIndex`), its brick's number, `OUTSIDE_TILE` or `INSIDE_TILE`. */
  readonly slots: Int32Array;
  /** 512 values for each brick (see `voxelIndex`). Those past the grid's end are finite and mean nothing. */
  readonly values: Float32Array;
  /** The value of outside tiles and of all space beyond the grid. A narrow band's distances are clamped to ± this. */
  readonly outside: number;
  /** The value of inside tiles. */
  readonly inside: number;
}

export type Bricks = Pick<Voxels, 'slots' | 'values'>;

/** Cells along each axis. */
export function cellCounts(grid: Grid): Vec3 {
  return perAxis((axis) => Math.ceil(grid.size[axis] / BRICK));
}

/** z runs fastest, among cells as within a brick. */
export function cellIndex(cells: Vec3, x: number, y: number, z: number): number {
  return (x * cells[1] + y) * cells[2] + z;
}

/** Where the voxel at these grid coordinates lies within its brick. */
export function voxelIndex(x: number, y: number, z: number): number {
  return ((x & 7) << 6) | ((y & 7) << 3) | (z & 7);
}

/** Returns a function that reads any voxel, also beyond the grid. */
export function voxelReader({
  grid,
  slots,
  values,
  outside,
  inside,
}: Voxels): (x: number, y: number, z: number) => number {
  const [sizeX, sizeY, sizeZ] = grid.size;
  const [, cellsY, cellsZ] = cellCounts(grid);
  return (x, y, z) => {
    if (x < 0 || y < 0 || z < 0 || x >= sizeX || y >= sizeY || z >= sizeZ) return outside;
    const slot = slots[((x >> 3) * cellsY + (y >> 3)) * cellsZ + (z >> 3)];
    if (slot >= 0) return values[slot * BRICK_VOXELS + voxelIndex(x, y, z)];
    return slot === INSIDE_TILE ? inside : outside;
  };
}
