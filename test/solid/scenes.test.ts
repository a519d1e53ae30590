import { describe, expect, test } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { createTask } from '../../src/core/task.ts';
import { repair } from '../../src/geometry/repair.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { cpuCompute } from '../support/compute.ts';
import {
  bake,
  countPieces,
  enclosed,
  largestStep,
  lathe,
  moved,
  sheet,
  TILT,
  valuesAt,
  without,
} from '../support/scenes.ts';
import { box, join, keepFaces, reversed, seeded, sphere } from '../support/shapes.ts';

const compute = cpuCompute();
const cube = (half) => box([-half, -half, -half], [half, half, half]);
const twoSided = (geometry) => join(geometry, reversed(geometry));
const crate = box([-1, -1, 0], [1, 1, 2]);
const room = join(reversed(box([-3, -3, 0], [3, 3, 3])), box([-1, -1, 0], [1, 1, 1]));
const house = join(without(box([-2, -2, 0], [2, 2, 2]), '-z'), sheet(5));
const leaves = Array.from({ length: 9 }, (_, n) =>
  transformGeometry(transformGeometry(sheet(0.25), { rotation: [0, -15, 0], translation: [0.25, 0, 0] }), {
    rotation: [0, 0, 137 * n],
    translation: [0, 0, 0.4 + 0.02 * n],
  }),
);
const holed = keepFaces(sphere(1), ([x, , z]) => z < 0.85 && x > -0.9);
const random = seeded(3);
const flips = Array.from({ length: holed.triangles.length / 3 }, () => random() < 0.4);
const soup = join(
  keepFaces(holed, (_, face) => !flips[face]),
  reversed(keepFaces(holed, (_, face) => flips[face])),
);

/** A scene, places that are solid, places that are air, and its pieces if not one. */
const scenes = {
  'a floorless house on the ground': [
    house,
    [
      [0, 0, 1],
      [1.5, 1.5, 0.5],
    ],
    [[4, 4, 1]],
  ],
  'a closed crate in a valley': [
    join(
      crate,
      reversed(
        lathe([
          [0, 0],
          [3, 0],
          [6, 3],
        ]),
      ),
    ),
    [[0, 0, 1]],
    [[3, 0, 1.2]],
  ],
  'a closed room with a table': [room, [[0, 0, 0.5]], [[2, 2, 2]]],
  'a floor and two walls': [
    join(reversed(without(box([0, 0, 0], [4, 4, 4]), '+x', '+y', '+z')), box([1, 1, 0], [2, 2, 1])),
    [[1.5, 1.5, 0.5]],
    [[0.5, 0.5, 0.5]],
  ],
  'a floorless cupboard in a room': [
    join(room, without(box([1.5, 1.5, 0], [2.5, 2.5, 2]), '-z')),
    [[2, 2, 1]],
    [[-2, -2, 2]],
  ],
  'a car with seats and bolts, saved inside out but for one seat': [
    join(
      reversed(box([-3, -1.5, 0], [3, 1.5, 2])),
      box([0, 0, 0], [1, 1, 1]),
      ...[-2, 0, 2].map((x) => reversed(box([x, 1.4, 0.5], [x + 0.35, 1.75, 0.85]))),
    ),
    [
      [-2, -0.5, 1],
      [0.17, 1.6, 0.67],
    ],
    [],
  ],
  'leaf cards': [
    join(box([-0.03, -0.03, 0], [0.03, 0.03, 1]), ...leaves),
    [],
    [
      [0.15, 0, 0.8],
      [0.15, 0, 0.25],
    ],
  ],
  'stacked decals': [
    join(box([-1, -1, 0], [1, 1, 0.6]), sheet(0.6, 0.602), sheet(0.56, 0.604), box([0.8, 0.8, 0], [1, 1, 1.2])),
    [[0, 0, 0.3]],
    [[0, 0, 0.75]],
  ],
  'a mug with a label': [
    join(
      lathe([
        [0, 0],
        [0.5, 0],
        [0.5, 1],
        [0.42, 1],
        [0.42, 0.1],
        [0, 0.1],
      ]),
      lathe([
        [0.502, 0.05],
        [0.502, 0.95],
      ]),
    ),
    [[0, 0, 0.05]],
    [[0, 0, 0.5]],
  ],
  'a toon outline': [
    join(cube(1), reversed(cube(1.01))),
    [
      [0, 0, 0],
      [0.8, 0.8, 0.8],
    ],
    [],
  ],
  'an outline around a body with a hole': [
    join(holed, reversed(transformGeometry(holed, { scale: [1.02, 1.02, 1.02] }))),
    [[0, 0, 0]],
    [],
  ],
  'two-sided parts': [
    twoSided(join(box([-2, -1, 0], [2, 1, 1.5]), box([-0.5, -0.5, 0], [0.5, 0.5, 1]))),
    [
      [0, 0, 0.6],
      [1.5, 0, 0.6],
    ],
    [],
  ],
  'a two-sided fin': [join(cube(1), twoSided(sheet(2))), [[0, 0, 0.5]], [[1.6, 1.6, 0.4]]],
  'a body with holes, inside out': [reversed(holed), [[0, 0, 0]], []],
  'a soup of random flips': [
    soup,
    [
      [0, 0, 0],
      [0.5, 0, 0.5],
    ],
    [],
  ],
  'a cavity': [join(cube(2), reversed(cube(1))), [[1.5, 0, 0]], [[0, 0, 0]]],
  'a hollow body saved inside out': [join(reversed(cube(2)), cube(1)), [[1.5, 0, 0]], [[0, 0, 0]]],
  'one of two parts inside out': [
    join(cube(1), reversed(box([0.5, -0.5, -0.5], [3, 0.5, 0.5]))),
    [
      [0.75, 0, 0],
      [2, 0, 0],
    ],
    [],
  ],
  'a shallow bowl': [
    lathe([
      [0, 0],
      [0.6, 0.08],
      [1, 0.3],
    ]),
    [],
    [[0, 0, 0.2]],
  ],
  'a table with a thin top': [
    join(box([0, 0, 0.5], [1, 0.6, 0.503]), box([0, 0, 0], [0.1, 0.1, 0.501]), box([0.9, 0.5, 0], [1, 0.6, 0.501])),
    [],
    [[0.5, 0.3, 0.42]],
  ],
  'two bodies joined by a short thread': [
    join(box([-2, -1, -1], [-0.2, 1, 1]), box([0.2, -1, -1], [2, 1, 1]), box([-0.3, 0.01, 0.01], [0.3, 0.03, 0.03])),
    [[1, 0, 0]],
    [[0, 0.6, 0.6]],
  ],
  'a wire': [
    { ...join(cube(1), box([3, 2, 1], [3.5, 2.5, 1.5])), segments: Uint32Array.of(7, 8) },
    [[0, 0, 0]],
    [[2, -0.5, 0]],
  ],
};

