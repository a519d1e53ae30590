import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { BRICK, BRICK_VOXELS, cellCounts, OUTSIDE_TILE, type Volume } from '../volume.ts';
import { brickCount, Draft, mapped, outsideFor } from './draft.ts';
import { asDistance, BOTH_SIDES, redistance } from './redistance.ts';
import { readPlanes } from './stretch.ts';

const PLANE = BRICK * BRICK;
/** This many box filters in a row are close to a Gaussian. */
const PASSES = 3;
/** Distances are cut off here before the blur, so that the result does not depend on the band. */
const BLURRED_BAND = 3;

/** Blurs the distances with a Gaussian whose standard deviation is half of `radius`, and measures to the new surface. */
export async function smoothVolume(source: Volume, radius: number, task: Task): Promise<Volume> {
  const volume = await asDistance(source, task.part(0, 0.1));
  const { grid, band } = volume;
  if (radius > Math.max(...grid.size) * grid.voxelSize)
    throw new InputError(`a radius of ${radius} is larger than the whole volume`);
  const box = boxOfVariance((radius / 2 / grid.voxelSize) ** 2 / PASSES);
  const outside = outsideFor(grid, band);
  const cutOff = Math.min(outside, outsideFor(grid, BLURRED_BAND));
  // Scaled to fill the band, so that the last pass is a draft of the result.
  let draft = mapped(volume, band, outside, (value) => (value / cutOff) * outside);
  for (let axis = 0; axis < 3; axis++)
    draft = await blurFirstAxis(draft.finish(), box, task.part(0.1 + 0.15 * axis, 0.25 + 0.15 * axis));
  await redistance(draft, { sides: BOTH_SIDES, values: 'sign' }, task.part(0.55, 1));
  return draft.finish();
}

/** Weight 1 up to `half` voxels from the middle, and `fringe` for one more. */
interface Box {
  readonly half: number;
  readonly fringe: number;
}

function boxOfVariance(variance: number): Box {
  const half = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  return { half, fringe: ((2 * half + 1) * (variance - (half * (half + 1)) / 3)) / (2 * ((half + 1) ** 2 - variance)) };
}

/** Blurs along the first axis and makes that axis the last, so that three calls bring the axes round again. */
async function blurFirstAxis(source: Volume, box: Box, task: Task): Promise<Draft> {
  const { slots, outside } = source;
  const [length, ...others] = source.grid.size;
  const [cellsAlong, cellsY, cellsZ] = cellCounts(source.grid);
  const columns = cellsY * cellsZ;
  const target = new Draft({ ...source.grid, size: [...others, length] }, source.band, outside, 2 * brickCount(source));
  const margin = PASSES * (box.half + 1);
  const reach = Math.ceil(margin / BRICK);
  let [planes, spare] = [0, 1].map(() => new Float32Array((cellsAlong * BRICK + 2 * margin) * PLANE));

  function blurRun(column: number, from: number, to: number): void {
    const count = (to - from) * BRICK + 2 * margin;
    readPlanes(source, column, from * BRICK - margin, to * BRICK + margin, planes);
    for (let pass = 1; pass <= PASSES; pass++) {
      filter(planes, spare, count - 2 * pass * (box.half + 1), box);
      [planes, spare] = [spare, planes];
    }
    for (let along = from; along < to; along++) {
      const start = target.claim(column * cellsAlong + along);
      turnBrick(planes, (along - from) * BRICK_VOXELS, target.values, start, outside);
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

const sums = new Float64Array(PLANE);

/** Makes `count` planes. Plane i of the output is centred on plane i + half + 1 of the input. */
function filter(input: Float32Array, output: Float32Array, count: number, { half, fringe }: Box): void {
  const width = 2 * half + 1;
  const scale = 1 / (width + 2 * fringe);
  const ahead = (width + 1) * PLANE;
  sums.fill(0);
  for (let at = PLANE; at < ahead; at++) sums[at % PLANE] += input[at];
  for (let at = 0; at < count * PLANE; at++) {
    const sum = sums[at & (PLANE - 1)];
    const entering = input[at + ahead];
    output[at] = (sum + fringe * (input[at] + entering)) * scale;
    sums[at & (PLANE - 1)] = sum + entering - input[at + PLANE];
  }
}

function turnBrick(planes: Float32Array, from: number, values: Float32Array, start: number, outside: number): void {
  // What rounding left just short of a tile's value must become it again.
  const limit = outside * (1 - 1e-5);
  for (let n = 0; n < BRICK_VOXELS; n++) {
    const value = planes[from + n];
    values[start + ((n & (PLANE - 1)) << 3) + (n >> 6)] = value > limit ? outside : value < -limit ? -outside : value;
  }
}
