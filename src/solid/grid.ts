import { BRICK, BRICK_VOXELS, cellCounts } from '../compute/cells.ts';
import { gridAt, gridOn, windowOf, type Grid } from '../compute/grid.ts';
import { InputError, mendable } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import { perAxis, type Bounds, type Vec3 } from '../core/vector.ts';
import { centreOf, longestSide } from '../geometry/bounds.ts';
import type { Frame } from '../geometry/frame.ts';

export interface GridOptions {
  /** Voxels across the longest side, whose faces lie on the low corner of the bounds. */
  readonly resolution: number;
  /** Unless it is 0, it replaces the resolution, and centres lie at (i + ½) · voxelSize. */
  readonly voxelSize: number;
  /** Voxels added on every side. */
  readonly padding: number;
}

/** Bounds that pass a voxel's face by less than this part of a voxel do so by rounding. */
const SLACK = 1e-4;

export function gridOver(bounds: Bounds, { resolution, voxelSize, padding }: GridOptions): Grid {
  const { min, max } = bounds;
  const longest = longestSide(bounds);
  if (!voxelSize && resolution > limits.resolution) {
    throw new InputError(`A resolution of ${resolution} is past the limit of ${limits.resolution}`);
  }
  if (!voxelSize && !(longest > 0)) {
    throw new InputError('The geometry is a single point, so a resolution means nothing; give a voxel size');
  }
  const step = voxelSize || longest / resolution;
  const corner = voxelSize ? perAxis((axis) => Math.floor(min[axis] / step + SLACK) * step) : min;
  const size = perAxis((axis) => Math.max(Math.ceil((max[axis] - corner[axis]) / step - SLACK), 1));
  return padded(
    gridAt(
      perAxis((axis) => corner[axis] + step / 2),
      step,
      size,
    ),
    padding,
    limits.streamedSide,
  );
}

/** A grid from the box's low corner that covers the box. */
export function gridInBox(box: Bounds, { resolution, voxelSize }: Omit<GridOptions, 'padding'>): Grid {
  const { min, max } = box;
  const axis = [0, 1, 2].find((each) => !(max[each] > min[each]));
  if (axis !== undefined) {
    const fault = max[axis] < min[axis] ? 'reversed' : 'empty';
    throw new InputError(
      `The grid's box is ${fault}: its ${'xyz'[axis]} runs from ${min[axis]} to ${max[axis]}. Give the low corner first, then the high one`,
    );
  }
  const step = voxelSize || longestSide(box) / resolution;
  const size = perAxis((each) => Math.max(Math.ceil((max[each] - min[each]) / step - SLACK), 1));
  return padded(
    gridAt(
      perAxis((each) => min[each] + step / 2),
      step,
      size,
    ),
    0,
    limits.streamedSide,
  );
}

/** A grid of exactly this size, with the bounds in its middle. They and `margin` around them are as large as the padding allows. */
export function gridOfSize(bounds: Bounds, size: Vec3, padding: number, margin: number): Grid {
  if (!size.every((side) => Number.isInteger(side) && side > 2 * padding)) {
    throw mendable(
      `A size of ${size.join(' × ')} must be whole numbers above the padding of ${padding} on both sides`,
      { parameter: 'padding', effect: 'changes that' },
    );
  }
  const step = Math.max(
    ...perAxis((axis) => (bounds.max[axis] - bounds.min[axis] + 2 * margin) / (size[axis] - 2 * padding)),
  );
  if (!(step > 0)) throw new InputError('The geometry is a single point, so a size means nothing; give a voxel size');
  const centre = centreOf(bounds);
  return padded(
    gridAt(
      perAxis((axis) => centre[axis] - ((size[axis] - 1) / 2) * step),
      step,
      size,
    ),
    0,
    limits.streamedSide,
  );
}

export function padded(grid: Grid, padding: number, most: number = limits.gridSide): Grid {
  const grown = perAxis((axis) => grid.size[axis] + 2 * padding);
  if (!grown.every((side) => side <= most)) {
    throw new InputError(
      `A grid of ${grown.join(' × ')} voxels is past the limit of ${most} a side; use larger voxels or less padding`,
    );
  }
  return windowOf(grid, [-padding, -padding, -padding], grown);
}

/** The box around a grid's voxels. */
export function boxOf({ origin, voxelSize, size }: Grid): Bounds {
  return {
    min: perAxis((axis) => origin[axis] - voxelSize / 2),
    max: perAxis((axis) => origin[axis] + (size[axis] - 0.5) * voxelSize),
  };
}

const STREAMING = 'a .vdb or .zarr that is baked straight from geometry, with a narrow band,';

/** Refuses a grid that is too large for a volume that is whole in memory. */
export function checkWhole({ size }: Grid): void {
  if (size.every((side) => side <= limits.gridSide)) return;
  throw new InputError(
    `A grid of ${size.join(' × ')} voxels is past the limit of ${limits.gridSide} a side; use larger voxels or less padding. ` +
      `Only ${STREAMING} may have up to ${limits.streamedSide}`,
  );
}

/** Refuses a grid that is too large to hold a value in every voxel. */
export function checkDense({ size }: Grid): void {
  if (size[0] * size[1] * size[2] <= limits.denseVoxels) return;
  throw new InputError(
    `A dense grid of ${size.join(' × ')} voxels is past the limit of ${Math.round(Math.cbrt(limits.denseVoxels))}³; ` +
      'use larger voxels, or a narrow band in a .vdb file',
  );
}

export function checkBricks(bricks: number): void {
  if (bricks <= limits.bricks) return;
  const gibibytes = ((limits.bricks * BRICK_VOXELS * 4) / 2 ** 30).toFixed(1);
  throw new InputError(`The volume is past the limit of ${gibibytes} GiB; use larger voxels or a narrower band`);
}

/** How many voxels the grid's faces lie beyond the bounds, where they do so least. */
export function roomAround({ origin, voxelSize, size }: Grid, { min, max }: Bounds): number {
  const rooms = perAxis((axis) =>
    Math.min((min[axis] - origin[axis]) / voxelSize + 0.5, size[axis] - 0.5 - (max[axis] - origin[axis]) / voxelSize),
  );
  return Math.min(...rooms) + 2 * SLACK;
}

export function gridInFrame({ lattice: { origin, voxelSize }, min, size }: Grid, { centre, unit }: Frame): Grid {
  return gridOn(
    { origin: perAxis((axis) => (origin[axis] - centre[axis]) / unit), voxelSize: voxelSize / unit },
    min,
    size,
  );
}

/** About what a volume takes whose surface is as large as that of a ball that fills the grid. `band` may be Infinity. */
export function estimateBytes(grid: Grid, band: number): number {
  const [x, y, z] = cellCounts(grid);
  return Math.round(4 * (x * y * z + estimateBricks(grid, band) * BRICK_VOXELS));
}

export function estimateBricks(grid: Grid, band: number): number {
  const [x, y, z] = cellCounts(grid);
  return Math.min((x * y + y * z + z * x) * (1.5 + (2 * band) / BRICK), x * y * z);
}

/**
 * The side of a grid's windows, in voxels. Each costs a margin and a pass over all triangles, so they are large. But a wide
 * band must fit in memory, and a small grid should have enough of them to share out.
 */
export function windowSide({ size }: Grid, band: number): number {
  return band > 2 * BRICK || Math.max(...size) <= 1024 + 2 * BRICK ? 256 : 512;
}
