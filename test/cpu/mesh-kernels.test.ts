import { cellCounts, OUTSIDE_TILE, voxelReader } from '../../src/compute/cells.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { isInside, marginOf, rules } from '../../src/compute/rule.ts';
import { allOutside, sideReader } from '../../src/compute/sides.ts';
import { createTask } from '../../src/core/task.ts';
import { withArena } from '../../src/cpu/heap.ts';
import { HeapBand } from '../../src/cpu/mesh/band.ts';
import { createMeshKernels } from '../../src/cpu/mesh/kernels.ts';
import { collectRecords } from '../../src/cpu/mesh/records.ts';
import { unmatchedEdges } from '../../src/geometry/unmatched-edges.ts';
import { CENTRE, pairsAcross } from '../../src/solid/pieces.ts';
import { exactDistance, exactWinding } from '../support/exact.ts';
import { createPool } from '../support/pool.ts';
import { box, join, keepFaces, mesh, reversed, seeded, sphere } from '../support/shapes.ts';
import { afterAll, describe, expect, test } from 'vitest';

const pool = createPool();
const kernels = createMeshKernels(pool);
const task = createTask();
afterAll(() => pool.dispose());

const local = (geometry) => ({
  kind: 'triangles',
  positions: Float32Array.from(geometry.positions),
  triangles: geometry.triangles,
  unmatched: unmatchedEdges(geometry),
});

function soup(count, size, seed) {
  const random = seeded(seed);
  const centres = Array.from({ length: count }, () => [0, 1, 2].map(() => (1 - size) * (random() - 0.5)));
  const points = centres.flatMap((centre) =>
    [0, 1, 2].map(() => centre.map((value) => value + size * (random() - 0.5))),
  );
  return mesh(
    points,
    centres.map((_, face) => [3 * face, 3 * face + 1, 3 * face + 2]),
  );
}

const octahedron = sphere(0.5, [0, 0, 0], 2);
octahedron.positions.forEach((value, at) => (octahedron.positions[at] = Math.round(2 * value) / 2));

// Its vertices are peaks, pits and saddles.
const bumpy = sphere(0.4, [0, 0, 0], 10);
bumpy.positions.forEach((value, at) => (bumpy.positions[at] = value * (0.9 + 0.2 * seeded(Math.floor(at / 3) + 1)())));

// The grid's rows pass exactly through the vertices and edges of the octahedron and the boxes.
const grid = gridAt([-0.625, -0.625, -0.625], 1 / 16, [21, 21, 21]);
const shapes = {
  octahedron,
  'octahedron with holes': keepFaces(octahedron, (_, face) => face % 3 > 0),
  'box without a wall': keepFaces(box([-0.5, -0.25, -0.5], [0.5, 0.25, 0.25]), (_, face) => face > 1),
  'overlapping and reversed boxes': join(
    box([-0.5, -0.5, -0.5], [0.25, 0.25, 0.25]),
    box([-0.25, -0.25, -0.25], [0.5, 0.5, 0.5]),
    reversed(box([0.125, -0.5, 0], [0.5, 0, 0.375])),
  ),
  'sphere with holes': keepFaces(sphere(0.5, [0, 0, 0], 8), ([x], face) => x < 0.25 && seeded(face)() > 0.1),
  soup: soup(40, 0.9, 1),
  'one triangle': soup(1, 0.9, 2),
  'bumpy sphere': bumpy,
};
const voxels = Array.from({ length: 21 ** 3 }, (_, n) => [Math.floor(n / 441), Math.floor(n / 21) % 21, n % 21]);
const centreOf = (voxel) => voxel.map((index) => index / 16 - 0.625);

describe.each(Object.entries(shapes))('%s', (_, geometry) => {
  const source = local(geometry);
  const distances = voxels.map((voxel) => exactDistance(source, centreOf(voxel)));
  const windings = voxels.map((voxel) => exactWinding(source, centreOf(voxel)));
  const points = Float32Array.from(voxels.flatMap(centreOf));

  test('rays from points give the exact winding number', async () => {
    const values = await kernels.castPoints(source, points, task);
    const errors = windings.map((exact, n) => (distances[n] > 1e-3 ? Math.abs(values[n] - exact) : 0));
    expect(Math.max(...errors)).toBeLessThan(1e-4);
  });

  test.each(rules)('rays along rows give every side by the rule %s', async (rule) => {
    const sideAt = sideReader(await kernels.castGrid(source, grid, rule, task));
    const clear = (n) => distances[n] > 1e-5 && marginOf(rule, windings[n]) > 1e-4;
    expect(voxels.filter((voxel, n) => clear(n) && sideAt(...voxel) !== Number(isInside(rule, windings[n])))).toEqual(
      [],
    );
  });

  test('the search finds the nearest triangle within its reach', async () => {
    for (const reach of [Infinity, 0.125]) {
      const values = await kernels.nearest(source, points, reach, task);
      expect(Math.max(...distances.map((exact, n) => Math.abs(values[n] - Math.min(exact, reach))))).toBeLessThan(1e-6);
    }
  });

  test.each([
    ['add', 3],
    ['search', 3],
    ['search', 50],
  ])('a band filled by %s to %d voxels holds the same distances', async (way, width) => {
    const bricks = await kernels.withBand(grid, width, async (band) => {
      await band[way](source, task);
      return band.sign(allOutside(cellCounts(grid)), width, 1 / 16, task);
    });
    const read = voxelReader({ grid, ...bricks, outside: width / 16 });
    expect(
      Math.max(...voxels.map((voxel, n) => Math.abs(read(...voxel) - Math.min(distances[n], width / 16)))),
    ).toBeLessThan(1e-6);
  });
});

