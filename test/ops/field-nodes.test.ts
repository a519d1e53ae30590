import { describe, expect, test } from 'vitest';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { ballDistance, boxDistance, eachVoxel } from '../support/volumes.ts';

const engine = testEngine(memoryFiles({ 'box.obj': objOf(box([-1, -0.8, -0.6], [1, 0.8, 0.6])) }));
const run = (output, nodes, links) => engine.value(graph(nodes, ...links.split(', ')), output);
const warningsOf = ({ events }) =>
  events.filter(({ type }) => type === 'warning').map((event) => JSON.stringify(event));

async function valueOf(output, nodes, links) {
  const outcome = await run(output, nodes, links);
  expect(outcome).toHaveProperty('result');
  expect(warningsOf(outcome)).toEqual([]);
  return outcome.result;
}

/** In voxels, over the band. */
function worstError(volume, exact, where = () => true) {
  let worst = 0;
  eachVoxel(volume, (value, point) => {
    const expected = Math.min(Math.max(exact(...point), volume.inside), volume.outside);
    if (where(...point)) worst = Math.max(worst, Math.abs(value - expected) / volume.grid.voxelSize);
  });
  return worst;
}

describe('Threshold', () => {
  const mesh = { file: ['import', { path: 'box.obj' }], winding: ['winding-number'], sdf: ['signed-distance'] };
  const meshLinks = 'file.geometry -> winding.geometry, winding.field -> sdf.winding';

  test.each([
    ['multiply', ''],
    ['add', ', sdf.field -> math.b'],
  ])('gives the exact solid after a %s that leaves it as it is', async (operation, more) => {
    const nodes = { ...mesh, math: ['field-math', { operation, value: 1 }], solid: ['threshold', { resolution: 40 }] };
    const volume = await valueOf(
      'solid.volume',
      nodes,
      `${meshLinks}, sdf.field -> math.a, math.field -> solid.field${more}`,
    );
    expect(worstError(volume, boxDistance([1, 0.8, 0.6]))).toBeLessThan(1e-3);
  });

  test.each(['sdf', 'fog', 'occupancy'])('grows the grid of a %s to hold its level', async (kind) => {
    const nodes = {
      ball: ['primitive'],
      math: ['field-math', { operation: 'multiply', value: 0.5 }],
      solid: ['threshold', { resolution: 24, level: 0.4, kind }],
      measure: ['measure'],
    };
    const links = 'ball.field -> math.a, math.field -> solid.field, solid.volume -> measure.volume';
    expect((await valueOf('measure.enclosed', nodes, links)) / ((4 / 3) * Math.PI * 1.8 ** 3)).toBeCloseTo(1, 1.5);
  });

  test('says when a solid is cut off, and asks for a box where a field has no end', async () => {
    const nodes = (operation) => ({
      ball: ['primitive'],
      plane: ['primitive', { shape: 'plane' }],
      math: ['field-math', { operation }],
      solid: ['threshold', { resolution: 16 }],
    });
    const links = 'ball.field -> math.a, plane.field -> math.b, math.field -> solid.field';
    expect(warningsOf(await run('solid.volume', nodes('add'), links))).toEqual([expect.stringContaining('cut off')]);
    expect(JSON.stringify(await run('solid.volume', nodes('minimum'), links))).toContain('The field has no end');
  });

  test('takes products, mixes and noise on a grid too large to be dense', async () => {
    const nodes = {
      ball: ['primitive', { radius: 0.05 }],
      noise: ['noise', { size: 0.05, amplitude: 0.002 }],
      place: ['position'],
      ramp: ['map-range', { fromMin: -1, toMin: 1, toMax: 2 }],
      product: ['field-math', { operation: 'multiply' }],
      sum: ['field-math'],
      mix: ['mix'],
      solid: ['threshold', { grid: 'box', resolution: 640 }],
      measure: ['measure'],
    };
    const links =
      'place.z -> ramp.field, ball.field -> product.a, ramp.field -> product.b, ball.field -> sum.a, noise.field -> sum.b, product.field -> mix.a, sum.field -> mix.b, place.x -> mix.amount, mix.field -> solid.field, solid.volume -> measure.volume';
    expect((await valueOf('measure.enclosed', nodes, links)) / ((4 / 3) * Math.PI * 0.05 ** 3)).toBeCloseTo(1, 1.6);
  });
});

test('Voxelize keeps the exact band of a primitive, on a grid too large to be dense too', async () => {
  const nodes = (more, size) => ({
    box: ['primitive', { shape: 'box', size }],
    voxels: ['voxelize', { band: 3, ...more }],
  });
  const small = await valueOf('voxels.volume', nodes({ resolution: 80 }, [2, 1.6, 1.2]), 'box.field -> voxels.field');
  expect(worstError(small, boxDistance([1, 0.8, 0.6]))).toBeLessThan(1e-5);
  const large = await valueOf(
    'voxels.volume',
    nodes({ grid: 'box', resolution: 640 }, [0.1, 0.1, 0.1]),
    'box.field -> voxels.field',
  );
  expect(large.values.length / 512).toBeLessThan(6 ** 3);
});

