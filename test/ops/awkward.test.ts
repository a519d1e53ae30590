import { expect, test } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { createVoxelKernels } from '../../src/cpu/voxels/kernels.ts';
import { combineVolumes } from '../../src/volume/ops/boolean.ts';
import { offsetVolume } from '../../src/volume/ops/offset.ts';
import { shellVolume } from '../../src/volume/ops/shell.ts';
import { smoothVolume } from '../../src/volume/ops/smooth.ts';
import { createPool } from '../support/pool.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, boxDistance, eachVoxel, volumeOf } from '../support/volumes.ts';

const kernels = createVoxelKernels(createPool(1));
const task = createTask();

/** A ball or a slab with any voxel size, band and padding, down to none. */
function randomSolid(random) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const centre = [0, 1, 2].map(() => 8 * random() - 4);
  const radius = 3 + 4 * random();
  const isBall = random() < 0.5;
  const half = isBall ? [radius, radius, radius] : [radius, 2 + random(), 6];
  const distance = isBall ? ballDistance(radius, centre) : boxDistance(half, centre);
  const [voxelSize, padding] = [pick(1, 1, 0.8, 0.45, 1.3), pick(0, 1, 3)];
  const grid = gridAt(
    centre.map((value, axis) => value - half[axis] + (0.5 - padding) * voxelSize),
    voxelSize,
    half.map((side) => Math.ceil((2 * side) / voxelSize) + 2 * padding),
  );
  return { distance, volume: volumeOf(grid, distance, { band: pick(1, 2, 3, 3, 10, Infinity) }) };
}

/** Signs agree with `bound` wherever that is two of the coarsest voxels from zero, and values change about as a distance does. */
function expectSound(volume, bound, coarsest) {
  const { voxelSize, size } = volume.grid;
  const read = voxelReader(volume);
  let [wrong, steepest] = [0, 0];
  eachVoxel(volume, (value, point, index) => {
    const expected = bound(...point);
    if (!(Math.abs(value) <= volume.outside) || (Math.abs(expected) > 2 * coarsest && value < 0 !== expected < 0))
      wrong++;
    for (let axis = 0; axis < 3; axis++) {
      if (index[axis] + 1 < size[axis])
        steepest = Math.max(steepest, Math.abs(read(...index.with(axis, index[axis] + 1)) - value));
    }
  });
  expect(wrong).toBe(0);
  expect(steepest).toBeLessThan(voxelSize + coarsest);
}

test.each(Array.from({ length: 60 }, (_, seed) => seed))('shaping holds on awkward grids (seed %i)', async (seed) => {
  const random = seeded(seed);
  const [a, b] = [randomSolid(random), randomSolid(random)];
  const own = a.volume.grid.voxelSize;
  const [operation, combine] = [
    ['union', Math.min],
    ['intersection', Math.max],
    ['difference', (u, v) => Math.max(u, -v)],
  ][seed % 3];
  const combined = await combineVolumes(a.volume, b.volume, { operation, blend: seed % 2 }, kernels, task);
  expectSound(
    combined,
    (...at) => combine(a.distance(...at), b.distance(...at)),
    Math.max(own, b.volume.grid.voxelSize),
  );
  const by = 8 * random() - 3;
  expectSound(await offsetVolume(a.volume, by, kernels, task), (...at) => a.distance(...at) - by, own);
  const shell = await shellVolume(a.volume, { thickness: 2, side: 'both' }, kernels, task);
  expectSound(shell, (...at) => Math.abs(a.distance(...at)) - 1, own);
  expectSound(await smoothVolume(a.volume, own, kernels, task), a.distance, own);
});
