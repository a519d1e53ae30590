import { perAxis, type Vec3 } from '../core/vector.ts';

/** Voxel centres without end: that of voxel (i, j, k) lies at `origin + (i, j, k) · voxelSize`. */
export interface Lattice {
  readonly origin: Vec3;
  readonly voxelSize: number;
}

/** A window on a lattice, made by `gridOn`. Windows on one lattice hold the same voxels where they overlap. */
export interface Grid {
  readonly lattice: Lattice;
  /** The lattice's index of the grid's voxel (0, 0, 0). */
  readonly min: Vec3;
  /** Voxels along each axis. */
  readonly size: Vec3;
  /** Where the centre of the grid's voxel (0, 0, 0) lies. It follows from the lattice, and so does the voxel size. */
  readonly origin: Vec3;
  readonly voxelSize: number;
}

export function gridOn(lattice: Lattice, min: Vec3, size: Vec3): Grid {
  const { origin, voxelSize } = lattice;
  return { lattice, min, size, origin: perAxis((axis) => origin[axis] + min[axis] * voxelSize), voxelSize };
}

/** A grid on a lattice of its own, as a file states one. */
export function gridAt(origin: Vec3, voxelSize: number, size: Vec3): Grid {
  return gridOn({ origin, voxelSize }, [0, 0, 0], size);
}

/** The window that begins at this voxel of the grid. It may reach beyond the grid. */
export function windowOf({ lattice, min }: Grid, first: Vec3, size: Vec3): Grid {
  return gridOn(
    lattice,
    perAxis((axis) => min[axis] + first[axis]),
    size,
  );
}