test.each([
  ['threshold', 'field'],
  ['voxelize', 'field'],
  ['offset', 'amount'],
  ['shell', 'amount'],
  ['smooth', 'amount'],
])('%s refuses a field of vectors that no link could tell of', async (type, socket) => {
  const nodes = {
    ball: ['primitive'],
    solid: ['threshold', { resolution: 8 }],
    place: ['position'],
    store: ['store-channel', { name: 'place' }],
    read: ['sample-channel', { name: 'place' }],
    op: [type],
  };
  const links = `ball.field -> solid.field, solid.volume -> store.volume, place.position -> store.field, store.volume -> read.volume, read.field -> op.${socket}`;
  const outcome = await run('op.volume', nodes, socket === 'amount' ? `${links}, solid.volume -> op.volume` : links);
  expect(JSON.stringify(outcome)).toMatch(/needs one number at each point/);
});

describe('an amount that is a field', () => {
  const shape = (type, ramp, parameters = {}, primitive = {}, band = 3) => [
    {
      shape: ['primitive', primitive],
      solid: ['voxelize', { resolution: 40, band }],
      place: ['position'],
      ramp: ['map-range', { fromMin: -1, ...ramp }],
      op: [type, parameters],
    },
    'shape.field -> solid.field, solid.volume -> op.volume, place.z -> ramp.field, ramp.field -> op.amount',
  ];

  test.each([3, 0])('moves a surface out in one place and in in another, with a band of %d', async (band) => {
    // r − 1 = 0.4 z is an ellipsoid with a focus at the origin, whose top lies further out than any amount at the old surface.
    const volume = await valueOf(
      'op.volume',
      ...shape('offset', { toMin: -0.4, toMax: 0.4, ends: 'extend' }, {}, {}, band),
    );
    const nearSurface = (x, y, z) => {
      const r = Math.hypot(x, y, z);
      return (r - 1 - 0.4 * z) / Math.sqrt(1.16 - (0.8 * z) / r);
    };
    expect(worstError(volume, nearSurface, (...point) => Math.abs(nearSurface(...point)) < 0.08)).toBeLessThan(0.15);
    expect(volume.grid.origin[2] + (volume.grid.size[2] - 1) * 0.05).toBeGreaterThan(1 / 0.6);
  });

  test('that outgrows the distance is stopped, with a warning', async () => {
    const outcome = await run('op.volume', ...shape('offset', { fromMin: 0.95, toMax: 0.1, ends: 'extend' }));
    expect(warningsOf(outcome)).toEqual([expect.stringContaining('keeps growing')]);
  });

  test.each([
    ['inside', -1],
    ['both', 0],
    ['outside', 1],
  ])('makes a wall %s thick at one end and thin at the other', async (side, way) => {
    const volume = await valueOf(
      'op.volume',
      ...shape('shell', { fromMin: -0.1, fromMax: 0.1, toMin: 0.15, toMax: 0.4 }, { side }),
    );
    const wall = (x, y, z) => {
      const half = z < 0 ? 0.075 : 0.2;
      return Math.abs(ballDistance(1 + way * half)(x, y, z)) - half;
    };
    expect(worstError(volume, wall, (_x, _y, z) => Math.abs(z) > 0.4)).toBeLessThan(0.15);
  });

  test('smooths each part as its own radius would', async () => {
    const [nodes, links] = shape('smooth', { toMin: -0.2, toMax: 0.6 }, {}, { shape: 'box', size: [0.8, 0.8, 2] });
    const uneven = await valueOf('op.volume', nodes, links);
    for (const height of [-0.625, 0.025, 0.325]) {
      const radius = Math.max(0.2 + 0.4 * height, 1e-6);
      const even = await valueOf(
        'op.volume',
        { ...nodes, op: ['smooth', { radius }] },
        links.replace(', ramp.field -> op.amount', ''),
      );
      const [a, b] = [uneven, even].map((volume) => {
        const values = [];
        eachVoxel(volume, (value, [, , z]) => Math.abs(z - height) < 0.01 && values.push(value));
        return values;
      });
      const gaps = a.flatMap((value, n) => (Math.abs(b[n]) < 0.05 ? Math.abs(value - b[n]) / 0.05 : []));
      expect(gaps.length).toBeGreaterThan(50);
      expect(Math.max(...gaps)).toBeLessThan(0.3);
    }
  });
});

describe('Measure', () => {
  const measured = (primitive, shell) => async (socket) =>
    valueOf(
      `measure.${socket}`,
      {
        shape: ['primitive', primitive],
        turn: ['transform-field', { rotation: [20, 30, 0], translation: [5e5, 2, 3] }],
        solid: ['voxelize', { voxelSize: 0.04, band: 3 }],
        op: shell ? ['shell', shell] : ['offset'],
        measure: ['measure'],
      },
      'shape.field -> turn.field, turn.field -> solid.field, solid.volume -> op.volume, op.volume -> measure.volume',
    );

  test('a hollow ball far from the origin', async () => {
    const get = measured({}, { thickness: 0.15 });
    expect((await get('enclosed')) / ((4 / 3) * Math.PI * (1 - 0.85 ** 3))).toBeCloseTo(1, 2);
    expect((await get('area')) / (4 * Math.PI * (1 + 0.85 ** 2))).toBeCloseTo(1, 2);
    expect(await get('centre')).toEqual([5e5, 2, 3].map((part) => expect.closeTo(part, 3)));
    expect(await get('thinnestWall')).toBeCloseTo(0.15, 2);
  });

  test.each([
    [{ shape: 'box', size: [2, 1.5, 1.1] }, 1.1],
    [{ shape: 'box', size: [2, 1.5, 0.1] }, 0.1],
    [{ shape: 'torus' }, 0.5],
  ])('the edges of %o are no thin walls', async (primitive, thickness) => {
    expect(Math.abs((await measured(primitive)('thinnestWall')) - thickness)).toBeLessThan(0.25 * 0.04);
  });
});
