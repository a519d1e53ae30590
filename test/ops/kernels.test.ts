import { expect, test } from 'vitest';
import { gridAt, windowOf } from '../../src/compute/grid.ts';
import { voxelReader } from '../../src/compute/cells.ts';
import { createTask } from '../../src/core/task.ts';
import { analyticField } from '../../src/field/analytic.ts';
import { offsetVolume } from '../../src/volume/ops/offset.ts';
import { builderOn } from '../../src/volume/ops/resample.ts';
import { smoothVolume } from '../../src/volume/ops/smooth.ts';
import { cpuCompute } from '../support/compute.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, eachVoxel, volumeOf } from '../support/volumes.ts';

const [alone, together] = [cpuCompute(1).voxels, cpuCompute(3).voxels];
const task = createTask();

function worstError(volume, exact) {
  let worst = 0;
  eachVoxel(volume, (value, point, index) => {
    worst = Math.max(worst, Math.abs(value - Math.min(Math.max(exact(point, index), volume.inside), volume.outside)));
  });
  return worst;
}

test('any number of threads gives the same bricks, in the same order', async () => {
  const bumpy = (x, y, z) => ballDistance(30)(x, y, z) + Math.sin(x / 3) * Math.sin(y / 2);
  const source = volumeOf(gridAt([-36, -35, -34], 1, [73, 71, 69]), bumpy);
  for (const shape of [offsetVolume, smoothVolume]) {
    const [a, b] = [await shape(source, 7, alone, task), await shape(source, 7, together, task)];
    expect(a.slots).toEqual(b.slots);
    expect(Buffer.from(a.values.slice().buffer).equals(Buffer.from(b.values.slice().buffer))).toBe(true);
  }
});

test('a speck stays where the radius is nothing, however wide the blur elsewhere', async () => {
  const specks = (...point) =>
    Math.min(ballDistance(1.5, [-20, 0, 0])(...point), ballDistance(1.5, [20, 0, 0])(...point));
  const source = volumeOf(gridAt([-40, -8, -8], 1, [140, 17, 17]), specks);
  const radius = analyticField({ quantity: 'value', steepness: Infinity }, (x) => (x > 0 ? 130 : 0));
  const read = voxelReader(await smoothVolume(source, radius, alone, task));
  expect(read(20, 8, 8)).toBeLessThan(-1);
  expect(read(60, 8, 8)).toBe(3);
});

test('a window on the same lattice holds the same voxels, wherever it begins', async () => {
  const random = seeded(1);
  const source = volumeOf(gridAt([-20, -9, -14], 1, [37, 30, 27]), ballDistance(21));
  const read = voxelReader(source);
  for (let trial = 0; trial < 30; trial++) {
    const first = [0, 1, 2].map(() => Math.floor(50 * random()) - 22);
    const moved = await builderOn(source, windowOf(source.grid, first, [33, 26, 31]), 3, 3, alone, task);
    expect(worstError(moved.finish(), (_, index) => read(...index.map((at, axis) => at + first[axis])))).toBe(0);
  }
});

test('the middle of a ball is measured, where more points may be nearest than a list holds', async () => {
  const source = volumeOf(gridAt([-111.5, -111.5, -111.5], 1, [224, 224, 224]), ballDistance(108));
  const core = await offsetVolume(source, -104, together, task);
  const read = voxelReader(core);
  for (let x = 105; x < 119; x++)
    expect(read(x, 110, 113)).toBeCloseTo(Math.min(ballDistance(4)(x - 111.5, 1.5, 1.5), 3), 0.7);
}, 60_000);

test('a solid with more surface than expected in each brick is measured', async () => {
  const plates = (x) => Math.abs(((x + 0.3) % 4) - 2) - 1;
  const source = volumeOf(gridAt([0, 0, 0], 1, [40, 40, 40]), plates);
  const read = voxelReader(await offsetVolume(source, 0.4, together, task));
  for (let x = 8; x < 32; x++) expect(read(x + 1, 20, 20)).toBeCloseTo(plates(x) - 0.4, 1);
});
