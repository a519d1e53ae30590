import { describe, expect, test } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { cpuCompute } from '../support/compute.ts';
import { bake, lathe, moved, sheet, TILT, valuesAt, without } from '../support/scenes.ts';
import { box, join, mesh, reversed } from '../support/shapes.ts';
import { eachVoxel } from '../support/volumes.ts';

const compute = cpuCompute();
const floorless = (shape) => without(shape, '-z');
const tower = box([-1, -1, 0], [1, 1, 3]);
const inner = box([-0.8, -0.8, 0], [0.8, 0.8, 4]);
const wings = [box([-2, -1, 0], [2, 1, 3]), box([-1, -2, 0], [1, 2, 2.5])];
const outline = box([-1.03, -1.03, 0], [1.03, 1.03, 3.03]);
const leg = box([-0.3, -0.3, -1.5], [0.3, 0.3, 1]);
const skirt = (radius, height, hem) => lathe([...hem, [radius, 0], [0.6 * radius, height], [0, height]]);

const tube = (rotation, ends) =>
  transformGeometry(lathe([...(ends ? [[0, -2]] : []), [0.5, -2], [0.5, 2], ...(ends ? [[0, 2]] : [])]), { rotation });
const tubes = (ends) => join(tube([0, 0, 0], ends), tube([20, 0, 0], ends), tube([0, 15, 0], ends));
const block = (low, high, rotation) => transformGeometry(box(low, high), { rotation: [0, 0, rotation] });
const blocks = [
  block([-1.5, -1.5, 0], [1.5, 1.5, 2], 0),
  block([-2, -0.4, -0.3], [2, 0.6, 2.5], 25),
  block([-2, -0.7, -0.1], [2, 0.2, 1.5], 100),
  block([0, 0, -0.4], [1, 1, 3], 50),
];
/** The shaft between the four sees their fronts, and of the tower only its ceiling. */
const ringed = [tower, ...[0, 90, 180, 270].map((rotation) => block([0.35, -1.2, 0], [1.3, 1.2, 3.3], rotation))];
/** The tower without a floor, and with a doorway that leads out of that opening. */
const doorway = join(
  without(tower, '-z', '-y'),
  mesh(
    [
      [-1, 0],
      [-0.3, 0],
      [-0.3, 1],
      [0.3, 1],
      [0.3, 0],
      [1, 0],
      [1, 3],
      [-1, 3],
    ].map(([x, z]) => [x, -1, z]),
    [
      [0, 1, 2, 7],
      [2, 3, 6, 7],
      [4, 5, 6, 3],
    ],
  ),
);

/** A model, and the same with its openings closed. */
const models = {
  'the crossing wings of a house': [join(...wings.map(floorless)), join(...wings)],
  'a tower within a tower': [join(floorless(tower), floorless(inner)), join(tower, inner)],
  'blocks that are sunk into the ground': [join(sheet(3), ...blocks.map(floorless)), join(sheet(3), ...blocks)],
  'a tower that four blocks stand in': [join(...ringed.map(floorless)), join(...ringed)],
  'a bundle of tubes': [tubes(false), tubes(true)],
  'a tower with a doorway': [join(doorway, floorless(inner)), join(tower, inner)],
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

describe.each(Object.entries(models))('%s is closed flat', (_, [open, closed]) => {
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

async function inside(geometry, places, options) {
  const { solid, task } = await bake(geometry, compute, options);
  return [...(await solid.contains(moved(places, {}), task))];
}

test.each([
  [
    'the next length of a pipe',
    lathe(
      [
        [0.9, 3.25],
        [0.9, 6],
        [0, 6],
      ],
      20,
    ),
  ],
  [
    'a loose end cap',
    lathe(
      [
        [0.9, 3.25],
        [0, 3.25],
      ],
      20,
    ),
  ],
])('the gap to %s is bridged', async (_, cover) => {
  const pipe = lathe([
    [0, 0],
    [1, 0],
    [1, 3],
  ]);
  expect(
    await inside(join(pipe, cover), [
      [0, 0, 3.12],
      [0.3, 0.2, 3.1],
    ]),
  ).toEqual([1, 1]);
});

test('a body with lids is said to be capped, and can be left open', async () => {
  const [open] = models['the crossing wings of a house'];
  expect((await bake(open, compute)).notes.join()).toContain('Capped the holes of');
  expect(
    await inside(
      open,
      [
        [0, 0, 1],
        [1.5, 0, 1],
      ],
      { open: [[0, 0, 1]] },
    ),
  ).toEqual([0, 1]);
});

test('rims that get no lid swell no cap beyond the bounds', async () => {
  const torn = [1, 0.9].map((radius) => {
    const silo = lathe(
      [
        [radius, 0],
        [radius, 3 + radius],
        [0, 3 + radius],
      ],
      64,
    );
    silo.positions[2] = 1;
    return silo;
  });
  const { volume } = await bake(join(...torn), compute);
  let lowest = 0;
  eachVoxel(volume, (value, [, , z]) => value < 0 && (lowest = Math.min(lowest, z)));
  expect(valuesAt(volume, [0, 0, 2])[0]).toBeLessThan(0);
  expect(-lowest / volume.grid.voxelSize).toBeLessThan(1);
});
