import { describe, expect, it } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { windowOf } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { DisjointSets } from '../../src/geometry/disjoint-sets.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { withHints } from '../../src/geometry/scan/hints.ts';
import { unmatchedEdges } from '../../src/geometry/unmatched-edges.ts';
import { cloudSolid } from '../../src/solid/cloud/cloud-solid.ts';
import { gridOver } from '../../src/solid/grid.ts';
import { regionSolid } from '../../src/solid/region-solid.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { cpuCompute } from '../support/compute.ts';
import { seeded } from '../support/shapes.ts';
import { eachVoxel } from '../support/volumes.ts';
import { ball, cloudOf, heightAt, hills, rings, seenFrom, shaken, sides, times } from './clouds.ts';

const compute = cpuCompute(2);
const inBall = (point) => Math.hypot(...point) < 1;

async function solidOf(cloud, { resolution = 48, ...options } = {}) {
  const said = [];
  const task = createTask({ onNote: (text) => said.push(text), onWarning: (text) => said.push(text) });
  const grid = gridOver(boundsOf(cloud), { resolution, voxelSize: 0, padding: 3 });
  const { origin, voxelSize, size } = grid;
  const asked = { winding: defaultSumOptions, voxelSize, thickness: 0, thicken: true, fillCavities: false, ...options };
  const region = await cloudSolid(cloud, asked, compute, task);
  const solid = regionSolid(region);
  const volumeOn = async (window) => ({
    grid: window,
    outside: 1,
    inside: -1,
    ...(await solid.voxels(window, 3, task)),
  });
  const volume = await volumeOn(grid);
  const read = voxelReader(volume);
  const at = (point) => read(...point.map((part, axis) => Math.round((part - origin[axis]) / voxelSize)));
  return {
    said: said.join('\n'),
    region,
    volume,
    volumeOn,
    has: (point) => at(point) < 0,
    /** The share of these points that are within a voxel and a half of the surface. */
    seen: (points) => points.filter((point) => Math.abs(at(point)) < 1.5 * voxelSize).length / points.length,
    overlap(isInside) {
      let [both, either] = [0, 0];
      eachVoxel(volume, (value, point) => {
        both += Number(value < 0 && isInside(point));
        either += Number(value < 0 || isInside(point));
      });
      return both / either;
    },
    /** Of the inside, or with a `side` of false of the outside, joined through the faces of voxels. */
    pieces(side = true) {
      const sets = new DisjointSets(size[0] * size[1] * size[2]);
      const is = times(
        size[0] * size[1] * size[2],
        (n) => read(Math.floor(n / size[2] / size[1]), Math.floor(n / size[2]) % size[1], n % size[2]) < 0 === side,
      );
      is.forEach((own, n) =>
        [1, size[2], size[1] * size[2]].forEach((step) => own && is[n + step] && sets.join(n, n + step)),
      );
      return is.filter((own, n) => own && sets.rootOf(n) === n).length;
    },
  };
}

