import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { declarationAt } from '../../src/graph/groups/declare.ts';
import { expand } from '../../src/graph/groups/expand.ts';
import { parseDocument } from '../../src/graph/parse-document.ts';
import { mapPaths, pathsOf } from '../../src/graph/paths.ts';
import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { withSetting } from '../../src/graph/set-parameter.ts';
import { npyValues } from '../support/command.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

const fixture = (name) =>
  readFileSync(new URL(`../fixtures/documents/${name}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');

// Users have saved such files, so the fixture never changes. Its group `bake` holds the group `solid`, and a reroute.
const saved = fixture('version-2.windvox.json');
const document = parseDocument(saved, 'a');
const edited = (change) => () => {
  const copy = JSON.parse(saved);
  change(copy);
  return parseDocument(JSON.stringify(copy), 'mine.windvox.json');
};

async function insideVoxels(given, path = 'cube.npy') {
  const files = memoryFiles({ 'cube.obj': objOf(box()) });
  const { failure } = await testEngine(files).run({ id: 1, document: given });
  return failure ?? npyValues(files.held.get(path)).filter(Boolean).length;
}

describe('a document with groups', () => {
  it('gives its result, and saves to the same text', async () => {
    expect(await insideVoxels(document)).toBe(8 ** 3);
    expect(serializeDocument(document)).toBe(saved);
  });

  it('is expanded to built-in nodes, with the values of its group nodes', () => {
    const { nodes, links, groups } = expand(document);
    expect(Object.keys(nodes).toSorted()).toEqual([
      'bake/double',
      'bake/export',
      'bake/solid/threshold',
      'bake/solid/winding',
      'import',
    ]);
    expect([nodes['bake/double'].parameters.a, nodes['bake/export'].parameters.path]).toEqual([4, 'cube.npy']);
    expect(links).toContainEqual({
      from: { node: 'import', socket: 'geometry' },
      to: { node: 'bake/solid/winding', socket: 'geometry' },
    });
    expect(groups).toBeUndefined();
  });

  it('declares an input as the parameter that it leads to, with the inner value as its default', () => {
    const { inputs, parameters } = declarationAt(document, 'bake');
    expect(inputs.mesh).toMatchObject({ type: 'geometry', optional: false });
    expect(parameters.halfSide).toMatchObject({ label: 'Half Side', type: 'number', default: 3 });
    expect(parameters.output).toMatchObject({ type: 'path', access: 'write' });
  });

  it('takes --set for an input, and for a node within one use of a group', async () => {
    expect(await insideVoxels(withSetting(document, 'bake.half-side=5'))).toBe(10 ** 3);
    expect(await insideVoxels(withSetting(document, 'bake.output=other.npy'), 'other.npy')).toBe(8 ** 3);
    expect(await insideVoxels(withSetting(document, 'bake/solid/threshold.resolution=6'))).toBe(6 ** 3);
    expect(() => withSetting(document, 'bake.size=1')).toThrow('Bake has no parameter "size"; it has halfSide, output');
  });

  it('blames the node within', async () => {
    expect(await insideVoxels(withSetting(document, 'bake.halfSide=-1'))).toMatchObject({
      node: 'bake/solid/threshold',
      input: true,
    });
  });

  it('does not take a null for the default', async () => {
    const failure = await insideVoxels(edited(({ nodes }) => (nodes.bake.parameters.halfSide = null))());
    expect(failure).toMatchObject({ node: 'bake/double', message: 'a must be a number, not null' });
  });

  it('runs nothing of a muted group, and keeps a group node whose group is missing', () => {
    const muted = edited(({ nodes }) => (nodes.bake.muted = true))();
    expect(Object.keys(expand(muted).nodes)).toEqual(['import']);
    expect(expand(edited((copy) => delete copy.groups)()).nodes.bake).toEqual(document.nodes.bake);
  });

  it('has its paths changed within groups too', () => {
    const within = edited(({ nodes, groups }) => {
      delete nodes.bake.parameters.output;
      groups.bake.nodes.export.parameters = { path: 'inner.npy' };
    })();
    const moved = mapPaths(within, ({ path }) => path && `../${path}`);
    expect(
      pathsOf(expand(moved))
        .map(({ path }) => path)
        .toSorted(),
    ).toEqual(['../cube.obj', '../inner.npy']);
  });

  const nested = (depth, uses) => (copy) => {
    const sockets = { inputs: [], outputs: [] };
    for (let level = 0; level < depth; level++) {
      const nodes = Array.from({ length: uses }, (_, use) => [
        `n${use}`,
        { type: level ? `group:g${level - 1}` : 'value' },
      ]);
      copy.groups[`g${level}`] = { sockets, nodes: Object.fromEntries(nodes), links: [] };
    }
    copy.nodes.top = { type: `group:g${depth - 1}` };
  };
  it.each([
    [({ groups }) => (groups.solid.nodes.again = { type: 'group:bake' }), /the group "\w+" holds itself/],
    [({ nodes }) => (nodes.bake.parameters.colour = 1), /"bake" has no socket "colour"/],
    [({ links }) => (links[0].to.socket = 'points'), /"bake" has no socket "points"/],
    [
      ({ groups }) => groups.solid.sockets.inputs.push({ name: '__proto__', type: 'number' }),
      /socket name "__proto__"/,
    ],
    [({ groups }) => (groups.solid.links[0].from.node = 'gone'), /in the group "solid", a link names the node "gone"/],
    [({ nodes }) => (nodes['bake/export'] = { type: 'value' }), /has the name of a node in a group/],
    [nested(40, 1), /nested past the limit of 32/],
    [nested(30, 2), /limit of 5000 nodes/],
  ])('is refused by name when it is damaged: %$', (change, cause) => {
    expect(edited(change)).toThrow(cause);
    expect(edited(change)).toThrow(/^mine\.windvox\.json is damaged/);
  });
});

describe('migration', () => {
  it('opens version 1 whole, and saves it as version 1 until it has a group', () => {
    const text = fixture('version-1.windvox.json');
    const old = parseDocument(text, 'a');
    expect(old).toEqual({ ...JSON.parse(text), version: 2 });
    expect(serializeDocument(old)).toBe(text);
    expect(JSON.parse(serializeDocument({ ...old, groups: document.groups })).version).toBe(2);
  });
});

describe('the Math nodes', () => {
  const engine = testEngine(memoryFiles({}));
  const valueOf = (type, parameters, socket) => engine.value(graph({ n: [type, parameters] }), `n.${socket}`);

  it.each([
    ['subtract', 5, 3, 2],
    ['power', 2, 10, 1024],
    ['modulo', -1, 4, 3],
    ['snap', 37, 16, 32],
    ['square-root', 9, 1, 3],
    ['sine', 30, 1, 0.5],
  ])('%s of %d and %d is %d', async (operation, a, b, result) => {
    expect((await valueOf('math', { operation, a, b }, 'value')).result).toBeCloseTo(result, 12);
  });

  it.each([
    ['cross', [-3, 6, -3], Math.sqrt(54)],
    ['dot', [32, 32, 32], 32],
    ['scale', [-2, -4, -6], Math.sqrt(56)],
    ['subtract', [-3, -3, -3], Math.sqrt(27)],
  ])('%s of two vectors', async (operation, vector, value) => {
    const parameters = { operation, a: [1, 2, 3], b: [4, 5, 6], factor: -2 };
    expect((await valueOf('vector-math', parameters, 'vector')).result).toEqual(vector);
    expect((await valueOf('vector-math', parameters, 'value')).result).toBeCloseTo(value, 12);
  });

  it('give 0 and a warning for what has no answer', async () => {
    const { result, summary } = await valueOf('math', { operation: 'divide', a: 1, b: 0 }, 'value');
    expect([result, summary.warnings]).toEqual([0, [expect.stringContaining('dividing by zero')]]);
  });

  it('take vectors apart and put them together, and tell what each socket carries', async () => {
    const swapped = graph(
      { apart: ['separate-xyz', { vector: [1, 2, 3] }], together: ['combine-xyz', { y: 7 }] },
      'apart.z -> together.x',
    );
    const { result, events } = await engine.value(swapped, 'together.vector');
    expect(result).toEqual([3, 7, 0]);
    expect(events.at(-1)).toMatchObject({ type: 'finish', values: { vector: '3, 7, 0' } });
  });
});
