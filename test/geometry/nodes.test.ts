import { createTask } from '../../src/core/task.ts';
import { attribute } from '../../src/geometry/attributes.ts';
import { boundsOf, centreOf, longestSide } from '../../src/geometry/bounds.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { inspect } from '../../src/geometry/inspect.ts';
import { joinGeometry } from '../../src/geometry/join-geometry.ts';
import { sampleSurface } from '../../src/geometry/sample-surface.ts';
import { fluxOf } from '../../src/geometry/scan/flux.ts';
import { createShape } from '../../src/geometry/shapes.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { columnsOf } from '../support/columns.ts';
import { graph, memoryFiles, testEngine } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';
import { kernels, windingAt } from './faults.ts';
import { describe, expect, test } from 'vitest';

describe('Shape', () => {
  test.each([
    ['box', 8],
    ['sphere', (4 * Math.PI) / 3],
    ['cylinder', 2 * Math.PI],
    ['cone', (2 * Math.PI) / 3],
    ['torus', (2 * Math.PI ** 2 * 0.4 ** 2) / 1.4 ** 3],
  ])('a %s has its volume', (name, volume) => {
    expect(enclosedVolume(createShape(name, 2, 96)) / volume).toBeCloseTo(1, 2);
  });

  test.each(['box', 'sphere', 'cylinder', 'cone', 'torus', 'knot', 'duck'])(
    'a %s is centred, closed and clean',
    async (name) => {
      for (const detail of [6, 13]) {
        const shape = createShape(name, 3, detail);
        expect(longestSide(boundsOf(shape))).toBeCloseTo(3, 12);
        expect(Math.hypot(...centreOf(boundsOf(shape)))).toBeCloseTo(0, 12);
        expect((await inspect(shape, kernels, createTask())).report).toMatchObject({
          openEdges: 0,
          flippedFaces: 0,
          degenerateFaces: 0,
          duplicatePoints: 0,
        });
      }
    },
  );
});

describe('Transform', () => {
  test('it scales, turns about x, y and z, and then moves', () => {
    const point = createGeometry({ positions: Float64Array.of(1, 2, 3) });
    const moved = transformGeometry(point, { scale: [2, 1, 1], rotation: [90, 90, 90], translation: [10, 20, 30] });
    expect([...moved.positions]).toEqual([13, 22, 28]);
  });

  test('a mirrored mesh or scan still faces outward, and areas follow a stretch', async () => {
    const transform = { scale: [-2, 3, 1], rotation: [10, 20, 30] };
    expect(enclosedVolume(transformGeometry(box(), transform))).toBeCloseTo(48);
    const { positions, normals, ofPoints } = columnsOf(
      transformGeometry(await sampleSurface(box(), { count: 600, seed: 0 }, createTask()), transform),
    );
    expect(fluxOf(positions, normals, ofPoints.area).volume).toBeCloseTo(48, 3);
    expect(ofPoints.area.reduce((sum, area) => sum + area)).toBeCloseTo(88, 3);
  });

  test('a scale that flattens or overflows is refused', () => {
    expect(() => transformGeometry(box(), { scale: [1, 0, 1] })).toThrow('no factor may be 0');
    expect(() => transformGeometry(box(), { scale: [1e308, 1, 1], translation: [1e308, 0, 0] })).toThrow(
      'largest number',
    );
  });
});

describe('Join', () => {
  const cloud = (fields) => createGeometry({ positions: new Float64Array(6), ...fields });

  test('normals and areas stay only if all clouds have them, and a cloud without masses weighs 1', () => {
    const full = cloud({
      attributes: [
        attribute('point', 'normal', new Float32Array(6), 3),
        attribute('point', 'area', Float32Array.of(1, 1)),
        attribute('point', 'mass', Float32Array.of(3, 4)),
      ],
    });
    expect(columnsOf(joinGeometry([full, cloud({})])).normals).toBeUndefined();
    expect(columnsOf(joinGeometry([full, cloud({})])).ofPoints).toEqual({ mass: Float32Array.of(3, 4, 0.5, 0.5) });
    expect(columnsOf(joinGeometry([full, full])).normals).toHaveLength(12);
  });

  test('points and a mesh are refused', () => {
    expect(() => joinGeometry([box(), cloud({})])).toThrow('Sample Surface');
  });
});

test('the nodes work in a graph', async () => {
  const document = graph(
    {
      duck: ['shape', { shape: 'duck', detail: 24, holes: 4, flips: 4 }],
      ball: ['shape', {}],
      move: ['transform', { translation: [5, 0, 0] }],
      both: ['join'],
      mend: ['repair'],
      charge: ['set-mass', { part: 'sphere', mass: -2 }],
      points: ['sample-surface', { count: 1000 }],
    },
    'ball.geometry -> move.geometry',
    'duck.geometry -> both.a',
    'move.geometry -> both.c',
    'both.geometry -> mend.geometry',
    'mend.geometry -> charge.geometry',
    'charge.geometry -> points.geometry',
  );
  const engine = testEngine(memoryFiles({}));
  const mended = await engine.value(document, 'mend.geometry');
  expect(mended.summary.notes).toEqual([expect.stringMatching(/turned \d+ flipped faces/)]);
  expect(windingAt(mended.result, [0, 0, -0.3])).toBeGreaterThan(0.9);
  const { positions, ofPoints } = columnsOf((await engine.value(document, 'points.geometry')).result);
  expect(ofPoints.mass.filter((_, point) => positions[3 * point] > 3).reduce((sum, mass) => sum + mass)).toBeCloseTo(
    -2,
    4,
  );
});
