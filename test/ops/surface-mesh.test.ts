import { describe, expect, test } from 'vitest';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { valuesOf } from '../../src/geometry/attributes.ts';
import { volumeToMesh } from '../../src/volume/mesh/marching-cubes.ts';
import { surfaceMesh } from '../../src/volume/mesh/surface-mesh.ts';
import { combineVolumes } from '../../src/volume/ops/boolean.ts';
import { findPieces } from '../../src/volume/ops/pieces.ts';
import { resampleVolume, windowOver } from '../../src/volume/ops/regrid.ts';
import { cpuCompute, recordingTask } from '../support/compute.ts';
import { box, join, keepFaces, mesh as meshOf, seeded, sphere } from '../support/shapes.ts';
import { solidify } from '../support/solids.ts';
import { ballDistance, boxDistance, enclosedVolume, volumeOf } from '../support/volumes.ts';
import { countCrossings, expectSound, farthest, moved, pointsOf, samplesOf, turning } from './mesh-checks.ts';

const compute = cpuCompute();
const alone = cpuCompute(1);
const task = createTask();
const usual = { crisp: true, simplify: 0.1 };
const tilt = turning(17, 29, 41);
const grid = gridAt([-1.3, -1.2, -1.25], 0.05, [53, 48, 51]);
const ball = volumeOf(grid, ballDistance(1));

const remesh = (volume, options = usual) => surfaceMesh(volume, options, compute, task);
const marched = (volume) => volumeToMesh(volume, compute.meshing);
const solid = async (geometry, options) => (await solidify(geometry, compute, options)).volume;
const combine = (a, b, operation, blend = 0) => combineVolumes(a, b, { operation, blend }, compute.voxels, task);
const countOf = ({ triangles }) => triangles.length / 3;

/** The greatest distance between the two surfaces, either way, in voxels. */
function apart(mesh, truth, { grid: { voxelSize } }) {
  const from = (a, b) => farthest([...pointsOf(a.positions), ...samplesOf(a)], b);
  return Math.max(from(mesh, truth), from(truth, mesh)) / voxelSize;
}

test('the checks find two boxes that cross, and a flap', () => {
  expect(countCrossings(box())).toBe(0);
  expect(countCrossings(join(box(), moved(box(), tilt)))).toBeGreaterThan(0);
  expect(
    countCrossings(
      meshOf(
        [
          [0, 0, 0],
          [1, 0, 0],
          [0, 1, 0],
          [1, 1, 0],
        ],
        [
          [0, 1, 2],
          [1, 0, 3],
        ],
      ),
    ),
  ).toBe(1);
});

test('with no options, the mesh is that of marching cubes', async () => {
  expect(await remesh(ball, { crisp: false, simplify: 0, triangles: 0 })).toEqual(await marched(ball));
});