describe('a scan of a ball is the ball', () => {
  const random = seeded(1);
  const sight = (point) =>
    point.map((part, axis) => (axis === 2 ? 5 : 0) - part).map((part, _, all) => part / Math.hypot(...all));
  const lattice = times(25 ** 3, (n) => [n % 25, Math.floor(n / 25) % 25, Math.floor(n / 625)].map((k) => k / 12 - 1));
  const anywhere = (count) => times(count, () => times(3, () => 2 * random() - 1));
  it.each([
    ['in even points', cloudOf(ball()), 0.99, /estimated/],
    ['in few points', cloudOf(ball(200)), 0.96, /estimated/],
    ['in lines', cloudOf(rings(32, 800)), 0.98, /estimated/],
    ['in few lines, with normals', cloudOf(rings(12, 1500), rings(12, 1500)), 0.97, /^$/],
    ['in lines from pole to pole', cloudOf(rings(300, 24)), 0.98, /estimated/],
    ['in noisy lines', cloudOf(shaken(rings(24, 1500), 0.005)), 0.98, /estimated/],
    ['with more noise than spacing', cloudOf(shaken(ball(40_000), 0.025)), 0.96, /estimated/],
    ['with normals that point at the scanner', cloudOf(ball(), ball().map(sight)), 0.99, /do not stand across/],
    ['with normals that point inward', cloudOf(ball(), ball(3000, -1)), 0.99, /pointed inward/],
    [
      'with normals turned to one viewpoint',
      cloudOf(
        ball(),
        ball().map((point) => point.map((part) => (point[2] > 0.25 ? part : -part))),
      ),
      0.99,
      /Some normals pointed inward/,
    ],
    ['among outliers', cloudOf([...ball(8000), ...anywhere(200)]), 0.98, /Left out \d+ of the points/],
    [
      'at survey coordinates',
      cloudOf(ball().map(([x, y, z]) => [x + 4e5, y + 56e5, z])),
      0.99,
      /estimated/,
      [4e5, 56e5, 0],
    ],
    [
      'filled with a lattice of tall cells',
      cloudOf(
        times(41 * 41 * 11, (n) => [
          (n % 41) / 20 - 1,
          (Math.floor(n / 41) % 41) / 20 - 1,
          Math.floor(n / 1681) / 5.5 - 0.91,
        ]).filter(inBall),
      ),
      0.9,
      /particles/,
    ],
    ['filled with a lattice', cloudOf(lattice.filter(inBall)), 0.94, /particles/],
    [
      'with nodes inside its skin',
      cloudOf([...ball(5000), ...anywhere(6000).filter(inBall)]),
      0.98,
      /as well as lie on its skin/,
    ],
    ['filled at random', cloudOf(anywhere(30_000).filter(inBall)), 0.94, /particles/],
  ])('%s', async (_, cloud, least, note, centre = [0, 0, 0]) => {
    const solid = await solidOf(cloud, { resolution: 32 });
    expect(solid.overlap((point) => inBall(point.map((part, axis) => part - centre[axis])))).toBeGreaterThan(least);
    expect(solid.said).toMatch(note);
    const { positions, triangles } = (await solid.region.faces(0, createTask())).exposed;
    expect(unmatchedEdges(createGeometry({ positions: Float64Array.from(positions), triangles }))).toHaveLength(0);
  });
});

it.each([4, 12])('a floor that is %i times as sparse as the boulder on it reaches up to the boulder', async (ratio) => {
  const side = Math.round(Math.sqrt(12_000 / ratio));
  const rows = times(side ** 2, (n) => [n % side, Math.floor(n / side)].map((k) => (4 * k) / side - 2));
  const floor = shaken(rows, 1 / side)
    .filter(([x, y]) => Math.hypot(x, y) > 0.95)
    .map(([x, y]) => [x, y, -0.3]);
  const solid = await solidOf(cloudOf([...ball(10_000).filter(([, , z]) => z > -0.3), ...floor]), { resolution: 96 });
  const moat = times(2000, (n) => [...[Math.cos(n), Math.sin(n)].map((part) => part * (0.98 + n / 8000)), -0.3]);
  expect(moat.filter(solid.has).length / moat.length).toBeGreaterThan(0.97);
  expect(solid.has([0, 0, 0.5])).toBe(true);
  expect(solid.has([1.3, 0, 0.3])).toBe(false);
  expect(solid.pieces()).toBe(1);
});

it('joins no two small things across the gap between them', async () => {
  const solid = await solidOf(cloudOf([0, 900].flatMap((shift) => ball(200).map(([x, y, z]) => [x + shift, y, z]))));
  expect([0, 450, 900].map((x) => solid.has([x, 0, 0]))).toEqual([true, false, true]);
});

