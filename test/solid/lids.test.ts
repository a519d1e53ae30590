import { describe, expect, test } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { cpuCompute } from '../support/compute.ts';
import { bake, lathe, moved, TILT, without } from '../support/scenes.ts';
import { box, join, keepFaces, reversed, sphere } from '../support/shapes.ts';
import { eachVoxel } from '../support/volumes.ts';

const compute = cpuCompute();
const floorless = (shape) => without(shape, '-z');
const tower = box([-1, -1, 0], [1, 1, 3]);
const inner = box([-0.8, -0.8, 0], [0.8, 0.8, 4]);
const wings = [box([-2, -1, 0], [2, 1, 3]), box([-1, -2, 0], [1, 2, 2.5])];
const outline = box([-1.03, -1.03, 0], [1.03, 1.03, 3.03]);
const leg = box([-0.3, -0.3, -1.5], [0.3, 0.3, 1]);
const skirt = (radius, height, hem) => lathe([...hem, [radius, 0], [0.6 * radius, height], [0, height]]);

/** A model, and the same with its floors. */
const models = {
  'the crossing wings of a house': [join(...wings.map(floorless)), join(...wings)],
  'a tower within a tower': [join(floorless(tower), floorless(inner)), join(tower, inner)],
  'a tower with a toon outline': [join(floorless(tower), reversed(floorless(outline))), outline],
  'two skirts, and a leg that stands out of them': [
    join(skirt(1, 2, []), skirt(0.9, 2.2, []), leg),
    join(skirt(1, 2, [[0, 0]]), skirt(0.9, 2.2, [[0, 0]]), leg),
  ],
};

/** In voxels: how far from the right surface a voxel of the wrong side lies at most. */
async function largestError(open, closed, transform, resolution) {
  const right = (await bake(transformGeometry(closed, transform), compute, { resolution, band: 6 })).volume;
  const read = voxelReader((await bake(transformGeometry(open, transform), compute, { grid: right.grid })).volume);
  let error = 0;
  eachVoxel(right, (value, _, at) => {
    if (value < 0 !== read(...at) < 0) error = Math.max(error, Math.abs(value));
  });
  return error / right.grid.voxelSize;
}

describe.each(Object.entries(models))('%s gets a flat floor', (_, [open, closed]) => {
  test('as made', async () => expect(await largestError(open, closed, {}, 56)).toBeLessThan(0.6));
  test('when turned', async () => expect(await largestError(open, closed, TILT, 56)).toBeLessThan(1.2));
});

test('the floor is flat between the nodes of a coarser lattice, and for queries', async () => {
  const [open, closed] = models['the crossing wings of a house'];
  expect(await largestError(open, closed, TILT, 160)).toBeLessThan(1.5);
  const { solid, task } = await bake(transformGeometry(open, TILT), compute);
  const places = moved(
    [0.02, -0.02, -0.3].map((z) => [0.1, 0.2, z]),
    TILT,
  );
  expect([...(await solid.contains(places, task))]).toEqual([1, 0, 0]);
});

test('the halves of a ball still close over the gap between them', async () => {
  const ball = sphere(1);
  const halves = keepFaces(ball, ([, , z]) => Math.abs(z) > 0.12);
  const { solid, task } = await bake(halves, compute);
  expect([
    ...(await solid.contains(
      moved(
        [
          [0, 0, 0],
          [0.5, 0, 0],
          [0, 0, 0.5],
        ],
        {},
      ),
      task,
    )),
  ]).toEqual([1, 1, 1]);
});
