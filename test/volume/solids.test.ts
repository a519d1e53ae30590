import { voxelReader } from '../../src/compute/cells.ts';
import { isInside, marginOf } from '../../src/compute/rule.ts';
import { createTask } from '../../src/core/task.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { sampleSurface } from '../../src/geometry/sample-surface.ts';
import { prepareSurface } from '../../src/solid/surface.ts';
import { solidOf } from '../../src/solid/winding-region.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { columnsOf, withColumns } from '../support/columns.ts';
import { cpuCompute } from '../support/compute.ts';
import { exactWinding } from '../support/exact.ts';
import { box, join, keepFaces, mesh, reversed, seeded, sphere } from '../support/shapes.ts';
import { solidify, valuesOf, worstError } from '../support/solids.ts';
import { ballDistance, boxDistance, eachVoxel } from '../support/volumes.ts';
import { describe, expect, test } from 'vitest';

const compute = cpuCompute();
const cube = boxDistance([1, 1, 1]);
const lidless = keepFaces(box(), (_, face) => face < 10);
const overlapping = join(box(), box([0, -1, -1], [2, 1, 1]));
const bowl = keepFaces(sphere(1, [0, 0, 0], 8), ([x, y, z], face) => z + 0.4 * x * y < 0.5 && seeded(face)() > 0.05);

const paths = {
  'rays and rasterizing': [compute, {}],
  'rays and searching': [compute, { band: Infinity }],
  'sums and searching': [{ ...compute, shortcuts: false }, {}],
  'Barnes-Hut': [compute, { sum: { method: 'barnes-hut' } }],
  'the stochastic method': [compute, { sum: { method: 'stochastic' } }],
};

describe.each(Object.entries(paths))('by %s', (_, [on, options]) => {
  test.each([
    ['a closed box', box(), cube, 1e-4],
    ['a box inside out', reversed(box()), cube, 1e-4],
    ['buried faces do not count', overlapping, boxDistance([1.5, 1, 1], [0.5, 0, 0]), 1e-3],
    ['a buried part does not count', join(box(), sphere(0.5, [0.2, 0.1, 0], 4)), cube, 1e-4],
    [
      'a cavity stays',
      join(box(), reversed(box([-0.4, -0.4, -0.4], [0.4, 0.4, 0.4]))),
      (...at) => Math.max(cube(...at), -boxDistance([0.4, 0.4, 0.4])(...at)),
      1e-4,
    ],
    // The cap's triangles cut the corner at the rim.
    ['a missing lid is capped', lidless, cube, 0.4],
  ])('%s', async (_name, geometry, distanceAt, bound) => {
    const { volume, warnings } = await solidify(geometry, on, options);
    expect(worstError(volume, distanceAt)).toBeLessThan(bound);
    expect(warnings).toEqual([]);
  });

  test.each(['nonzero', 'positive', 'even-odd'])(
    'sides follow the exact sum by the rule %s, with no jumps',
    async (rule) => {
      const geometry = join(bowl, box([0, 0, -0.3], [1.3, 0.8, 0.9]), reversed(box([-1.2, -1.2, -1], [-0.3, -0.4, 0])));
      const { volume } = await solidify(geometry, on, { ...options, rule, resolution: 24 });
      const read = voxelReader(volume);
      const { size, voxelSize } = volume.grid;
      const wrong = [];
      let step = 0;
      eachVoxel(volume, (value, point, [x, y, z]) => {
        if (x + 1 < size[0] && y + 1 < size[1] && z + 1 < size[2]) {
          step = Math.max(
            step,
            ...[read(x + 1, y, z), read(x, y + 1, z), read(x, y, z + 1)].map((next) => Math.abs(next - value)),
          );
        }
        if ((x + y + z) % 3 > 0 || Math.abs(value) < 0.01 * voxelSize) return;
        const winding = exactWinding(geometry, point);
        if (marginOf(rule, winding) > 0.02 && value < 0 !== isInside(rule, winding)) wrong.push([x, y, z]);
      });
      expect(wrong).toEqual([]);
      expect(step / voxelSize).toBeLessThan(1.05);
    },
  );
});

