import { describe, expect, test } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { cpuCompute } from '../support/compute.ts';
import { bake, countPieces, enclosed, lathe, moved, sheet, TILT, valuesAt, without } from '../support/scenes.ts';
import { box, join, keepFaces, mesh, reversed, sphere } from '../support/shapes.ts';
import { valuesOf, worstError } from '../support/solids.ts';
import { boxDistance, eachVoxel } from '../support/volumes.ts';

const compute = cpuCompute();
const single = cpuCompute(1);
const wedge = (degrees) => {
  const half = 2 * Math.tan((degrees * Math.PI) / 360);
  const ends = [0, 1].flatMap((z) => [
    [2, 0, z],
    [0, half, z],
    [0, -half, z],
  ]);
  return mesh(ends, [
    [2, 1, 0],
    [3, 4, 5],
    [0, 1, 4, 3],
    [1, 2, 5, 4],
    [2, 0, 3, 5],
  ]);
};

test.each([
  ['a ball', sphere(1)],
  ['a box', box([0, 0, 0], [3, 2, 1])],
  ['a wedge of 40°', wedge(40)],
  ['a wedge of 25°', wedge(25)],
  [
    'a cone',
    lathe([
      [0, 0],
      [0.7, 0],
      [0, 2],
    ]),
  ],
  ['a plate of two voxels and a half', box([0, 0, 0], [1, 1, 0.06])],
])('%s comes out as by the plain rule, with its edges sharp', async (_, shape) => {
  const geometry = transformGeometry(shape, TILT);
  const [auto, plain] = await Promise.all(['auto', 'nonzero'].map((rule) => bake(geometry, compute, { rule })));
  const expected = valuesOf(plain.volume);
  // Only a speck at a tip may go.
  const changed = valuesOf(auto.volume).flatMap((value, voxel) =>
    Math.abs(value - expected[voxel]) > 1e-4 ? [value + expected[voxel]] : [],
  );
  expect(changed.length).toBeLessThan(12);
  expect(changed).toEqual(changed.map(() => expect.closeTo(0, 4)));
  expect(countPieces(auto.volume)).toBe(1);
});

test.each([20, 25, 30])('a wire stays joined to the tip of a cone of %i°', async (degrees) => {
  const profile = [
    [0, 0],
    [Math.tan((degrees * Math.PI) / 360), 0],
    [0.002, 1],
    [0.002, 2],
    [0, 2],
  ];
  const { volume } = await bake(transformGeometry(lathe(profile, 8), TILT), compute);
  expect(countPieces(volume)).toBe(1);
  const [tip] = valuesAt(volume, moved([[0, 0, 1.9]], TILT));
  expect(tip).toBeLessThan(0);
});

describe.each([3, Infinity])('in a band of %d', (band) => {
  const bar = boxDistance([1.5, 1, 1], [0.5, 0, 0]);
  test.each([
    ['overlapping parts', join(box(), box([0.3, -1, -1], [2, 1, 1]))],
    [
      'parts that meet within rounding',
      join(box([-1, -1, -1], [0.53125 - 2e-5, 1, 1]), box([0.53125 + 2e-5, -1, -1], [2, 1, 1])),
    ],
    [
      'a lining just under the surface',
      join(box([-1, -1, -1], [2, 1, 1]), box([-0.97, -0.97, -0.97], [1.97, 0.97, 0.97])),
    ],
    [
      'an open part in a closed one',
      join(box([-1, -1, -1], [2, 1, 1]), without(box([-0.9, -0.5, -0.5], [1, 0.5, 0.9]), '+x')),
    ],
  ])('the buried faces of %s do not count', async (_, geometry) => {
    const { volume, solid, task } = await bake(geometry, compute, { band });
    // Where a buried face crosses a ridge of the depth, the first-order estimate is up to half a voxel short.
    expect(worstError(volume, bar)).toBeLessThan(0.55);
    const places = [
      [0.3, 0, 0],
      [0.53125, 0.2, 0.1],
      [0.9, 0, 0.85],
      [3, 0, 0],
    ];
    const found = await solid.distances(Float64Array.from(places.flat()), task);
    expect([...found]).toEqual(places.map((place) => expect.closeTo(bar(...place), 2)));
  });

  test('a sheet is just thick enough, and a thickness or a shell makes it as thick as asked', async () => {
    const flat = boxDistance([1, 1, 0]);
    const { volume } = await bake(sheet(1), compute, { band });
    expect(worstError(volume, (...at) => flat(...at) - 0.87 * volume.grid.voxelSize)).toBeLessThan(1e-3);
    for (const options of [{ thickness: 0.3 }, { shell: 0.3 }]) {
      expect(
        worstError((await bake(sheet(1), compute, { band, ...options })).volume, (...at) => flat(...at) - 0.15),
      ).toBeLessThan(1e-3);
    }
  });
});

test('a thin wall grows evenly to the thickness, and a thick part beside it keeps its size', async () => {
  const geometry = join(box([-1, -1, -0.06], [1, 1, 0.06]), box([1.5, -0.5, -0.5], [2.5, 0.5, 0.5]));
  const { volume } = await bake(geometry, compute, { thickness: 0.4, resolution: 70 });
  const [above, below, corner] = valuesAt(volume, [0.025, 0.025, 0.225, 0.025, 0.025, -0.225, 2.525, 0.525, 0.525]);
  expect([above, below, corner]).toEqual([0.025, 0.025, 0.025 * Math.sqrt(3)].map((value) => expect.closeTo(value, 2)));
});

