import { BRICK, cellCounts } from '../../compute/cells.ts';
import { windowOf, type Grid } from '../../compute/grid.ts';
import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { checkDense, padded } from '../../solid/grid.ts';
import { booleanSource } from '../mesh/source.ts';
import type { Volume } from '../volume.ts';
import { dilated } from './cell-mask.ts';
import { brickCount, SdfBuilder, outsideFor } from './sdf-builder.ts';
import { asDistance, BOTH_SIDES, redistance } from './redistance.ts';
import { builderOn, withView } from './resample.ts';
import { unite, type Signs } from './unite.ts';
import { widened } from './widen.ts';

export interface BooleanOptions {
  readonly operation: 'union' | 'intersection' | 'difference';
  /** The radius of the fillet where the surfaces meet. */
  readonly blend: number;
}

const signsOf = { union: [1, 1], intersection: [-1, -1], difference: [-1, 1] } as const;

/** The result takes on B's band if that is the narrower, unless it is under this many voxels. */
const NARROWEST_BAND = 2;
const WIDENED_BAND = 3;

/** Combines two solids on the voxels of the first. Only where their surfaces come near each other are distances measured anew. */
export async function combineVolumes(
  first: Volume,
  second: Volume,
  { operation, blend }: BooleanOptions,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  let a = await asDistance(first, task.part(0, 0.05), kernels);
  let b = await asDistance(second, task.part(0.05, 0.1), kernels);
  const { voxelSize } = a.grid;
  // A fillet between surfaces that lie on each other stands out by 1 − √½ of its radius.
  const grid = padded(
    gridFor(operation, a.grid, b.grid),
    operation === 'union' ? Math.ceil((0.3 * blend) / voxelSize) : 0,
  );
  // A band that is wider than its padding is cut off, which shows once the grid is larger.
  if (a.band < Infinity && !covers(a.grid, grid)) a = await widened(a, a.outside, kernels, task.part(0.1, 0.15));
  if (b.band < Infinity) {
    const tooNarrow = b.outside < Math.min(a.outside, NARROWEST_BAND * voxelSize);
    b = await widened(
      b,
      tooNarrow ? Math.min(a.outside, WIDENED_BAND * voxelSize) : b.outside,
      kernels,
      task.part(0.15, 0.2),
    );
  }
  const narrower = a.band < Infinity && b.band < Infinity && b.outside < a.outside;
  const band = narrower ? b.outside / voxelSize : a.band;
  if (band === Infinity) checkDense(grid);
  const signs = signsOf[operation];
  const outside = band === Infinity ? outsideFor(grid, band) : (narrower ? b : a).outside;
  const result = new SdfBuilder(grid, band, outside, 1.5 * (brickCount(a) + brickCount(b)));

  const [readyA, readyB] =
    blend > 0
      ? await widenedForFillet([a, b], signs, blend, result, kernels, task.part(0.2, 0.6))
      : [
          await filledOut(a, result, kernels, task.part(0.2, 0.4)),
          await filledOut(b, result, kernels, task.part(0.4, 0.6)),
        ];
  const seam = await withView(readyA, grid, kernels, task, (viewA) =>
    withView(readyB, grid, kernels, task, (viewB) =>
      unite(viewA, viewB, signs, blend, b.grid.voxelSize / voxelSize, result, task),
    ),
  );
  if (blend > 0) {
    const cells = dilated(seam, cellCounts(grid), band);
    await redistance(result, { sides: BOTH_SIDES, values: 'sign', cells }, task.part(0.6, 1), kernels);
  } else {
    // The minimum is exact outside a union. Inside, it still measures to faces that are now buried.
    await redistance(
      result,
      { sides: [signs[0] > 0 ? -1 : 1], values: 'bound', cells: seam },
      task.part(0.6, 1),
      kernels,
    );
  }
  return { ...result.finish(), source: booleanSource(first, second, signs, blend > 0) };
}

/** An operand that has distances wherever the result needs them. Even a full band ends with its own grid. */
async function filledOut(
  operand: Volume,
  { grid, band, outside }: SdfBuilder,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const full = operand.band === Infinity;
  if (full ? covers(operand.grid, grid) : band < Infinity) return operand;
  const builder = await builderOn(operand, grid, band, outside, kernels, task);
  await redistance(builder, { sides: full ? [1] : BOTH_SIDES, values: 'exact' }, task, kernels);
  return builder.finish();
}

/** Both operands with distances as far as the fillet's radius, wherever they come that near each other. */
async function widenedForFillet(
  operands: readonly Volume[],
  signs: Signs,
  blend: number,
  result: SdfBuilder,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume[]> {
  const outside = Math.max(result.outside, blend);
  // A surface just beyond the result's grid can still round it. A union's grid holds both whole.
  const grid = padded(result.grid, signs[0] > 0 ? 0 : Math.ceil(blend / result.grid.voxelSize));
  const builders: SdfBuilder[] = [];
  for (const operand of operands) builders.push(await builderOn(operand, grid, result.band, outside, kernels, task));
  const [nearA, nearB] = builders.map(({ slots }) =>
    dilated(
      Uint8Array.from(slots, (slot) => +(slot >= 0)),
      cellCounts(grid),
      outside / grid.voxelSize,
    ),
  );
  const cells = nearA.map((near, cell) => near & nearB[cell]);
  for (const [index, builder] of builders.entries()) {
    await redistance(
      builder,
      { sides: [signs[index]], values: 'exact', cells },
      task.part(index / 2, (index + 1) / 2),
      kernels,
    );
  }
  return builders.map((builder) => builder.finish());
}

/** The first and last voxel of `other`, as places along an axis of `grid`. */
function spanOn(grid: Grid, other: Grid, axis: number): [first: number, last: number] {
  const first = (other.origin[axis] - grid.origin[axis]) / grid.voxelSize;
  return [first + 1e-3, first + ((other.size[axis] - 1) * other.voxelSize) / grid.voxelSize - 1e-3];
}

function covers(outer: Grid, inner: Grid): boolean {
  return outer.size.every((side, axis) => spanOn(outer, inner, axis).every((place) => place >= 0 && place <= side - 1));
}

function gridFor(operation: BooleanOptions['operation'], a: Grid, b: Grid): Grid {
  if (operation === 'difference') return a;
  const [lower, higher] = operation === 'union' ? [Math.min, Math.max] : [Math.max, Math.min];
  // Starting on one of A's bricks, so that those can be copied whole.
  const first = perAxis((axis) => lower(BRICK * Math.floor(spanOn(a, b, axis)[0] / BRICK), 0));
  const last = perAxis((axis) => higher(Math.ceil(spanOn(a, b, axis)[1]), a.size[axis] - 1));
  return windowOf(
    a,
    first,
    perAxis((axis) => Math.max(last[axis] - first[axis] + 1, 1)),
  );
}
