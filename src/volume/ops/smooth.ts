import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { Blur, Boxes, VoxelKernels } from '../../compute/voxel-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import { brickCount, Draft, mapped, outsideFor } from './draft.ts';
import { asDistance, BOTH_SIDES, redistance } from './redistance.ts';

const PLANE = BRICK * BRICK;
/** This many box filters in a row are close to a Gaussian. */
const PASSES = 3;
/** Distances are cut off here before the blur, so that the result does not depend on the band. */
const BLURRED_BAND = 3;

/** Blurs the distances with a Gaussian whose standard deviation is half of `radius`, and measures to the new surface. */
export async function smoothVolume(source: Volume, radius: number, kernels: VoxelKernels, task: Task): Promise<Volume> {
  const volume = await asDistance(source, task.part(0, 0.1), kernels);
  const { grid, band } = volume;
  if (radius > Math.max(...grid.size) * grid.voxelSize)
    throw new InputError(`A radius of ${radius} is larger than the whole volume`);
  const boxes = boxesFor(radius / 2 / grid.voxelSize);
  const outside = outsideFor(grid, band);
  const cutOff = Math.min(outside, outsideFor(grid, BLURRED_BAND));
  // Scaled to fill the band, so that the last pass is a draft of the result.
  let draft = mapped(volume, band, outside, (value) => (value / cutOff) * outside);
  await kernels.withBlur(boxes, BRICK * Math.max(...cellCounts(grid)), async (blur) => {
    for (let axis = 0; axis < 3; axis++) {
      draft = await blurFirstAxis(
        draft.finish(),
        blur,
        PASSES * (boxes.half + 1),
        task.part(0.1 + 0.1 * axis, 0.2 + 0.1 * axis),
      );
    }
  });
  await redistance(draft, { sides: BOTH_SIDES, values: 'sign' }, task.part(0.4, 1), kernels);
  return draft.finish();
}

function boxesFor(deviation: number): Boxes {
  const variance = deviation ** 2 / PASSES;
  const half = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  return {
    passes: PASSES,
    half,
    fringe: ((2 * half + 1) * (variance - (half * (half + 1)) / 3)) / (2 * ((half + 1) ** 2 - variance)),
  };
}

/** Blurs along the first axis and makes that axis the last, so that three calls bring the axes round again. */
async function blurFirstAxis(source: Volume, blur: Blur, margin: number, task: Task): Promise<Draft> {
  const { slots, outside } = source;
  const [length, ...others] = source.grid.size;
  const [cellsAlong, cellsY, cellsZ] = cellCounts(source.grid);
  const columns = cellsY * cellsZ;
  const target = new Draft({ ...source.grid, size: [...others, length] }, source.band, outside, 2 * brickCount(source));
  const reach = Math.ceil(margin / BRICK);

  function blurRun(column: number, from: number, to: number): void {
    readPlanes(source, column, from * BRICK - margin, to * BRICK + margin, blur.planes);
    const bricks = blur.run((to - from) * BRICK, outside);
    for (let along = from, at = 0; along < to; along++, at += BRICK_VOXELS) {
      const start = target.claim(column * cellsAlong + along);
      target.values.set(bricks.subarray(at, at + BRICK_VOXELS), start);
      target.settle(column * cellsAlong + along);
    }
  }

  for (let column = 0; column < columns; column++) {
    const slotAt = (along: number): number =>
      along < 0 || along * BRICK >= length ? OUTSIDE_TILE : slots[along * columns + column];
    let runStart = 0;
    for (let along = 0; along <= cellsAlong; along++) {
      const slot = slotAt(along);
      let uniform = slot < 0;
      for (let n = 1; n <= reach + 1 && uniform; n++)
        uniform = slotAt(along - n) === slot && slotAt(along + n) === slot;
      if (!uniform && along < cellsAlong) continue;
      if (runStart < along) blurRun(column, runStart, along);
      if (along < cellsAlong) target.slots[column * cellsAlong + along] = slot;
      runStart = along + 1;
    }
    task.progress(column / columns);
    await task.pause();
  }
  return target;
}

/** Copies the planes `first` to `end` of one column of cells along the first axis, also those beyond the grid. */
function readPlanes(
  { grid, slots, values, outside }: Volume,
  column: number,
  first: number,
  end: number,
  planes: Float32Array,
): void {
  const [length] = grid.size;
  const columns = slots.length / Math.ceil(length / BRICK);
  for (let plane = first; plane < end;) {
    const next = plane >= length ? end : Math.min((plane | 7) + 1, end, length);
    const slot = plane < 0 || plane >= length ? OUTSIDE_TILE : slots[(plane >> 3) * columns + column];
    const from = slot * BRICK_VOXELS + (plane & 7) * PLANE;
    if (slot >= 0) planes.set(values.subarray(from, from + (next - plane) * PLANE), (plane - first) * PLANE);
    else planes.fill(slot === INSIDE_TILE ? -outside : outside, (plane - first) * PLANE, (next - first) * PLANE);
    plane = next;
  }
}
