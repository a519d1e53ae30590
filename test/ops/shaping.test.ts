import { describe, expect, test } from 'vitest';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { createMeshingKernels } from '../../src/cpu/meshing/kernels.ts';
import { createVoxelKernels } from '../../src/cpu/voxels/kernels.ts';
import { gridOver } from '../../src/solid/grid.ts';
import { volumeToMesh } from '../../src/volume/mesh/marching-cubes.ts';
import { combineVolumes } from '../../src/volume/ops/boolean.ts';
import { isEmpty } from '../../src/volume/ops/emptiness.ts';
import { offsetVolume } from '../../src/volume/ops/offset.ts';
import { shellVolume } from '../../src/volume/ops/shell.ts';
import { smoothVolume } from '../../src/volume/ops/smooth.ts';
import { createPool } from '../support/pool.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, boxDistance, eachVoxel, enclosedVolume, volumeOf } from '../support/volumes.ts';

const pool = createPool(1);
const kernels = createVoxelKernels(pool);
const task = createTask();
const VOXEL = 0.05;

function around(centre, half, { voxelSize = VOXEL, shift = 0, padding = 3 } = {}) {
  const bounds = {
    min: centre.map((value, axis) => value - half[axis] - shift),
    max: centre.map((value, axis) => value + half[axis]),
  };
  const grid = gridOver(bounds, { resolution: 0, voxelSize, padding });
  return gridAt(
    grid.origin.map((value) => value + shift),
    voxelSize,
    grid.size,
  );
}
const ball = (radius, centre = [0, 0, 0], options = {}) =>
  volumeOf(around(centre, [radius, radius, radius], options), ballDistance(radius, centre), options);
const box = (half, centre = [0, 0, 0], options = {}) =>
  volumeOf(around(centre, half, options), boxDistance(half, centre), options);

/** Holds every voxel to the true distance, in voxels: the worst, and the mean over the band. */
function expectDistances(volume, exact, worstAllowed, meanAllowed = 0.02) {
  let [worst, sum, count] = [0, 0, 0];
  eachVoxel(volume, (value, point) => {
    const expected = Math.min(Math.max(exact(...point), volume.inside), volume.outside);
    const error = Math.abs(value - expected) / volume.grid.voxelSize;
    worst = Math.max(worst, error);
    if (Math.abs(expected) < volume.outside) [sum, count] = [sum + error, count + 1];
  });
  expect(count).toBeGreaterThan(1000);
  expect(worst).toBeLessThan(worstAllowed);
  expect(sum / count).toBeLessThan(meanAllowed);
}

/** The true distance to a Boolean of two balls on the x axis: to the arcs that remain, or to the circle where they meet. */
function twoBalls(operation, radiusA, radiusB, apart) {
  const seamX = (apart ** 2 + radiusA ** 2 - radiusB ** 2) / (2 * apart);
  const seamR = Math.sqrt(radiusA ** 2 - seamX ** 2);
  return (x, y, z) => {
    const r = Math.hypot(y, z);
    const [fromA, fromB] = [Math.hypot(x, r), Math.hypot(x - apart, r)];
    const footAInB = (x / fromA) * radiusA > seamX;
    const footBInA = apart + ((x - apart) / fromB) * radiusB < seamX;
    const distance = Math.min(
      Math.hypot(x - seamX, r - seamR),
      footAInB === (operation === 'intersection') ? Math.abs(fromA - radiusA) : Infinity,
      footBInA === (operation !== 'union') ? Math.abs(fromB - radiusB) : Infinity,
    );
    const [inA, inB] = [fromA < radiusA, fromB < radiusB];
    return { union: inA || inB, intersection: inA && inB, difference: inA && !inB }[operation] ? -distance : distance;
  };
}