describe('what is seen from one side is a connected sheet', () => {
  const room = [
    [0, 0, 0],
    [4, 3, 2.5],
  ];
  it.each([
    [
      'hills',
      hills(),
      [
        [0.4, 0, 0.05],
        [-0.4, 0, -0.05],
      ],
    ],
    ['a corner', sides(...room, 200, '-x -y -z'), [[0.4, 0.4, 0.4]]],
    ['a room without a ceiling', sides(...room, 150, '-x +x -y +y -z'), [[2, 1.5, 1]]],
    [
      'a wire',
      times(1500, (n) => [Math.cos(n / 80), Math.sin(n / 80), n / 640]),
      [
        [0, 0, 1],
        [1, 0, 0.4],
      ],
    ],
    [
      'two points',
      [
        [0, 0, 0],
        [1, 1, 1],
      ],
      [[1, 0, 0]],
    ],
  ])('%s', async (_, points, air) => {
    const solid = await solidOf(cloudOf(points));
    expect(solid.seen(points)).toBeGreaterThan(0.99);
    expect(air.filter(solid.has)).toEqual([]);
    expect(solid.pieces()).toBe(1);
  });

  it('with no holes between its points, in voxels far finer than they are', async () => {
    const { has } = await solidOf(cloudOf(hills(1500)), { resolution: 128 });
    const between = hills(4000)
      .slice(1500)
      .filter(([x, y]) => Math.max(Math.abs(x), Math.abs(y)) < 0.9);
    const isCovered = ([x, y]) => times(9, (n) => [x, y, heightAt(x, y) + (n - 4) / 64]).some(has);
    expect(between.filter(isCovered).length / between.length).toBeGreaterThan(0.995);
  });

  it('unless thickening is off, which is said', async () => {
    const solid = await solidOf(cloudOf(hills(1500)), { thicken: false });
    expect([solid.pieces(), solid.said]).toEqual([0, expect.stringMatching(/volume is empty/)]);
  });
});

describe('walls that close all round', () => {
  const room = [
    [0, 0, 0],
    [5, 3, 2.5],
  ];
  const all = '-x +x -y +y -z +z';
  const walls = sides(...room, 200, all);
  const crate = sides([3, 1, 0], [4, 2, 0.8], 200, '-x +x -y +y +z');
  const inward = walls.map((point) => point.map((part, axis) => Number(part === 0) - Number(part === room[1][axis])));
  const twice = [
    [1, 1, 1.4],
    [4, 2, 1.4],
  ].flatMap((station) => seenFrom(station, room, ball(9000)));
  const random = seeded(6);
  const strays = times(60, () => room[1].map((side) => side * random()));
  const middle = [2, 1.5, 1.2];

  it.each([
    ['one station', seenFrom([1.2, 1.2, 1.2], room, rings(70, 140)), /thin out/],
    ['a station in the middle', seenFrom([2.5, 1.5, 1.25], room, ball(12_000)), /thin out/],
    ['one station, among stray reflections', [...seenFrom([1.2, 1.2, 1.2], room, ball(15_000)), ...strays], /thin out/],
    ['two stations', twice, /thin out/],
    ['furniture', [...walls, ...crate], /things stand inside/],
    ['furniture, with y up', [...walls, ...crate].map(([x, y, z]) => [x, z, y]), /things stand inside/],
    ['normals that point into it', walls, /normals point into it/, inward],
  ])('are a room, by %s', async (_, points, reason, normals?) => {
    const solid = await solidOf(cloudOf(points, normals));
    expect(solid.said).toMatch(reason);
    expect([solid.has(middle), solid.pieces(), solid.seen(points) > 0.99]).toEqual([false, 1, true]);
  });

  const hasMouth = ([x, y, z]) => z === 2.5 && Math.abs(x - 3.5) < 0.4 && Math.abs(y - 1.5) < 0.4;
  const pocket = sides([3.1, 1.1, 0.4], [3.9, 1.9, 2.5], 200, '-x +x -y +y -z');
  it.each([
    ['nothing else', walls],
    ['a deep pocket', [...walls.filter((point) => !hasMouth(point)), ...pocket]],
    ['a cavity', [...walls, ...sides([3, 0.7, 0.6], [4.4, 2.3, 1.9], 200, all)]],
  ])('are a solid with %s, which is said to be a guess', async (_, points) => {
    const solid = await solidOf(cloudOf(points));
    expect([solid.has(middle), solid.said]).toEqual([true, expect.stringMatching(/may be the walls of a room/)]);
  });

  it('are a solid beyond doubt with outward normals, without a floor, or when cavities are filled', async () => {
    for (const solid of [
      await solidOf(
        cloudOf(
          walls,
          inward.map((normal) => normal.map((part) => -part)),
        ),
      ),
      await solidOf(cloudOf(sides(...room, 200, '-x +x -y +y +z'))),
      await solidOf(cloudOf(twice), { fillCavities: true }),
    ])
      expect([solid.has(middle), /room/.test(solid.said)]).toEqual([true, false]);
  });

  it('are a solid when they were computed along rays from the middle of a blob', async () => {
    const blob = ball(12_000).map((way) =>
      way.map((part) => part * (1 + 0.25 * Math.sin(3 * way[0]) * Math.cos(4 * way[1]))),
    );
    expect((await solidOf(cloudOf(blob))).has([0, 0, 0])).toBe(true);
  });
});

