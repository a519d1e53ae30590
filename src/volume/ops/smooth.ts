import { BRICK_VOXELS, INSIDE_TILE } from '../../compute/cells.ts';
import type { Boxes, VoxelKernels } from '../../compute/voxel-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import type { Volume } from '../volume.ts';
import { amountsAtSurface, sampleAmounts } from './amount.ts';
import { brickCount, SdfBuilder, outsideFor } from './sdf-builder.ts';
import { asDistance, BOTH_SIDES, redistance } from './redistance.ts';

/** This many box filters in a row are close to a Gaussian. */
const PASSES = 3;
/** Distances are cut off here before the blur, so that the result does not depend on the band. */
const BLURRED_BAND = 3;
/** In voxels. A smaller radius does next to nothing. */
const LEAST_RADIUS = 2;

/** Blurs the distances with a Gaussian whose standard deviation is half of `radius`, and measures to the new surface. */
export async function smoothVolume(
  source: Volume,
  radius: number | Field,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const volume = await asDistance(source, task.part(0, 0.1), kernels);
  const builder =
    typeof radius === 'number'
      ? await blurred(volume, radius, kernels, task.part(0.1, 0.5))
      : await blurredUnevenly(volume, radius, kernels, task.part(0.1, 0.5));
  await redistance(builder, { sides: BOTH_SIDES, values: 'sign' }, task.part(0.5, 1), kernels);
  return builder.finish();
}

async function blurred(volume: Volume, radius: number, kernels: VoxelKernels, task: Task): Promise<SdfBuilder> {
  const { grid, band } = volume;
  if (radius > Math.max(...grid.size) * grid.voxelSize)
    throw new InputError(`A radius of ${radius} is larger than the whole volume`);
  const builder = new SdfBuilder(
    grid,
    band,
    outsideFor(grid, band),
    (2 + radius / grid.voxelSize / 2) * brickCount(volume),
  );
  const { outside } = builder;
  // Scaled to fill the band, so that the blur is near to the result.
  const gain = outside / Math.min(outside, outsideFor(grid, BLURRED_BAND));
  const request = { ...boxesFor(radius / 2 / grid.voxelSize), gain, outside };
  await kernels.blur(volume, request, (cell, content) => builder.put(cell, content), task);
  return builder;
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

/** Blurs by the largest radius, by half of it, and so on. Each voxel takes a blend of the two blurs around its own radius. */
async function blurredUnevenly(volume: Volume, amount: Field, kernels: VoxelKernels, task: Task): Promise<SdfBuilder> {
  const { voxelSize } = volume.grid;
  const [least, most] = (await amountsAtSurface(amount, volume, task.part(0, 0.1))).map((each) => Math.max(each, 0));
  const result = await blurred(volume, most, kernels, task.part(0.1, 0.3));
  if (least === most) return result;
  // The widest blur may leave no trace of a small part that lies where the radius is small.
  volume.slots.forEach((slot, cell) => slot >= 0 && result.open(cell));
  const { slots, values } = result;
  const radii = new Float32Array(result.current().values.length).fill(most);
  const take = (places: Uint32Array, found: Float32Array): void => places.forEach((at, n) => (radii[at] = found[n]));
  await sampleAmounts(amount, result, Infinity, take, task.part(0.3, 0.6));

  // A wider blur is less steep across the surface, and would count for less in the blend.
  const gentleness = (radius: number): number =>
    Math.hypot(BLURRED_BAND, Math.sqrt(Math.PI / 8) * (radius / voxelSize));
  for (let upper = most, done = 0.6; upper > least; done = (1 + done) / 2) {
    const lower = upper > LEAST_RADIUS * voxelSize ? Math.max(upper / 2, least) : least;
    const finer = await blurred(volume, lower, kernels, task.part(done, (1 + done) / 2));
    const bias = gentleness(upper) / gentleness(lower);
    const [top, floor, span] = [upper, lower ** 2, upper ** 2 - lower ** 2];
    slots.forEach((slot, cell) => {
      if (slot < 0) return;
      const other = finer.slots[cell];
      const tile = other === INSIDE_TILE ? finer.inside : finer.outside;
      for (let n = 0, at = slot * BRICK_VOXELS; n < BRICK_VOXELS; n++, at++) {
        if (radii[at] >= top) continue;
        // A blur moves a curved surface by the square of its radius.
        const share = Math.max(Math.max(radii[at], 0) ** 2 - floor, 0) / span;
        const sharp = other < 0 ? tile : finer.values[other * BRICK_VOXELS + n];
        values[at] = sharp + ((values[at] - sharp) * share * bias) / (1 - share + share * bias);
      }
    });
    upper = lower;
  }
  return result;
}
