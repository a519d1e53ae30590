import { columnsOf } from '../support/columns.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, join, sphere } from '../support/shapes.ts';
import { describe, expect, it } from 'vitest';

const engine = testEngine(
  memoryFiles({
    'box.obj': objOf(box()),
    'long.obj': objOf(box([0, 0, 0], [4, 2, 1])),
    'ball.obj': objOf(sphere()),
    'two.obj': objOf(join(box([5, 5, 5], [6, 6, 6]), box([0, 0, 0], [0.5, 0.5, 0.5]))),
    'far.obj': objOf(box([5, 5, 5], [6, 6, 6])),
  }),
);

async function lattice(type, parameters) {
  const document = graph(
    { file: ['import', { path: 'long.obj' }], at: [type, parameters] },
    'file.geometry -> at.geometry',
  );
  return engine.value(document, 'at.points');
}

describe('Grid Points and Slice Plane', () => {
  it('gives the centres of voxels, z fastest', async () => {
    const { positions } = (await lattice('grid-points', { resolution: 8, padding: 0 })).result;
    expect(positions).toHaveLength(3 * 8 * 4 * 2);
    expect([...positions.subarray(0, 9)]).toEqual([0.25, 0.25, 0.25, 0.25, 0.25, 0.75, 0.25, 0.75, 0.25]);
  });

  it('covers the bounds across an axis', async () => {
    const { positions } = (await lattice('slice-plane', { normal: [0, 1, 0], offset: 0.5, resolution: 8, padding: 0 }))
      .result;
    expect(positions).toHaveLength(3 * 8 * 2);
    expect([...positions.subarray(0, 9)]).toEqual([0.25, 1.5, 0.25, 0.25, 1.5, 0.75, 0.75, 1.5, 0.25]);
  });

  it.each([[[0, 1, 0]], [[0, 0, -2]], [[1, 2, -3]]])('lies across the normal %j and faces along it', async (normal) => {
    const { positions, triangles } = (await lattice('slice-plane', { normal, resolution: 4 })).result;
    const [a, b, c] = [0, 1, 2].map((k) => positions.slice(3 * triangles[k], 3 * triangles[k] + 3));
    const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
    normal.forEach((part, i) => {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      expect(u[j] * v[k] - u[k] * v[j]).toBeCloseTo(part / Math.hypot(...normal));
    });
  });

  it('refuses no normal, and too many points', async () => {
    expect((await lattice('slice-plane', { normal: [0, 0, 0] })).failure.message).toMatch(/must not be zero/);
    expect((await lattice('grid-points', { resolution: 2000 })).failure.message).toMatch(/past the limit/);
  });
});

describe('Classify', () => {
  const classified = (parameters, path = 'two.obj') =>
    engine.value(
      graph(
        {
          solid: ['import', { path: 'box.obj' }],
          field: ['winding-number'],
          other: ['import', { path }],
          marks: ['classify', parameters],
        },
        'solid.geometry -> field.geometry',
        'field.field -> marks.field',
        'other.geometry -> marks.geometry',
      ),
      'marks.geometry',
    );

  it('marks vertices and faces', async () => {
    const sides = (each) => [...Array(each).fill(0), ...Array(each).fill(1)];
    expect([...columnsOf((await classified({})).result).ofPoints.inside]).toEqual(sides(8));
    expect([...columnsOf((await classified({ domain: 'faces' })).result).ofFaces.inside]).toEqual(sides(12));
  });

  it.each(['points', 'faces'])('keeps either side by %s', async (domain) => {
    for (const [keep, low, high] of [
      ['inside', 0, 0.5],
      ['outside', 5, 6],
    ]) {
      const { result } = await classified({ domain, keep });
      expect(objOf(result)).toBe(objOf(box([low, low, low], [high, high, high])));
    }
  });

  it('says when nothing is left', async () => {
    expect((await classified({ keep: 'inside' }, 'far.obj')).failure.message).toMatch(/None of the 8 points is inside/);
  });
});

describe('standard errors', () => {
  const evaluated = async (method, socket) => {
    const document = graph(
      {
        ball: ['import', { path: 'ball.obj' }],
        samples: ['sample-surface', { count: 4096 }],
        sum: ['potential', { method, paths: 4 }],
        plane: ['slice-plane', { resolution: 8 }],
        at: ['evaluate-field', { name: 'v', errors: socket === 'field' }],
      },
      'ball.geometry -> samples.geometry',
      'samples.geometry -> sum.geometry',
      'ball.geometry -> plane.geometry',
      'plane.points -> at.points',
      `sum.${socket} -> at.field`,
    );
    return columnsOf((await engine.value(document, 'at.points')).result).ofPoints;
  };

  it('are the same from the second output as beside the values', async () => {
    const { v } = await evaluated('stochastic', 'error');
    expect(Math.max(...v)).toBeGreaterThan(0);
    expect(v).toEqual((await evaluated('stochastic', 'field')).v_error);
  });

  it('are zero for an exact sum', async () => {
    expect(new Set((await evaluated('exact', 'error')).v)).toEqual(new Set([0]));
  });
});