it('keeps a floor, and the things on it solid', async () => {
  const floor = sides([-2, -2, -1], [5, 2, 0], 200, '-z').filter(([x, y]) => x < 2 || x > 4 || Math.abs(y) > 1);
  const points = [...ball(), ...floor, ...sides([2, -1, -1], [4, 1, 0.5], 200, '-x +x -y +y +z')];
  const solid = await solidOf(cloudOf(points), { resolution: 64 });
  expect(solid.seen(points)).toBeGreaterThan(0.98);
  expect(
    [
      [0, 0, 0],
      [3, 0, -0.3],
      [1.5, 0, -0.5],
      [0, 0, -1.25],
    ].map(solid.has),
  ).toEqual([true, true, false, false]);
});

it('keeps legs that are scanned far more sparsely than the body', async () => {
  const random = seeded(4);
  const legs = times(300, (n) => [(n % 2) - 0.5 + 0.1 * Math.cos(n), 0.1 * Math.sin(n), -0.9 - 1.4 * random()]);
  const solid = await solidOf(cloudOf([...ball(12_000), ...legs]));
  expect(solid.seen(legs)).toBeGreaterThan(0.97);
  expect([solid.has([0, 0, 0]), solid.has([0, 0, -1.8])]).toEqual([true, false]);
});

it('keeps a cavity and the part in it, or fills them', async () => {
  const cloud = cloudOf([...ball(5000), ...ball(2500, 0.66), ...ball(600, 0.3)]);
  expect(
    [
      [0.83, 0, 0],
      [0.48, 0, 0],
      [0, 0, 0],
    ].map((await solidOf(cloud)).has),
  ).toEqual([true, false, true]);
  const filled = await solidOf(cloud, { fillCavities: true });
  expect(filled.overlap(inBall)).toBeGreaterThan(0.99);
  expect(filled.seen(ball(50, 0.3))).toBe(0);
});

it('takes the points for what it is told that they are', async () => {
  const told = (points, role) => solidOf(withHints(cloudOf(points), { role, keepStrays: false }), { resolution: 32 });
  const hollow = await told(ball(), 'sheet');
  expect([hollow.has([0, 0, 0]), hollow.pieces(), hollow.pieces(false)]).toEqual([false, 1, 2]);
  expect((await told(sides([0, 0, 0], [4, 3, 2.5], 100, '-x +x -y +y -z'), 'skin')).has([2, 1.5, 1])).toBe(true);
});

it('has the same voxels in a window as in the whole grid', async () => {
  const { volume, volumeOn } = await solidOf(cloudOf([...ball(), ...sides([-2, -2, -1], [2, 2, 0], 150, '-z')]));
  const window = await volumeOn(windowOf(volume.grid, [19, 21, 2], [16, 16, 16]));
  const [whole, part] = [volume, window].map(voxelReader);
  const pairs = times(4096, (n) => [n >> 8, (n >> 4) & 15, n & 15]).map(([x, y, z]) => [
    whole(19 + x, 21 + y, 2 + z),
    part(x, y, z),
  ]);
  const clamped = (value) => Math.max(Math.min(value / volume.grid.voxelSize, 3), -3);
  expect(pairs.some(([value]) => value < 0) && pairs.some(([value]) => value > 0)).toBe(true);
  expect(Math.max(...pairs.map(([a, b]) => Math.abs(clamped(a) - clamped(b))))).toBeLessThan(1e-3);
});