async function expectScene(geometry, solid, air, transform, options, on = compute) {
  const baked = await bake(transformGeometry(geometry, transform), on, options);
  const places = moved([...solid, ...air], transform);
  const right = [...solid.map(() => true), ...air.map(() => false)];
  expect(valuesAt(baked.volume, places).map((value) => value < 0)).toEqual(right);
  expect(Array.from(await baked.solid.contains(places, baked.task), Boolean)).toEqual(right);
  return { ...baked, places, right };
}

describe.each([
  ['as made', {}],
  ['turned, scaled and moved', TILT],
])('%s', (_, transform) => {
  test.each(Object.entries(scenes))('%s', async (_name, [geometry, solid, air]) => {
    const { volume } = await expectScene(geometry, solid, air, transform, { resolution: 56 });
    expect(countPieces(volume)).toBe(1);
    expect(largestStep(volume)).toBeLessThan(1.1);
  });
});

const some = ['a floorless house on the ground', 'a closed room with a table', 'a mug with a label'];

describe.each(some)('%s is the same solid', (name) => {
  const [geometry, solid, air] = scenes[name];

  test('on voxels much finer than the lattice of its chambers', async () => {
    await expectScene(geometry, solid, air, TILT, { resolution: 300 });
  });

  test.each(['barnes-hut', 'stochastic'])('by %s', async (method) => {
    const { facts } = await expectScene(geometry, solid, air, {}, { sum: { method } });
    expect(facts.method).toBe(method);
  });

  test('after Repair has turned its faces', async () => {
    await expectScene(await repair(geometry, compute.repair, createTask()), solid, air, {}, { repair: false });
  });

  test('in its occupancy, its full band and its distances at points', async () => {
    const {
      volume,
      solid: made,
      task,
      places,
      right,
    } = await expectScene(geometry, solid, air, TILT, { band: Infinity });
    expect(largestStep(volume)).toBeLessThan(1.25);
    const occupancy = await bake(transformGeometry(geometry, TILT), compute, { kind: 'occupancy' });
    expect(enclosed({ ...occupancy.volume, values: occupancy.volume.values.map((value) => -value), inside: -1 })).toBe(
      enclosed(volume),
    );
    expect(Array.from(await made.distances(places, task), (distance) => distance < 0)).toEqual(right);
  });
});

