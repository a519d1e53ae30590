import { beforeEach, describe, expect, it } from 'vitest';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { withParameter } from '../../src/graph/set-parameter.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, reversed, sphere } from '../support/shapes.ts';

const chain = graph(
  {
    import: ['import', { path: 'box.obj' }],
    repair: ['repair'],
    'winding-number': ['winding-number'],
    threshold: ['threshold', { resolution: 16, band: 0 }],
    export: ['export', { path: 'out.nrrd' }],
  },
  'import.geometry -> repair.geometry',
  'repair.geometry -> winding-number.geometry',
  'winding-number.field -> threshold.field',
  'threshold.volume -> export.volume',
);
const withNodes = (document, nodes, ...links) => {
  const more = graph(nodes, ...links);
  return { ...document, nodes: { ...document.nodes, ...more.nodes }, links: [...document.links, ...more.links] };
};
const muted = (document, id) => ({
  ...document,
  nodes: { ...document.nodes, [id]: { ...document.nodes[id], muted: true } },
});

let files;
let engine;
beforeEach(() => {
  files = memoryFiles({ 'box.obj': objOf(reversed(box())) });
  engine = testEngine(files);
});

describe('the cache', () => {
  it('recomputes only what lies downstream of an edit', async () => {
    const first = await engine.value(chain, 'threshold.volume');
    expect(first.computed).toEqual(['import', 'repair', 'winding-number', 'threshold']);
    const edited = await engine.value(withParameter(chain, 'threshold.resolution', 8), 'threshold.volume');
    expect(edited.computed).toEqual(['threshold']);
    expect(edited.result.grid.size).toEqual([14, 14, 14]);
    const undone = await engine.value(chain, 'threshold.volume');
    expect(undone.computed).toEqual([]);
    expect(undone.result).toBe(first.result);
  });

  it('repeats what cached nodes said', async () => {
    const [first, second] = [
      await engine.value(chain, 'threshold.volume'),
      await engine.value(chain, 'threshold.volume'),
    ];
    expect(first.summary.notes).not.toEqual([]);
    expect({ ...second.summary, seconds: 0 }).toEqual({ ...first.summary, seconds: 0 });
    expect(second.events.filter(({ type }) => type === 'finish')).toHaveLength(4);
  });

  it('notices a changed file', async () => {
    await engine.value(chain, 'threshold.volume');
    files.held.set('box.obj', objOf(box([0, 0, 0], [4, 4, 4])));
    expect((await engine.value(chain, 'threshold.volume')).result.grid.voxelSize).toBe(0.25);
  });

  it("notices a change to a glTF's buffer", async () => {
    const triangle = (side) => Buffer.from(Float32Array.of(0, 0, 0, side, 0, 0, 0, side, 0).buffer);
    const gltf = {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
      bufferViews: [{ buffer: 0, byteLength: 36 }],
      buffers: [{ uri: 'a.bin', byteLength: 36 }],
    };
    files.held.set('parts/a.gltf', JSON.stringify(gltf)).set('parts/a.bin', triangle(2));
    const document = graph({ file: ['import', { path: 'parts/a.gltf' }] });
    for (const side of [2, 8, 32]) {
      files.held.set('parts/a.bin', triangle(side));
      const { result, summary } = await engine.value(document, 'file.geometry');
      expect(Math.max(...result.positions)).toBe(side);
      expect(summary.inputs.map(({ path }) => path)).toEqual(['parts/a.gltf', 'parts/a.bin']);
    }
  });

  it('computes twins once, and keeps nothing beyond its budget', async () => {
    engine = testEngine(files, { cacheBytes: 0 });
    const twins = graph(
      {
        a: ['import', { path: 'box.obj' }],
        b: ['import', { path: 'box.obj' }],
        field: ['unsigned-distance'],
        at: ['evaluate-field'],
      },
      'a.geometry -> field.geometry',
      'field.field -> at.field',
      'b.geometry -> at.points',
    );
    for (const reads of [1, 2]) {
      expect((await engine.value(twins, 'at.points')).status).toBe('done');
      expect(files.reads).toHaveLength(reads);
    }
  });
});

describe('previews', () => {
  it('lay a coarser grid, and still tell what the full one costs', async () => {
    const { result, events } = await engine.value(chain, 'threshold.volume', { maxResolution: 4 });
    expect(result.grid.voxelSize).toBe(0.5);
    expect(events.find(({ type }) => type === 'grid')).toMatchObject({
      node: 'threshold',
      grid: { size: [22, 22, 22] },
    });
    expect((await engine.value(chain, 'threshold.volume')).result.grid.voxelSize).toBe(0.125);
    expect((await engine.value(chain, 'threshold.volume', { maxResolution: 16 })).computed).toEqual([]);
    expect([...files.held.keys()]).toEqual(['box.obj']);
  });

  it('count the room for thickened parts in the cost', async () => {
    const { result, events } = await engine.value(withParameter(chain, 'threshold.thickness', 0.6), 'threshold.volume');
    expect(events.find(({ type }) => type === 'grid').grid).toEqual(result.grid);
  });

  it('coarsen a fixed voxel size too', async () => {
    const fixed = withParameter(chain, 'threshold.voxelSize', 0.1);
    expect((await engine.value(fixed, 'threshold.volume', { maxResolution: 4 })).result.grid.voxelSize).toBe(0.5);
    expect((await engine.value(fixed, 'threshold.volume')).result.grid.voxelSize).toBe(0.1);
  });
});

