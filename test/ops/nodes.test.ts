import { expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { unmatchedEdges } from '../../src/geometry/unmatched-edges.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, keepFaces, sphere } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';

const engine = testEngine(
  memoryFiles({
    'box.obj': objOf(box([-1, -0.8, -0.6], [1, 0.8, 0.6])),
    'peg.obj': objOf(box([-0.3, -0.3, -1.1], [0.3, 0.3, 1.1])),
    'holed.obj': objOf(keepFaces(sphere(1, [0, 0, 0], 32), ([, , z]) => z < 0.99)),
  }),
);

/** Nodes that bake NAME.obj into `NAME.volume`, and their links. */
const baked = (name, parameters = {}) => [
  {
    [`${name}File`]: ['import', { path: `${name}.obj` }],
    [`${name}Winding`]: ['winding-number'],
    [name]: ['threshold', { resolution: 47, ...parameters }],
  },
  [`${name}File.geometry -> ${name}Winding.geometry`, `${name}Winding.field -> ${name}.field`],
];

async function evaluate(output, sources, nodes, ...links) {
  const document = graph(
    Object.assign({}, ...sources.map(([own]) => own), nodes),
    ...sources.flatMap(([, own]) => own),
    ...links,
  );
  const outcome = await engine.value(document, output);
  expect(outcome).toHaveProperty('result');
  return { value: outcome.result, events: outcome.events };
}

const BOX = 2 * 1.6 * 1.2;

test.each([
  ['shell', { thickness: 0.25 }, BOX - 1.5 * 1.1 * 0.7],
  ['offset', { distance: -0.25 }, 1.5 * 1.1 * 0.7],
  ['offset', { distance: 0.3 }, BOX + 15.04 * 0.3 + 4.8 * Math.PI * 0.3 ** 2 + (4 / 3) * Math.PI * 0.3 ** 3],
  ['smooth', {}, BOX],
])('%s with %o shapes a baked box into a closed mesh', async (type, parameters, expected) => {
  for (const band of [3, 0]) {
    const nodes = { op: [type, parameters], mesh: ['volume-to-mesh'] };
    const { value } = await evaluate(
      'mesh.geometry',
      [baked('box', { band })],
      nodes,
      'box.volume -> op.volume',
      'op.volume -> mesh.volume',
    );
    expect(unmatchedEdges(value)).toHaveLength(0);
    expect(enclosedVolume(value) / expected).toBeCloseTo(1, 1.6);
  }
});

test.each([
  ['union', BOX + 0.36],
  ['intersection', 0.36 * 1.2],
  ['difference', BOX - 0.36 * 1.2],
])('the %s of two bakes on grids of their own has its volume', async (operation, expected) => {
  const nodes = { op: ['sdf-boolean', { operation }], mesh: ['volume-to-mesh'] };
  const links = ['box.volume -> op.a', 'peg.volume -> op.b', 'op.volume -> mesh.volume'];
  const { value } = await evaluate('mesh.geometry', [baked('box'), baked('peg')], nodes, ...links);
  expect(enclosedVolume(value) / expected).toBeCloseTo(1, 1.6);
});

test.each(['sdf', 'occupancy', 'fog'])('a holed ball baked as %s becomes a closed mesh', async (kind) => {
  const { value } = await evaluate(
    'mesh.geometry',
    [baked('holed', { kind })],
    { mesh: ['volume-to-mesh'] },
    'holed.volume -> mesh.volume',
  );
  expect(unmatchedEdges(value)).toHaveLength(0);
  expect(enclosedVolume(value) / ((4 / 3) * Math.PI)).toBeCloseTo(1, 1.6);
});

test('a solid that vanishes gets a warning', async () => {
  const { events } = await evaluate(
    'op.volume',
    [baked('box')],
    { op: ['offset', { distance: -0.7 }] },
    'box.volume -> op.volume',
  );
  expect(JSON.stringify(events)).toContain('The volume is empty');
});

test('Field Math on a sampled volume thresholds to the grown solid', async () => {
  const nodes = {
    sample: ['sample-volume'],
    math: ['field-math', { operation: 'subtract', value: 0.2 }],
    again: ['threshold', { resolution: 40 }],
    mesh: ['volume-to-mesh'],
  };
  const links = [
    'holed.volume -> sample.volume',
    'sample.field -> math.a',
    'math.field -> again.field',
    'again.volume -> mesh.volume',
  ];
  const sources = [baked('holed', { band: 8, padding: 8 })];
  const { value: field } = await evaluate('math.field', sources, nodes, ...links);
  expect((await field.sample(Float64Array.of(1.1, 0, 0), createTask())).values[0]).toBeCloseTo(-0.1, 2);
  const { value } = await evaluate('mesh.geometry', sources, nodes, ...links);
  expect(enclosedVolume(value) / ((4 / 3) * Math.PI * 1.2 ** 3)).toBeCloseTo(1, 1.6);
});