describe.each(['union', 'intersection', 'difference'])('the %s of two balls', (operation) => {
  test.each([
    ['one lattice', {}, {}],
    ['a shifted lattice', {}, { shift: 0.017 }],
    ['coarser voxels', {}, { voxelSize: 0.07 }],
    ['finer voxels', {}, { voxelSize: 0.04 }],
    ['much finer voxels', {}, { voxelSize: 0.022 }],
    ['full bands', { band: Infinity }, { band: Infinity, shift: 0.017 }],
    ['a full and a narrow band', { band: Infinity }, {}],
    ['a narrow and a full band', {}, { band: Infinity, padding: 1 }],
  ])('on %s is a distance field', async (_, optionsA, optionsB) => {
    const result = await combineVolumes(
      ball(0.8, [0, 0, 0], optionsA),
      ball(0.6, [0.9, 0, 0], optionsB),
      { operation, blend: 0 },
      kernels,
      task,
    );
    expect(result.grid.voxelSize).toBe(VOXEL);
    expect(result.band === Infinity).toBe(optionsA.band === Infinity);
    expectDistances(result, twoBalls(operation, 0.8, 0.6, 0.9), result.band === Infinity ? 0.9 : 0.35, 0.05);
  });
});

describe('SDF Boolean', () => {
  test('forgets the wall between two boxes that touch', async () => {
    const [left, right] = [-0.5, 0.5].map((x) => box([0.5, 0.6, 0.7], [x, 0, 0]));
    expectDistances(
      await combineVolumes(left, right, { operation: 'union', blend: 0 }, kernels, task),
      boxDistance([1, 0.6, 0.7]),
      0.01,
    );
  });

  test.each([3, Infinity])('rounds an edge by the blend radius, with a band of %d', async (band) => {
    const [a, b] = [box([1, 0.5, 1.2], [0, 0, 0], { band }), box([0.5, 1, 1.2], [0, 0, 0], { band })];
    const result = await combineVolumes(a, b, { operation: 'intersection', blend: 0.3 }, kernels, task);
    const rounded = (x, y) => boxDistance([0.2, 0.2, 9])(x, y, 0) - 0.3;
    let worst = 0;
    eachVoxel(result, (value, [x, y, z]) => {
      const expected = Math.min(Math.max(rounded(x, y), result.inside), result.outside);
      if (Math.abs(z) < 0.3) worst = Math.max(worst, Math.abs(value - expected));
    });
    expect(worst / VOXEL).toBeLessThan(0.1);
  });

  test('fills the corner of a union with a fillet', async () => {
    const [floor, wall] = [box([1.2, 0.2, 1], [0, -0.2, 0]), box([0.2, 1.2, 1], [-0.2, 0, 0], { shift: 0.02 })];
    const result = await combineVolumes(floor, wall, { operation: 'union', blend: 0.4 }, kernels, task);
    const errors = [];
    eachVoxel(result, (value, [x, y, z]) => {
      const expected = 0.4 - Math.hypot(0.4 - x, 0.4 - y);
      if (Math.abs(z) < 0.4 && x < 0.4 && y < 0.4 && Math.abs(expected) < result.outside)
        errors.push(Math.abs(value - expected));
    });
    expect(errors.length).toBeGreaterThan(500);
    expect(Math.max(...errors) / VOXEL).toBeLessThan(0.1);
  });

  test('is empty for solids that do not meet, and for a solid less itself', async () => {
    const a = ball(0.5);
    expect(isEmpty(a)).toBe(false);
    expect(
      isEmpty(await combineVolumes(a, ball(0.5, [9, 0, 0]), { operation: 'intersection', blend: 0 }, kernels, task)),
    ).toBe(true);
    expect(isEmpty(await combineVolumes(a, a, { operation: 'difference', blend: 0 }, kernels, task))).toBe(true);
  });

  test('refuses a union too large for a grid', async () => {
    await expect(
      combineVolumes(ball(0.5), ball(0.5, [900, 0, 0]), { operation: 'union', blend: 0 }, kernels, task),
    ).rejects.toThrow(/past the limit/);
  });
});