test('triangles collapsed to a segment or a point have a distance', async () => {
  const source = local(
    mesh(
      [
        [-0.4, 0, 0],
        [0.3, 0.1, 0],
        [0, 0.4, 0.4],
        [-0.05, 0.05, 0],
      ],
      [
        [0, 1, 1],
        [2, 2, 2],
        [0, 3, 1],
      ],
    ),
  );
  const values = await kernels.nearest(source, Float32Array.from(voxels.flatMap(centreOf)), Infinity, task);
  expect(
    Math.max(...voxels.map((voxel, n) => Math.abs(values[n] - exactDistance(source, centreOf(voxel))))),
  ).toBeLessThan(1e-6);
  const bricks = await kernels.withBand(grid, 6, async (band) => {
    await band.add(source, task);
    return band.sign(allOutside(cellCounts(grid)), 6, 1 / 16, task);
  });
  const read = voxelReader({ grid, ...bricks, outside: 6 / 16 });
  expect(Math.max(...voxels.map((voxel, n) => Math.abs(read(...voxel) - Math.min(values[n], 6 / 16))))).toBeLessThan(
    1e-6,
  );
});

test('stores grow for a mesh that fills its grid', async () => {
  const plates = local(
    join(...Array.from({ length: 50 }, (_, n) => box([-0.5, -0.5, n / 50 - 0.5], [0.5, 0.5, n / 50 - 0.49]))),
  );
  const fine = gridAt([-0.49875, -0.49875, -0.49875], 1 / 400, [400, 400, 400]);
  const sides = await kernels.castGrid(plates, fine, 'nonzero', task);
  const bricks = await kernels.withBand(fine, 2, async (band) => {
    await band.add(plates, task);
    return band.sign(sides, 2, 1, task);
  });
  const read = voxelReader({ grid: fine, ...bricks });
  for (const at of [8, 200, 384]) {
    expect([0, 1, 2, 3, 4, 5].map((z) => read(at, at, at + z))).toEqual(
      [-0.5, -1.5, -1.5, -0.5, 0.5, 1.5].map((value) => expect.closeTo(value, 3)),
    );
  }
});

test('a store grows past one brick for each cell, when cells that gave theirs up claim another', async () => {
  const module = await pool.kernels('mesh');
  const small = gridAt([-0.5, -0.5, -0.5], 1 / 8, [8, 8, 8]);
  // The point is within reach of the first voxel along each axis, but not along the diagonal until it has grown.
  const point = local(mesh([[-0.75, -0.75, -0.75]], [[0, 0, 0]]));
  const count = await withArena(pool.heap, async (arena) => {
    const band = new HeapBand(module, arena, pool.threads, small, 3);
    await band.add(point, task);
    await band.applySides(allOutside([1, 1, 1]), 3, 1, task);
    expect(band.slots[0]).toBe(OUTSIDE_TILE);
    await band.add(point, task, { address: arena.copy(Float32Array.of(0.8)), most: 0.8 });
    return band.count;
  });
  expect(count).toBe(2);
});

test('cuts are found where parts overlap, and nowhere on a clean mesh', async () => {
  expect((await kernels.findCuts(local(sphere(0.5)), 1000, task)).triangles).toHaveLength(0);
  const pierced = local(
    mesh(
      [
        [-0.5, -0.5, 0],
        [0.5, -0.5, 0],
        [-0.5, 0.5, 0],
        [-0.4, -0.25, -0.1],
        [0, -0.25, -0.1],
        [-0.2, -0.25, 0.1],
      ],
      [
        [0, 1, 2],
        [3, 4, 5],
      ],
    ),
  );
  const { triangles, ends } = await kernels.findCuts(pierced, 1000, task);
  const at = 4 * triangles.indexOf(0);
  expect([...ends.subarray(at, at + 4)]).toEqual([0.2, 0.25, 0.4, 0.25].map((value) => expect.closeTo(value, 5)));
});

test('cuts are found among the slivers of a fan, which crowd its hub', async () => {
  const count = 8000;
  const rim = Array.from({ length: count }, (_, n) => (2 * Math.PI * n) / count);
  const fan = mesh(
    [...rim.map((angle) => [0.45 * Math.cos(angle), 0.45 * Math.sin(angle), 0]), [0, 0, 0]],
    rim.map((_, n) => [count, n, (n + 1) % count]),
  );
  expect((await kernels.findCuts(local(fan), 1e6, task)).triangles).toHaveLength(0);
  // It meets the fan from (0.2, 0.01) to (0.2, 0.09).
  const knife = mesh(
    [
      [0.2, -0.03, -0.1],
      [0.2, 0.13, -0.1],
      [0.2, 0.05, 0.1],
    ],
    [[0, 1, 2]],
  );
  const { triangles } = await kernels.findCuts(local(join(fan, knife)), 1e6, task);
  const [first, last] = [0.01, 0.09].map((y) => Math.floor((Math.atan2(y, 0.2) * count) / (2 * Math.PI)));
  const slivers = Array.from({ length: last - first + 1 }, (_, n) => first + n);
  expect(new Set(triangles)).toEqual(new Set([...slivers, count]));
});

