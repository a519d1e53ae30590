// The rule works on a lattice that depends on the geometry, the voxel size and where the voxels' centres lie, and not
// on the window that is asked for. Its cells are the same for all windows, and so is all that is done cell by cell.
import { BRICK } from '../../compute/cells.ts';
import { gridOn, type Grid, type Lattice } from '../../compute/grid.ts';
import { perAxis } from '../../core/vector.ts';
import type { Surface } from '../surface.ts';

/** The chambers are found on every 1st, 2nd, 4th… voxel, so that there are at most this many across the geometry. */
const MOST_NODES = 144;
/** The usual padding: a grid that has it begins on a cell. */
const LEAD = 3;
/** In voxels. No face of a model lies this far from a centre, so none passes through one. */
const SHIFT = [1.1e-6, 1.3e-6, 1.7e-6];
/** A window's centres are known to within rounding, and are taken to this part of a voxel. */
const PHASES = 2 ** 18;

export interface Lattices {
  /** Tells these lattices from others of the same geometry. */
  readonly key: string;
  /** In the local frame, as all that follows. */
  readonly voxels: Lattice;
  /** Voxels from one node to the next. */
  readonly stride: number;
  /** The nodes around the geometry, with a few to spare on each side. */
  readonly nodes: Grid;
  /** The voxels that span the geometry. */
  readonly spanned: Grid;
}

/** The lattices for a grid, and the grid as a window on them. */
export function latticesFor(grid: Grid, { bounds, frame }: Surface): { lattices: Lattices; window: Grid } {
  const { voxelSize } = grid;
  const starts = perAxis((axis) => Math.round(((bounds.min[axis] - grid.origin[axis]) / voxelSize) * PHASES) / PHASES);
  const phases = perAxis((axis) => Math.ceil(starts[axis]) - starts[axis]);
  const step = voxelSize / frame.unit;
  const origin = perAxis(
    (axis) => (bounds.min[axis] - frame.centre[axis]) / frame.unit + (phases[axis] - LEAD + SHIFT[axis]) * step,
  );
  const voxels = { origin, voxelSize: step };
  const spans = perAxis((axis) => Math.ceil((bounds.max[axis] - bounds.min[axis]) / voxelSize - 1e-4));
  const stride = 2 ** Math.max(Math.ceil(Math.log2(Math.max(...spans) / MOST_NODES)), 0);
  const first = Math.floor(LEAD / stride) - 3;
  const nodes = gridOn(
    { origin, voxelSize: stride * step },
    [first, first, first],
    perAxis((axis) => 8 * Math.ceil((spans[axis] / stride + 6) / 8) + 1),
  );
  return {
    lattices: {
      key: `${step.toPrecision(12)} ${phases.join()}`,
      voxels,
      stride,
      nodes,
      spanned: gridOn(voxels, [LEAD, LEAD, LEAD], spans),
    },
    window: gridOn(
      voxels,
      perAxis((axis) => LEAD - Math.ceil(starts[axis])),
      grid.size,
    ),
  };
}

/** The whole cells around a window, `margin` of them more on each side, but no further than `reach` voxels from `within`. */
export function cellsAround(window: Grid, margin: number, within: Grid, reach: number): Grid {
  const lowOf = ({ min }: Grid, axis: number, spare: number): number => Math.floor((min[axis] - spare) / BRICK);
  const highOf = ({ min, size }: Grid, axis: number, spare: number): number =>
    Math.ceil((min[axis] + size[axis] + spare) / BRICK);
  const low = perAxis((axis) => Math.max(lowOf(window, axis, margin * BRICK), lowOf(within, axis, reach)));
  const high = perAxis((axis) => Math.min(highOf(window, axis, margin * BRICK), highOf(within, axis, reach)));
  return gridOn(
    window.lattice,
    perAxis((axis) => BRICK * low[axis]),
    perAxis((axis) => BRICK * Math.max(high[axis] - low[axis], 1)),
  );
}

/** The voxels `factor` times as large that cover a grid, its far side included. */
export function coarsened({ lattice, min, size }: Grid, factor: number): Grid {
  const low = perAxis((axis) => Math.floor(min[axis] / factor));
  return gridOn(
    { ...lattice, voxelSize: factor * lattice.voxelSize },
    low,
    perAxis((axis) => Math.ceil((min[axis] + size[axis]) / factor) + 1 - low[axis]),
  );
}

export function covers(outer: Grid, inner: Grid): boolean {
  return outer.min.every(
    (first, axis) => first <= inner.min[axis] && first + outer.size[axis] >= inner.min[axis] + inner.size[axis],
  );
}