describe('Offset', () => {
  test.each([
    [0.02, 3],
    [0.6, 3],
    [-0.45, 3],
    [0.3, Infinity],
    [-0.3, Infinity],
  ])('moves a ball by %d with a band of %d', async (distance, band) => {
    const result = await offsetVolume(ball(0.8, [0, 0, 0], { band }), distance, kernels, task);
    expect(result.band).toBe(band);
    expectDistances(result, ballDistance(0.8 + distance), 0.1);
  });

  test.each([
    [3, 0.15, 0.03],
    [0, 0.6, 0.15],
  ])('rounds a box outward and keeps it sharp inward, with a padding of %d', async (padding, worst, mean) => {
    const half = [0.51, 0.62, 0.73];
    const source = box(half, [0, 0, 0], { padding });
    expectDistances(
      await offsetVolume(source, 0.4, kernels, task),
      (...at) => boxDistance(half)(...at) - 0.4,
      worst,
      mean,
    );
    expectDistances(await offsetVolume(source, -0.21, kernels, task), boxDistance([0.3, 0.41, 0.52]), 0.87, 0.05);
  });

  test('leaves no trace of a gap that it closed', async () => {
    const pair = (x, y, z) => Math.min(ballDistance(0.5)(x, y, z), ballDistance(0.3, [0.9, 0, 0])(x, y, z));
    const source = volumeOf(around([0.35, 0, 0], [0.85, 0.5, 0.5]), pair);
    expectDistances(await offsetVolume(source, 0.3, kernels, task), twoBalls('union', 0.8, 0.6, 0.9), 0.25);
  });

  test('takes an occupancy, and shrinks a solid to nothing', async () => {
    const filled = volumeOf(ball(0.8).grid, (...at) => +(ballDistance(0.8)(...at) < 0), { kind: 'occupancy' });
    expectDistances(await offsetVolume(filled, 0.2, kernels, task), ballDistance(1), 0.87, 0.5);
    expect(isEmpty(await offsetVolume(filled, -0.9, kernels, task))).toBe(true);
  });

  test('gives the same voxels at any scale and place', async () => {
    const source = ball(0.5);
    const scale = 2 ** -20;
    const tiny = {
      ...source,
      grid: { ...source.grid, origin: [5e3, 0, 0], voxelSize: VOXEL * scale },
      values: source.values.map((value) => value * scale),
      outside: source.outside * scale,
      inside: source.inside * scale,
    };
    const [small, large] = [
      await offsetVolume(tiny, 0.22 * scale, kernels, task),
      await offsetVolume(source, 0.22, kernels, task),
    ];
    expect(small.values.every((value, index) => value / scale === large.values[index])).toBe(true);
  });
});

describe('Shell', () => {
  test.each([
    ['inside', 0.65],
    ['both', 0.8],
    ['outside', 0.95],
  ])('puts the wall %s', async (side, middle) => {
    const result = await shellVolume(ball(0.8), { thickness: 0.3, side }, kernels, task);
    expectDistances(result, (...at) => Math.abs(ballDistance(middle)(...at)) - 0.15, 0.1);
  });

  test('warns of a wall that the voxels cannot hold', async () => {
    const warnings = [];
    await shellVolume(
      ball(0.3),
      { thickness: 0.03, side: 'inside' },
      kernels,
      createTask({ onWarning: (text) => warnings.push(text) }),
    );
    expect(warnings).toEqual([expect.stringMatching(/may have holes/)]);
  });
});

describe('Smooth', () => {
  test.each([3, Infinity])('takes the noise off a ball, with a band of %d', async (band) => {
    const random = seeded(1);
    const noisy = volumeOf(ball(0.9).grid, (...at) => ballDistance(0.9)(...at) + VOXEL * (random() - 0.5), { band });
    // A Gaussian of deviation σ moves a sphere in by σ²/r.
    expectDistances(await smoothVolume(noisy, 0.2, kernels, task), ballDistance(0.9 - 0.1 ** 2 / 0.9), 0.2, 0.05);
  });

  test('rounds the corners of a box and leaves its faces in place', async () => {
    const mesh = await volumeToMesh(
      await smoothVolume(box([0.5, 0.6, 0.9]), 0.2, kernels, task),
      createMeshingKernels(pool),
    );
    const highest = [0, 1, 2].map((axis) =>
      mesh.positions.reduce((high, value, at) => (at % 3 === axis ? Math.max(high, value) : high), 0),
    );
    highest.forEach((value, axis) => expect(value).toBeCloseTo([0.5, 0.6, 0.9][axis], 3));
    expect(enclosedVolume(mesh)).toBeLessThan(0.97 * 1 * 1.2 * 1.8);
  });
});

test('an operation can be cancelled', async () => {
  await expect(offsetVolume(ball(0.5), 0.5, kernels, createTask({ signal: { aborted: true } }))).rejects.toThrow(
    'Cancelled',
  );
});