describe('a rim too long to sum edge by edge', () => {
  const sieve = local(
    keepFaces(sphere(0.5, [0, 0, 0], 32), ([x, y, z], face) => z + 2 * x * y < 0.2 && seeded(face)() > 0.08),
  );
  const picked = voxels.filter((voxel, n) => n % 13 === 0 && Math.abs(Math.hypot(...centreOf(voxel)) - 0.5) > 2e-3);
  const windings = picked.map((voxel) => exactWinding(sieve, centreOf(voxel)));

  test('gives winding numbers to within 5e-4', async () => {
    expect(sieve.unmatched.length / 2).toBeGreaterThan(600);
    const values = await kernels.castPoints(sieve, Float32Array.from(picked.flatMap(centreOf)), task);
    expect(Math.max(...windings.map((exact, n) => Math.abs(values[n] - exact)))).toBeLessThan(5e-4);
  });

  test('gives a point the same value, whichever others are asked for with it', async () => {
    const rough = { ...sieve, rough: true };
    const all = await kernels.castPoints(rough, Float32Array.from(picked.flatMap(centreOf)), task);
    const few = await kernels.castPoints(
      rough,
      Float32Array.from(picked.filter((_, n) => n % 3 === 0).flatMap(centreOf)),
      task,
    );
    expect(few).toEqual(all.filter((_, n) => n % 3 === 0));
  });

  test('gives the same sides along rows as from points', async () => {
    const fine = gridAt([-0.51, -0.52, -0.53], 1 / 61, [64, 64, 64]);
    const all = Array.from({ length: 64 ** 3 }, (_, n) => [n >> 12, (n >> 6) & 63, n & 63]);
    const values = await kernels.castPoints(
      sieve,
      Float32Array.from(all.flatMap((voxel) => voxel.map((index, axis) => fine.origin[axis] + index / 61))),
      task,
    );
    const sideAt = sideReader(await kernels.castGrid(sieve, fine, 'nonzero', task));
    expect(
      all.filter(
        (voxel, n) =>
          marginOf('nonzero', values[n]) > 1e-3 && sideAt(...voxel) !== Number(isInside('nonzero', values[n])),
      ),
    ).toEqual([]);
  });
});

test('one ray through a face gives the winding number on both its sides', async () => {
  const source = local(
    join(
      shapes['sphere with holes'],
      shapes.soup,
      box([0, 0, 0], [0.4, 0.4, 0.4]),
      reversed(box([0, 0, 0], [0.4, 0.4, 0.4])),
    ),
  );
  const pairs = pairsAcross(source, CENTRE, 1e-4);
  const values = await kernels.castFaces(source, 1e-4, task);
  const errors = Array.from(values, (value, n) =>
    Math.abs(value - exactWinding(source, pairs.subarray(3 * n, 3 * n + 3))),
  );
  expect(Math.max(...errors)).toBeLessThan(0.02);
});

test('past the most cuts that are wanted, it tells only which faces have any', async () => {
  const source = local(join(soup(60, 0.5, 3), sphere(0.01, [0.48, 0.48, 0.48], 4)));
  const all = await kernels.findCuts(source, 1e6, task);
  const tangled = await kernels.findCuts(source, 10, task);
  expect(all.triangles.length).toBeGreaterThan(10);
  expect(tangled.ends).toBeUndefined();
  expect([...tangled.triangles]).toEqual([...new Set(all.triangles)].toSorted((a, b) => a - b));
});

test('records come in the same order when their pages run out', async () => {
  const module = await pool.kernels('mesh');
  const cells = { cellsX: 4, cellsY: 4, cellsZ: 4 };
  const random = seeded(5);
  const masks = Uint8Array.from({ length: 64 * 64 }, () => 256 * random());
  const [roomy, tight] = await withArena(pool.heap, async (arena) => {
    const values = {
      ...cells,
      sides: arena.copy(Int32Array.from({ length: 64 }, (_, n) => n)),
      masks: arena.copy(masks),
      slots: arena.copy(new Int32Array(64).fill(-1)),
      bricks: 0,
    };
    const run = (places, part) => module.run('findOpenEdges', 16, { ...values, ...places }, part);
    const collect = async (pageCount) =>
      (await collectRecords(arena, { chunks: 16, recordWords: 4, pageCount }, run, task)).slice();
    return [await collect(1000), await collect(3)];
  });
  expect(roomy.length).toBeGreaterThan(100_000);
  expect(Buffer.from(roomy.buffer).equals(Buffer.from(tight.buffer))).toBe(true);
});
