import type { Grid } from '../compute/grid.ts';
import { mendable } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import type { Task } from '../core/task.ts';
import type { Bounds, Vec3 } from '../core/vector.ts';
import { longestSide } from '../geometry/bounds.ts';
import { boxOf, checkWhole, gridInBox, gridOfSize, gridOver, padded, type GridOptions } from '../solid/grid.ts';

export interface GridRequest extends GridOptions {
  /** `fit` lays the grid over the bounds, `box` over `boxMin` and `boxMax`, and `size` gives it exactly `size` voxels. */
  readonly grid?: 'fit' | 'box' | 'size';
  readonly boxMin?: Vec3;
  readonly boxMax?: Vec3;
  readonly size?: Vec3;
  /** A grid to take as it is, whatever else is asked. */
  readonly like?: Grid;
  /** World units that the result may reach beyond the bounds. The grid makes room, and its voxels stay as large. */
  readonly margin?: number;
  /** In voxels, or Infinity. It only serves to estimate the memory. */
  readonly band: number;
  /** It can be made in windows, and so may be larger than memory. */
  readonly streamed?: boolean;
}

type Laid = { asked: Grid; laid: Grid };

/** The grid that a node's parameters ask for, and the one to use: a preview has at most `maxResolution` voxels across. */
export function layGrid(bounds: Bounds | undefined, request: GridRequest, maxResolution: number): Laid {
  const grids = gridsFor(bounds, request, maxResolution);
  if (!request.streamed) checkWhole(grids.laid);
  return grids;
}

/** A box in other units than the geometry's gives an empty volume. `margin` is how far the solid reaches beyond its bounds. */
export function warnIfBeside(grid: Grid, { min, max }: Bounds, margin: number, task: Task): void {
  const box = boxOf(grid);
  const reach = margin + grid.voxelSize;
  // An empty frame has bounds that are inside out.
  if (min[0] > max[0] || min.every((low, axis) => low - reach < box.max[axis] && max[axis] + reach > box.min[axis]))
    return;
  const [from, to] = [min, max].map((corner) => corner.map((part) => Number(part.toPrecision(4))).join(', '));
  task.warn(`Nothing is inside: the grid lies beside the geometry, which reaches from (${from}) to (${to})`);
}

function gridsFor(bounds: Bounds | undefined, request: GridRequest, maxResolution: number): Laid {
  const { grid = 'fit', like, margin = 0, boxMin, boxMax, size } = request;
  const placed = (asked: Grid): Laid => {
    checkVoxelSize(asked.voxelSize);
    const coarse = Math.max(...asked.size) > maxResolution;
    return { asked, laid: coarse ? gridInBox(boxOf(asked), { resolution: maxResolution, voxelSize: 0 }) : asked };
  };
  if (like) return placed(like);
  if (grid === 'box' && boxMin && boxMax) return placed(gridInBox({ min: boxMin, max: boxMax }, request));
  if (!bounds) {
    throw mendable('The field has no end, so no grid can be fitted to it', {
      parameter: 'grid',
      value: 'box',
      effect: 'gives it a box',
    });
  }
  if (grid === 'size' && size) return placed(gridOfSize(bounds, size, request.padding, margin));

  const fitted = (options: GridOptions): Grid => {
    const tight = gridOver(bounds, options);
    checkVoxelSize(tight.voxelSize);
    return padded(tight, Math.ceil(margin / tight.voxelSize), limits.streamedSide);
  };
  const asked = fitted(request);
  const across = request.voxelSize === 0 ? request.resolution : longestSide(bounds) / request.voxelSize;
  return {
    asked,
    laid: across > maxResolution ? fitted({ ...request, resolution: maxResolution, voxelSize: 0 }) : asked,
  };
}

function checkVoxelSize(size: number): void {
  if (size >= limits.smallestVoxel && size <= limits.coordinate) return;
  const range = `${limits.smallestVoxel} to ${limits.coordinate}`;
  throw mendable(`A voxel size of ${size} is past the limits of ${range}`, {
    parameter: 'scale',
    effect: 'changes the units',
  });
}