describe('crisp', () => {
  test.each([
    [0, 0, 0],
    [45, 0, 0],
    [17, 29, 41],
    [3, 80, 1],
    [61, 12, 77],
  ])('a box turned by %i, %i, %i stays a box', async (...degrees) => {
    const source = moved(box([-1, -0.7, -0.4], [1, 0.7, 0.4]), turning(...degrees));
    const volume = await solid(source, { resolution: 56 });
    const mesh = await remesh(volume);
    expectSound(mesh);
    expect(apart(mesh, source, volume)).toBeLessThan(0.1);
    expect(countOf(mesh)).toBeLessThanOrEqual(24);
  });

  test('so does one whose creases run through many of the threads’ boxes', async () => {
    const source = moved(box([-1, -0.7, -0.4], [1, 0.7, 0.4]), tilt);
    const volume = await solid(source, { resolution: 160 });
    const mesh = await remesh(volume);
    expectSound(mesh);
    expect(apart(mesh, source, volume)).toBeLessThan(0.1);
    expect(countOf(mesh)).toBeLessThanOrEqual(24);
  });

  test('without simplifying too, where marching cubes bevels it', async () => {
    const source = moved(box(), tilt);
    const volume = await solid(source, { resolution: 24 });
    const mesh = await remesh(volume, { crisp: true });
    expectSound(mesh);
    expect(apart(mesh, source, volume)).toBeLessThan(0.1);
    expect(apart(await marched(volume), source, volume)).toBeGreaterThan(0.5);
  });

  test('two parts that cross keep the crease between them', async () => {
    const volume = await solid(moved(join(box([-1, -1, -1], [1, 1, 0]), box([-0.5, -0.5, -0.5], [0.5, 0.5, 1])), tilt));
    const mesh = await remesh(volume);
    expectSound(mesh);
    const foot = [-0.5, -0.2, 0.1, 0.5].flatMap((along) => [tilt([along, 0.5, 0]), tilt([-0.5, along, 0])]);
    expect(farthest(foot, mesh)).toBeLessThan(0.05 * volume.grid.voxelSize);
    expect(enclosedVolume(mesh)).toBeCloseTo(5, 2);
  });

  test.each([
    ['union', 15],
    ['intersection', 1],
    ['difference', 7],
  ])('a Boolean %s keeps the corners of both', async (operation, size) => {
    const [a, b] = [
      await solid(moved(box(), tilt), { resolution: 40 }),
      await solid(moved(box([0, 0, 0], [2, 2, 2]), tilt), { resolution: 37 }),
    ];
    const mesh = await remesh(await combine(a, b, operation));
    expectSound(mesh);
    expect(
      farthest(
        [
          [1, 0, 0],
          [1, 1, 0],
          [0, 1, 0.5],
          [0, 0, 1],
        ].map(tilt),
        mesh,
      ),
    ).toBeLessThan(0.1 * a.grid.voxelSize);
    expect(enclosedVolume(mesh)).toBeCloseTo(size, 2);
  });

  test('a crop is cut square', async () => {
    const volume = await solid(box());
    const window = windowOver(volume.grid, { min: [-2, -2, -2], max: [0.25, 0.5, 2] }, 0);
    const mesh = await remesh(await resampleVolume(volume, window, 3, compute.voxels, task));
    expect(countOf(mesh)).toBe(12);
    expect(apart(mesh, box([-1, -1, -1], [0.25, 0.5, 1]), volume)).toBeLessThan(0.01);
  });

  test('a volume with no source finds its faces from its gradients', async () => {
    const source = moved(box([-0.8, -0.6, -0.5], [0.8, 0.6, 0.5]), tilt);
    const axes = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map(tilt);
    const distance = boxDistance([0.8, 0.6, 0.5]);
    const volume = volumeOf(grid, (x, y, z) => distance(...axes.map(([a, b, c]) => a * x + b * y + c * z)));
    const mesh = await remesh(volume);
    expectSound(mesh);
    expect(apart(mesh, source, volume)).toBeLessThan(0.15);
    expect(countOf(mesh)).toBeLessThan(60);
  });

  test.each([1, 1.8])('a sheet %d voxels thick is smooth, and not drawn onto its faces', async (voxels) => {
    const sheet = moved(
      meshOf(
        [
          [-1, -1, 0],
          [1, -1, 0],
          [1, 1, 0],
          [-1, 1, 0],
        ],
        [[0, 1, 2, 3]],
      ),
      tilt,
    );
    const volume = await solid(sheet, { voxelSize: 0.1, thickness: 0.1 * voxels });
    expect(volume.source).toBeDefined();
    const [mesh, plain] = [await remesh(volume, { crisp: true }), await marched(volume)];
    expect(countOf(mesh)).toBe(countOf(plain));
    const normal = tilt([0, 0, 1]);
    const heights = pointsOf(mesh.positions)
      .filter((point) => Math.hypot(...point) < 0.7)
      .map((point) => Math.abs(point.reduce((sum, value, axis) => sum + value * normal[axis], 0)) / 0.1);
    expect(heights.length).toBeGreaterThan(300);
    expect(Math.max(...heights.map((height) => Math.abs(height - voxels / 2)))).toBeLessThan(0.03);
  });

  test('a cap stays where the distances have it', async () => {
    const volume = await solid(keepFaces(sphere(), ([, , z]) => z < 0.7));
    const mesh = await remesh(volume, { crisp: true });
    expectSound(mesh);
    const onCap = pointsOf(mesh.positions).filter(([x, y, z]) => z > 0 && Math.hypot(x, y) < 0.55);
    expect(onCap.length).toBeGreaterThan(100);
    expect(farthest(onCap, await marched(volume))).toBeLessThan(1e-6);
  });
});