test('a named method is the one that runs', async () => {
  expect((await solidify(bowl, compute)).facts.method).toBe('ray');
  for (const method of ['exact', 'barnes-hut', 'stochastic']) {
    expect((await solidify(bowl, compute, { sum: { method }, resolution: 8 })).facts.method).toBe(method);
  }
});

test('the number of sums follows the area, not the volume', async () => {
  const evaluations = async (resolution) =>
    (await solidify(lidless, compute, { kind: 'occupancy', resolution, sum: { method: 'exact' } })).counts.evaluations;
  expect((await evaluations(192)) / (await evaluations(96))).toBeLessThan(5);
});

test('a part that stands on a face buries its footprint', async () => {
  const { volume } = await solidify(join(box([-1, -1, -1], [1, 1, 0]), box([-0.5, -0.5, 0], [0.5, 0.5, 1])), compute, {
    band: Infinity,
  });
  // The voxel is 1/32 above the footprint; the nearest true surface is the upper box's wall.
  expect(voxelReader(volume)(19, 19, 19)).toBeCloseTo(-(0.5 - 1 / 32), 5);
});

test('faces too tangled to split are traced like caps', async () => {
  const random = seeded(2);
  const slabs = Array.from({ length: 60 }, () => {
    const { positions, triangles } = box([-0.6, -0.6, -0.02], [0.6, 0.6, 0.02]);
    const [slopeX, slopeY] = [random() - 0.5, random() - 0.5];
    for (let at = 0; at < positions.length; at += 3)
      positions[at + 2] += slopeX * positions[at] + slopeY * positions[at + 1];
    return { positions, triangles };
  });
  const tangle = join(...slabs);
  const surface = await prepareSurface(tangle, defaultSumOptions, compute, createTask());
  expect((await solidOf(surface, 'nonzero').faces(1, createTask())).closed).toBe(false);
  const read = voxelReader((await solidify(tangle, compute)).volume);
  const steps = Array.from({ length: 900 }, (_, n) =>
    Math.abs(read(n % 30, 12, n / 30) - read(n % 30, 12, n / 30 + 1)),
  );
  expect(Math.max(...steps) / (1.2 / 32)).toBeLessThan(1.05);
});

test('a cap on the bounds is found without padding', async () => {
  for (const geometry of [lidless, keepFaces(box(), (_, face) => face > 1)]) {
    expect(worstError((await solidify(geometry, compute, { padding: 0 })).volume, cube)).toBeLessThan(0.4);
  }
});

test('a cube at 8 fills 512 voxels, and fog thickens over the band', async () => {
  const { volume } = await solidify(box(), compute, { kind: 'occupancy', resolution: 8 });
  expect(valuesOf(volume).reduce((sum, value) => sum + value)).toBe(512);
  const fog = voxelReader((await solidify(box(), compute, { kind: 'fog', band: 2 })).volume);
  expect([2, 3, 4, 5, 19].map((x) => fog(x, 19, 19))).toEqual(
    [0, 0.25, 0.75, 1, 1].map((value) => expect.closeTo(value, 5)),
  );
});

test('scale, place and thread count do not change the voxels', async () => {
  const reference = (await solidify(bowl, compute)).volume;
  for (const [scale, shift] of [
    [1e-6, 0],
    [1e3, 0],
    [1, 5e6],
  ]) {
    const { volume } = await solidify(
      { ...bowl, positions: bowl.positions.map((value) => value * scale + shift) },
      compute,
    );
    const values = valuesOf(volume);
    expect(
      valuesOf(reference).filter((value, n) => Math.abs(values[n] / scale - value) > 1e-3 * reference.grid.voxelSize),
    ).toEqual([]);
  }
  const alone = (await solidify(bowl, single)).volume;
  expect(Buffer.from(alone.values.buffer).equals(Buffer.from(reference.values.buffer))).toBe(true);
});
const single = cpuCompute(1);