describe('links', () => {
  it('drive parameters, within their range', async () => {
    const driven = (value) => withNodes(chain, { size: ['value', { value }] }, 'size.value -> threshold.resolution');
    expect((await engine.value(driven(4), 'threshold.volume')).result.grid.voxelSize).toBe(0.5);
    expect((await engine.value(driven(-1), 'threshold.volume')).failure).toMatchObject({
      node: 'threshold',
      input: true,
    });
  });

  it('pass through a muted node', async () => {
    const at = { field: { node: 'winding-number', socket: 'field' }, points: Float64Array.of(0, 0, 0), id: 1 };
    expect((await engine.sample({ ...at, document: chain })).result.values[0]).toBeCloseTo(1);
    expect((await engine.sample({ ...at, document: muted(chain, 'repair') })).result.values[0]).toBeCloseTo(-1);
  });

  it.each([
    ['a muted node with nothing to pass', muted(chain, 'winding-number'), 'threshold', /muted node "winding-number"/],
    ['a missing link', { ...chain, links: chain.links.slice(1) }, 'repair', /nothing is linked/],
    ['an unknown type', withNodes(chain, { repair: ['remesh'] }), 'repair', /no node of type "remesh"/],
    [
      'an unknown parameter',
      withNodes(chain, { threshold: ['threshold', { girth: 1 }] }),
      'threshold',
      /no parameter "girth"/,
    ],
    ['a wrong type', withNodes(chain, {}, 'import.geometry -> threshold.band'), 'threshold', /gives a geometry/],
    ['a cycle', withNodes(chain, {}, 'threshold.volume -> import.scale'), 'threshold', /its own result/],
    ['no file', withParameter(chain, 'export.path', ''), 'export', /no file/],
    ['an unknown extension', withParameter(chain, 'export.path', 'a.doc'), 'export', /\.doc/],
  ])('are checked before any work: %s', async (_, document, node, message) => {
    const { failure } = await engine.run({ id: 1, document });
    expect(failure).toMatchObject({ input: true, message: expect.stringMatching(message) });
    expect([node, 'export']).toContain(failure.node);
    expect(files.reads).toEqual([]);
  });

  it('leave an unknown node alone while nothing needs it', async () => {
    expect((await engine.run({ id: 1, document: withNodes(chain, { later: ['remesh'] }) })).status).toBe('done');
  });
});

describe('exports', () => {
  const second = (path, type = 'export', link = 'threshold.volume -> second.volume') =>
    withNodes(chain, { second: [type, { path }] }, link);

  it('appear together, from the folder of the document', async () => {
    files.held.set('work/box.obj', objOf(box()));
    const { summary } = await engine.run({ id: 1, document: second('b.vdb'), folder: 'work' });
    expect(summary.outputs).toEqual(
      ['work/out.nrrd', 'work/b.vdb'].map((path) => ({ path, bytes: files.held.get(path).length })),
    );
  });

  it('do not appear at all when one fails', async () => {
    const { failure } = await engine.run({
      id: 1,
      document: second('b.csv', 'export-values', 'repair.geometry -> second.points'),
    });
    expect(failure).toMatchObject({ node: 'second', input: true });
    expect([...files.held.keys(), ...files.pending]).toEqual(['box.obj']);
  });

  it('skip a muted Export', async () => {
    await engine.run({ id: 1, document: muted(second('b.vdb'), 'export') });
    expect([...files.held.keys()]).toEqual(['box.obj', 'b.vdb']);
  });

  it.each([
    ['box.obj', /would replace the input/],
    ['out.nrrd', /would both write/],
  ])('never write over %s', async (path, message) => {
    expect((await engine.run({ id: 1, document: second(path) })).failure.message).toMatch(message);
    expect(files.reads).toEqual([]);
  });

  it('refuse a dense grid past the limit before it is computed', async () => {
    const events = [];
    const document = bakeDocument('box.obj', 'a.npy', { kind: 'occupancy', resolution: 2000 });
    const { failure } = await engine.run({ id: 1, document }, (event) => events.push(event));
    expect(failure).toMatchObject({ node: 'mesh-to-volume', message: expect.stringMatching(/limit/) });
    expect(events.at(-1)).toMatchObject({ type: 'error', node: 'mesh-to-volume' });
  });
});

describe('jobs', () => {
  it('report progress, stop when cancelled, and leave the engine working', async () => {
    files.held.set('ball.obj', objOf(sphere(1, [0, 0, 0], 48)));
    const slow = bakeDocument('ball.obj', 'a.nrrd', { kind: 'winding', method: 'exact', resolution: 256 });
    const running = engine.run({ id: 1, document: slow }, ({ type, node, overall }) => {
      if (type === 'progress' && node === 'voxelize' && overall > 0 && overall < 1) engine.cancel(1);
    });
    const waiting = engine.run({ id: 2, document: slow });
    const next = engine.run({ id: 3, document: chain });
    engine.cancel(2);
    expect((await Promise.all([running, waiting, next])).map(({ status }) => status)).toEqual([
      'cancelled',
      'cancelled',
      'done',
    ]);
    expect([...files.held.keys(), ...files.pending]).toEqual(['box.obj', 'ball.obj', 'out.nrrd']);
  });

  it('fall back to the CPU unless the GPU was asked for', async () => {
    expect((await engine.device('auto')).backend).toBe('cpu');
    const { failure } = await engine.run({ id: 1, document: chain, backend: 'gpu' });
    expect(failure).toMatchObject({ input: true, message: expect.stringMatching(/no WebGPU adapter/) });
  });
});
