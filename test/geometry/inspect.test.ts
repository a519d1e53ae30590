import { expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { inspect } from '../../src/geometry/inspect.ts';
import { unmatchedEdges } from '../../src/geometry/unmatched-edges.ts';
import { workspace } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box, join, keepFaces, mesh, reversed } from '../support/shapes.ts';
import { facesOf, kernels, shrunk, soupOf } from './faults.ts';

const look = (geometry) => inspect(geometry, kernels, createTask());
const lidless = keepFaces(box(), (_, face) => face < 10);

/** Faces 0 to 9 lack a lid, 3 is flipped, 10 repeats 0, 11 is a fin, 12 is a needle, and the rest is a second box. */
const broken = soupOf([
  ...facesOf(lidless).map((face, at) => (at === 3 ? face.toReversed() : face)),
  facesOf(box())[0],
  [
    [1, 1, -1],
    [1, 1, 1],
    [2, 2, 0],
  ],
  [
    [0, 0, 0],
    [0.1, 0, 0],
    [0.1, 0, 0],
  ],
  ...facesOf(box([4, 0, 0], [5, 1, 1])),
]);

test('each defect is counted and located', async () => {
  const { report, defects } = await look(broken);
  expect(report).toMatchObject({
    kind: 'mesh',
    triangles: 25,
    pieces: 2,
    holes: 1,
    openEdges: 6,
    nonManifoldEdges: 1,
    crackEdges: 0,
  });
  expect([...defects.flippedFaces]).toEqual([3]);
  expect([...defects.doubledFaces]).toEqual([10]);
  expect([...defects.degenerateFaces]).toEqual([12]);
  const ends = [...defects.nonManifoldEdges].map((point) => broken.positions.subarray(3 * point, 3 * point + 3).join());
  expect(ends.sort()).toEqual(['1,1,-1', '1,1,1']);
  expect([...defects.pieceOfFace.subarray(13)]).toEqual(Array.from({ length: 12 }, () => 1));
});

test('a double-sided mesh shows its hole, a wall counts as doubled, and cracks are told from holes', async () => {
  expect((await look(join(lidless, reversed(lidless)))).report).toMatchObject({
    holes: 1,
    doubledFaces: 10,
    nonManifoldEdges: 0,
    flippedFaces: 0,
  });
  expect((await look(join(box(), box([1, -1, -1], [3, 1, 1])))).report).toMatchObject({
    doubledFaces: 4,
    nonManifoldEdges: 4,
    duplicatePoints: 4,
  });
  expect((await look(shrunk(lidless))).report).toMatchObject({ openEdges: 30, crackEdges: 26 });
});

test('clouds, curves and meshes without area are inspected too', async () => {
  const positions = Float64Array.of(0, 0, 0, 1, 2, 3, 0, 0, -0);
  expect((await look(createGeometry({ positions }))).report).toMatchObject({
    kind: 'points',
    points: 3,
    duplicatePoints: 1,
    pieces: 0,
  });
  expect((await look(createGeometry({ positions, segments: Uint32Array.of(0, 1) }))).report).toMatchObject({
    kind: 'curves',
    duplicatePoints: 0,
  });
  expect((await look(createGeometry({ positions, triangles: Uint32Array.of(0, 1, 2) }))).report).toMatchObject({
    degenerateFaces: 1,
  });
});

test('unmatched edges are directed, and repeat as often as they are left over', () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const edges = unmatchedEdges(
    mesh(corners, [
      [0, 1, 2],
      [0, 1, 3],
      [1, 0, 2],
      [1, 3, 0],
    ]),
  );
  expect(
    Array.from({ length: edges.length / 2 }, (_, edge) => `${edges[2 * edge]}${edges[2 * edge + 1]}`)
      .sort()
      .join(),
  ).toBe('01,01,13,13,30,30');
});

test('windvox inspect prints a table or JSON, and refuses a missing file', async () => {
  const { windvox } = workspace({ 'broken.obj': objOf(broken) });
  const [table, json, missing] = await Promise.all(
    ['broken.obj', 'broken.obj --json --scale 2', 'gone.obj'].map((words) => windvox(`inspect ${words}`)),
  );
  expect(table.stdout).toMatch(/^Flipped faces +1$/m);
  expect(JSON.parse(json.stdout)).toMatchObject({
    bounds: [
      [-2, -2, -2],
      [10, 4, 2],
    ],
    holes: 1,
  });
  expect(missing).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('gone.obj') });
});