test('a scan becomes a solid, with or without its areas and normals', async () => {
  const cloud = await sampleSurface(sphere(1, [0, 0, 0], 32), { count: 6000, seed: 1 }, createTask());
  const { positions, normals } = columnsOf(cloud);
  for (const scan of [
    cloud,
    withColumns(createGeometry({ positions }), { normal: normals }),
    createGeometry({ positions }),
  ]) {
    const { volume, warnings } = await solidify(scan, compute);
    expect(worstError(volume, ballDistance(1))).toBeLessThan(0.25);
    expect(warnings).toEqual([]);
  }
});

describe('thin things', () => {
  const sheet = mesh(
    [
      [2, -1, 0],
      [4, -1, 0],
      [4, 1, 0],
      [2, 1, 0],
    ],
    [[0, 1, 2, 3]],
  );
  const wire = createGeometry({ positions: Float64Array.of(0, 0, 0, 2, 0, 0), segments: Uint32Array.of(0, 1) });
  const wall = box([2, -1, -0.01], [4, 1, 0.01]);
  const toSheet = boxDistance([1, 1, 0], [3, 0, 0]);
  const besideCube = (...at) => Math.min(cube(...at), toSheet(...at) - 0.2);

  test.each([
    ['a sheet', sheet, /empty.*--thickness/],
    ['a wire', wire, /empty.*--thickness/],
    ['a sheet beside a solid', join(box(), sheet), /missing.*--thickness/],
    ['a wall beside a solid', join(box(), wall), /missing.*--thickness/],
  ])('%s is not lost in silence', async (_, geometry, warning) => {
    for (const kind of ['sdf', 'occupancy']) {
      expect((await solidify(geometry, compute, { kind, resolution: 40 })).warnings).toEqual([
        expect.stringMatching(warning),
      ]);
    }
  });

  test.each([
    ['a sheet', join(box(), sheet), besideCube, 1e-3],
    ['a wall', join(box(), wall), besideCube, 0.25],
    ['a wire', wire, (...at) => boxDistance([1, 0, 0], [1, 0, 0])(...at) - 0.2, 1e-3],
  ])('%s comes out as thick as asked, and solid parts keep their size', async (_, geometry, distanceAt, bound) => {
    for (const band of [3, Infinity]) {
      const { volume, warnings } = await solidify(geometry, compute, { thickness: 0.4, resolution: 40, band });
      expect(worstError(volume, distanceAt)).toBeLessThan(bound);
      expect(warnings).toEqual([]);
    }
  });

  test('a finely meshed thin shell comes out as thick as asked', async () => {
    const shell = join(sphere(1, [0, 0, 0], 56), reversed(sphere(0.96, [0, 0, 0], 56)));
    const { volume } = await solidify(shell, compute, { thickness: 0.4, resolution: 24 });
    expect(worstError(volume, (...at) => Math.abs(ballDistance(0.98)(...at)) - 0.2)).toBeLessThan(0.35);
  });

  test('a thicker wall grows evenly on both sides', async () => {
    const { volume } = await solidify(box([-1, -1, -0.1], [1, 1, 0.1]), compute, { thickness: 0.4, resolution: 40 });
    const near = [];
    eachVoxel(
      volume,
      (value, [x, y, z]) =>
        Math.max(Math.abs(x), Math.abs(y)) < 0.7 &&
        Math.abs(Math.abs(z) - 0.2) < 0.1 &&
        near.push(value - Math.abs(z) + 0.2),
    );
    expect(near.length).toBeGreaterThan(1000);
    expect(Math.max(...near.map(Math.abs))).toBeLessThan(0.005);
  });

  test.each([
    [
      'a tetrahedron',
      mesh(
        [
          [1, 1, 1],
          [1, -1, -1],
          [-1, 1, -1],
          [-1, -1, 1],
        ],
        [
          [0, 1, 2],
          [0, 3, 1],
          [0, 2, 3],
          [1, 3, 2],
        ],
      ),
    ],
    ['a faceted ball', sphere(1, [0, 0, 0], 5)],
  ])('the corners of %s are not thin', async (_, geometry) => {
    const count = async (thickness) =>
      valuesOf((await solidify(geometry, compute, { kind: 'occupancy', thickness })).volume).filter(Boolean).length;
    expect(await count(0.3)).toBe(await count(0));
  });
});