test('without thickening, what is lost is named with the thickness that keeps it', async () => {
  const { volume, warnings, remedies } = await bake(join(box(), sheet(2)), compute, { thicken: false });
  expect(enclosed(volume)).toBeCloseTo(8, 5);
  expect(warnings).toEqual([expect.stringMatching(/^A part near \(.*\) is open or thinner than a voxel/)]);
  expect(remedies).toMatchObject([{ parameter: 'thickness', value: 0.17 }]);
});

test('the cap across a hole is smooth on voxels finer than the lattice', async () => {
  const { volume } = await bake(without(box(), '+z'), compute, { resolution: 200 });
  expect(worstError(volume, boxDistance([1, 1, 1]))).toBeLessThan(0.5);
});

describe.each(['auto', 'nonzero'])('by the rule %s', (rule) => {
  const holed = keepFaces(sphere(1), ([x, y, z]) => z < 0.8 && x + y < 1.2);
  const scene = transformGeometry(join(holed, sheet(1.1, -0.3), box([0.5, -0.2, -0.2], [1.2, 0.2, 0.2])), {
    rotation: [10, 20, 30],
  });

  test.each([
    [40, 3],
    [40, Infinity],
    [160, 3],
  ])('windows of a grid of %d with a band of %d equal the whole', async (resolution, band) => {
    const whole = (await bake(scene, compute, { rule, resolution, band })).volume;
    const { origin, voxelSize, size } = whole.grid;
    const read = voxelReader(whole);
    for (const corner of [0, 3, 5, 7]) {
      const first = size.map((side, axis) => ((corner >> axis) & 1 ? (side >> 1) + axis : 0));
      const grid = gridAt(
        origin.map((place, axis) => place + first[axis] * voxelSize),
        voxelSize,
        size.map((side) => (side >> 1) - 2),
      );
      const { volume } = await bake(scene, compute, { rule, grid, band });
      let [sides, worst] = [0, 0];
      eachVoxel(volume, (value, _, [x, y, z]) => {
        const right = read(x + first[0], y + first[1], z + first[2]);
        sides += Number(value < 0 !== right < 0);
        worst = Math.max(worst, Math.abs(value - right) / voxelSize);
      });
      expect(sides).toBe(0);
      expect(worst).toBeLessThan(0.05);
    }
  });
});

test('a small window of very fine voxels follows the faces, and stays open in a room', async () => {
  const ball = sphere(1, [0, 0, 0.9], 4);
  const scene = join(reversed(box([-3, -3, 0], [3, 3, 3])), ball);
  const grid = gridAt([-0.002, -0.002, 1.898], 2e-4, [20, 20, 20]);
  const [{ volume }, alone] = [
    await bake(scene, compute, { grid }),
    await bake(ball, compute, { grid, rule: 'nonzero' }),
  ];
  expect(enclosed(volume)).toBeGreaterThan(0);
  const expected = valuesOf(alone.volume);
  expect(valuesOf(volume).filter((value, voxel) => Math.abs(value - expected[voxel]) > 2e-5)).toEqual([]);
});

test('the result does not depend on the number of threads', async () => {
  const scene = transformGeometry(join(without(box(), '+z'), sheet(1.5), sphere(0.7, [1, 0, 0], 6)), TILT);
  const [one, two] = [await bake(scene, single, { resolution: 150 }), await bake(scene, compute, { resolution: 150 })];
  expect(Buffer.from(one.volume.values.buffer).equals(Buffer.from(two.volume.values.buffer))).toBe(true);
});

test('a volume that stays in the kernels’ memory equals one that is copied out', async () => {
  const geometry = transformGeometry(join(sphere(1), sheet(1.5)), TILT);
  const copied = await bake(geometry, compute);
  const endLoan = compute.solids.lend();
  const [lent, second] = [await bake(geometry, compute), await bake(geometry, compute)];
  expect(lent.volume.values.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(second.volume.values.buffer).toBeInstanceOf(ArrayBuffer);
  expect(lent.volume.values).toHaveLength(copied.volume.values.length);
  expect(valuesOf(lent.volume)).toEqual(valuesOf(copied.volume));
  endLoan();
});

test('so many faces across one edge that its step overflows need no more sums', async () => {
  const nested = (count) =>
    join(...Array.from({ length: count }, (_, n) => sphere(1 + n * 1e-4, [0, 0, 0], 6)), sheet(0.1, 1.3));
  const sumsFor = async (count) => {
    let sums = 0;
    const castPoints = (source, points, task) => (
      (sums += points.length / 3),
      compute.mesh.castPoints(source, points, task)
    );
    await bake(nested(count), { ...compute, mesh: { ...compute.mesh, castPoints } });
    return sums;
  };
  expect(await sumsFor(20)).toBeLessThan(1.2 * (await sumsFor(2)));
});

test.each([
  ['closed', sphere(1)],
  ['holed', keepFaces(sphere(1), ([, , z]) => z < 0.9)],
])('a window that no face of a %s ball comes near is all of one side', async (_, geometry) => {
  const sideOf = async (origin) => {
    const { volume } = await bake(geometry, compute, { grid: gridAt(origin, 1 / 1200, [24, 24, 24]) });
    return [...new Set(valuesOf(volume).map(Math.sign))];
  };
  expect(await sideOf([0.1, 0, -0.2])).toEqual([-1]);
  expect(await sideOf([0.9, 0.9, -0.9])).toEqual([1]);
});