test('a hollow is filled on request, also behind a drilled hole', async () => {
  const hollow = scenes['a cavity'][0];
  expect(enclosed((await bake(hollow, compute)).volume)).toBeCloseTo(56, 5);
  expect(enclosed((await bake(hollow, compute, { fillCavities: true })).volume)).toBeCloseTo(64, 5);
  const flask = lathe([
    [0, 0],
    [1, 0],
    [1, 2],
    [0.05, 2],
    [0.05, 1.7],
    [0.7, 1.7],
    [0.7, 0.3],
    [0, 0.3],
  ]);
  await expectScene(flask, [], [[0, 0, 1]], {}, {});
  await expectScene(flask, [[0, 0, 1]], [], {}, { fillCavities: true });
  await expectScene(...scenes['a mug with a label'], {}, { fillCavities: true });
});

test('a chamber is shown, and its place overrules the decision at any resolution', async () => {
  const { volume, task, notes } = await bake(room, compute);
  const { chambers, thickened } = await volume.explain(task);
  expect(chambers).toMatchObject([{ solid: false, volume: expect.closeTo(104, 0) }]);
  expect(thickened.length).toBeGreaterThan(0);
  expect(notes.join('\n')).toMatch(
    /Left open 1 room or hollow, at \(.*\)\nThickened sheets and thin parts to 0.22, near \(/,
  );
  const filled = await expectScene(room, [[2, 2, 2]], [], {}, { fill: [chambers[0].place], resolution: 160 });
  expect((await filled.volume.explain(task)).chambers).toMatchObject([{ solid: true }]);

  const capped = await bake(holed, compute);
  const [body] = (await capped.volume.explain(task)).chambers;
  expect(capped.notes[0]).toMatch(/^Capped the holes of 1 body, at \(/);
  expect(body.mouth.length).toBeGreaterThan(0);
  await expectScene(holed, [], [[0, 0, 0]], {}, { open: [body.place] });
  expect((await bake(holed, compute, { fill: [[9, 9, 9]] })).warnings).toEqual([
    'Nothing is filled at (9, 9, 9), which lies in the open',
  ]);
});

test('a ground plane that dwarfs the rest is named', async () => {
  const parts = {
    names: ['Stool', 'Ground'],
    ofTriangle: new Uint32Array(14).fill(1, 12),
    ofSegment: new Uint32Array(0),
  };
  const { warnings, remedies } = await bake({ ...join(crate, sheet(30)), parts }, compute);
  expect(warnings).toEqual([expect.stringContaining('"Ground" takes up most of the grid')]);
  expect(remedies).toMatchObject([{ parameter: 'exclude', value: 'Ground' }]);
  expect((await bake(house, compute)).warnings).toEqual([]);
});

test('a negative part cuts only the parts that it names', async () => {
  const pieces = join(box([0, 0, 0], [4, 4, 2]), box([4, 0, 0], [6, 4, 2]), box([3, 1, -1], [5, 3, 3]));
  const parts = {
    names: ['a', 'b', 'hole'],
    cuts: [[], [], [0]],
    ofTriangle: new Uint32Array(36).map((_, face) => face / 12),
    ofSegment: new Uint32Array(0),
  };
  for (const rule of ['auto', 'nonzero'])
    expect(enclosed((await bake({ ...pieces, parts }, compute, { rule })).volume)).toBeCloseTo(44, 5);
});

test.each([40, 180])('the cap of a tilted hole is flat, with no steps, at resolution %i', async (resolution) => {
  const turn = { rotation: [7, 12, 0] };
  const cup = transformGeometry(
    lathe([
      [0, -1],
      [1, -1],
      [1, 0.5],
    ]),
    turn,
  );
  const { volume } = await bake(cup, compute, { resolution });
  const heights = [];
  const read = voxelReader(volume);
  const up = moved([[0, 0, 1]], turn);
  const { origin, voxelSize } = volume.grid;
  for (let n = 0; n < 200; n++) {
    const place = [...moved([[0.7 * random() - 0.35, 0.7 * random() - 0.35, 0.5]], turn)];
    const voxel = place.map((part, axis) => Math.round((part - origin[axis]) / voxelSize));
    const height = voxel.reduce((sum, index, axis) => sum + (origin[axis] + index * voxelSize) * up[axis], -0.5);
    heights.push(Math.abs(read(...voxel) - height) / voxelSize);
  }
  expect(Math.max(...heights)).toBeLessThan(0.05);
});