describe('light', () => {
  test.each([0.03, 0.1, 0.5])('no vertex is left farther than %d voxel from the surface', async (simplify) => {
    const [full, mesh] = [await marched(ball), await remesh(ball, { simplify })];
    expectSound(mesh);
    const error =
      farthest(
        pointsOf(full.positions).filter((_, n) => n % 3 === 0),
        mesh,
      ) / grid.voxelSize;
    expect(error).toBeLessThan(simplify * 1.001);
    expect(error).toBeGreaterThan(simplify * 0.8);
    expect(countOf(mesh)).toBeLessThan(220 / simplify);
  });

  test('between the vertices too, bevels that were not mended keep their shape', async () => {
    let worst = 0;
    for (const turn of [tilt, turning(3, 80, 1), turning(61, 12, 77)]) {
      const volume = await solid(moved(join(box(), box([0, 0, 0], [1.5, 1.4, 1.3])), turn), { resolution: 24 });
      const mesh = await remesh(volume, { simplify: 0.1 });
      worst = Math.max(worst, farthest(samplesOf(mesh), await marched(volume)) / volume.grid.voxelSize);
    }
    expect(worst).toBeLessThan(0.35);
  });

  test.each([5001, 300, 20])('a ball comes down to %i triangles', async (triangles) => {
    const mesh = await remesh(ball, { triangles });
    expectSound(mesh);
    expect(countOf(mesh)).toBe(2 * Math.floor(triangles / 2));
  });

  test('a number that would lose a piece is not reached, and that is said', async () => {
    const { task: recording, warnings } = recordingTask();
    const two = volumeOf(grid, (x, y, z) => ballDistance(0.4)(Math.abs(x) - 0.6, y, z));
    const mesh = await surfaceMesh(two, { triangles: 4 }, compute, recording);
    expectSound(mesh);
    expect(warnings).toEqual([expect.stringMatching(/has 8 triangles, not 4/)]);
  });

  test('the two sides of a thin shell never cross, however far they may move', async () => {
    const mesh = await remesh(
      volumeOf(grid, (...at) => Math.abs(ballDistance(1)(...at)) - 0.04),
      { simplify: 6 },
    );
    expectSound(mesh);
    expect(countOf(mesh)).toBeLessThan(600);
    expect(enclosedVolume(mesh)).toBeGreaterThan(0);
  });

  test.each([0.1, 1, 4])('nor do those of a wide, rippled one, at %d voxels', async (simplify) => {
    const rippled = (x, y, z) => Math.abs(z - 12 - 0.1 * x - 3 * Math.sin(x / 7) * Math.cos(y / 9)) - 0.6;
    const volume = volumeOf(gridAt([0, 0, 0], 1, [90, 84, 30]), rippled);
    const [full, mesh] = [await marched(volume), await remesh(volume, { simplify })];
    expectSound(mesh);
    const some = pointsOf(full.positions).filter((_, n) => n % 11 === 0);
    expect(farthest(some, mesh)).toBeLessThan(simplify * 1.001);
    expect(countOf(mesh)).toBeLessThan(countOf(full) / 5);
  });

  test('a stripe of colour on a flat face stays', async () => {
    const isRed = (x) => Math.abs(x - 0.2) < 0.15;
    const sample = async (points) =>
      Float32Array.from(pointsOf(points).flatMap(([x]) => (isRed(x) ? [1, 0, 0] : [0, 0, 1])));
    const mesh = await remesh({
      ...(await solid(box())),
      channels: [{ name: 'colour', role: 'colour', width: 3, sample }],
    });
    const colours = valuesOf(mesh, 'point', 'colour');
    expect(colours).toEqual(await sample(mesh.positions));
    const spans = pointsOf(mesh.triangles)
      .filter((corners) => corners.some((n) => colours[3 * n] !== colours[3 * corners[0]]))
      .map((corners) => corners.map((n) => mesh.positions[3 * n]));
    expect(spans.length).toBeGreaterThan(0);
    expect(Math.max(...spans.map((xs) => Math.max(...xs) - Math.min(...xs)))).toBeLessThan(1.1 * (2 / 32));
    expect(countOf(mesh)).toBeLessThan(200);
  });

  test('the number of threads changes nothing', async () => {
    const volume = await solid(moved(join(sphere(), box([0, 0, 0], [1.2, 1.2, 1.2])), tilt), { resolution: 96 });
    const mesh = await remesh(volume);
    expectSound(mesh);
    expect(await surfaceMesh(volume, usual, alone, task)).toEqual(mesh);
  });

  test('survey coordinates lose nothing', async () => {
    const source = moved(box(), (point) => tilt(point).map((value) => value + 5e6));
    const volume = await solid(source);
    expect(apart(await remesh(volume), source, volume)).toBeLessThan(0.1);
  });

  test('an empty volume gives an empty mesh', async () => {
    expect(countOf(await remesh(volumeOf(grid, () => 1)))).toBe(0);
  });
});

describe('random volumes give closed meshes without crossings', () => {
  const settings = [{ crisp: true }, usual, { crisp: true, simplify: 2 }, { triangles: 100 }];

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('noise (seed %i)', async (seed) => {
    const random = seeded(seed);
    const draw = seed > 4 ? () => Math.floor(4 * random()) - 2 : () => (2 * random() - 1) ** 3;
    expectSound(await remesh(volumeOf(gridAt([3.3, -7, 90], 1, [11, 12, 13]), draw), settings[seed % 4]));
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('heaps of boxes and plates (seed %i)', async (seed) => {
    const random = seeded(seed);
    const three = (size) => [0, 1, 2].map(() => size * random());
    const parts = Array.from({ length: 12 }, () => {
      const [turn, shift] = [turning(...three(90)), three(1)];
      return moved(box([0, 0, 0], three(1)), (point) => turn(point).map((value, axis) => value + shift[axis] + 10));
    });
    expectSound(await remesh(await solid(join(...parts), { resolution: 44 }), settings[seed % 4]));
  });
});

describe('faces that are flush', () => {
  test.each([
    [17, 29, 41, 64],
    [5, 50, 33, 41],
    [45, 0, 0, 32],
    [0, 0, 0, 27],
    [70, 21, 9, 16],
  ])('leave no debris from a cut (turned by %i, %i, %i; the knife at %i)', async (a, b, c, resolution) => {
    const turn = turning(a, b, c);
    const whole = await solid(moved(box(), turn), { resolution: 48 });
    const cut = await combine(whole, await solid(moved(box([0, -1, -1]), turn), { resolution }), 'difference');
    expect((await findPieces(cut, task)).voxels).toHaveLength(1);
    const truth = moved(box([-1, -1, -1], [0, 1, 1]), turn);
    expect(farthest(pointsOf((await remesh(cut)).positions), truth)).toBeLessThan(1.5 * whole.grid.voxelSize);
  });

  test('leave nothing of a ball cut out of itself', async () => {
    const knife = volumeOf(gridAt([-1.41, -1.33, -1.27], 0.07, [40, 40, 40]), (...at) => ballDistance(1)(...at) + 1e-4);
    expect((await findPieces(await combine(ball, knife, 'difference'), task)).voxels).toHaveLength(0);
  });

  test('keep a flat wall that is a third of a voxel thick', async () => {
    const [outer, inner] = [
      [0.5, 0.5, 0.56],
      [0.9, 0.9, 0.543],
    ].map((half) => volumeOf(grid, boxDistance(half)));
    expect((await findPieces(await combine(outer, inner, 'difference'), task)).voxels).toHaveLength(2);
  });
});
