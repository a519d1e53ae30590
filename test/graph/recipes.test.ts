import { describe, expect, it } from 'vitest';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { withSetting } from '../../src/graph/set-parameter.ts';
import { npyValues } from '../support/command.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

describe("bake's options", () => {
  const files = memoryFiles({ 'box.obj': objOf(box()) });
  const engine = testEngine(files);

  // The mean of 1/r over a cube's faces from its centre is 2 ln(2 + √3) − π/3, over 2.
  it.each([
    ['sdf', -1],
    ['occupancy', 1],
    ['fog', 1],
    ['udf', 1],
    ['winding', 1],
    ['potential', -(Math.log(2 + Math.sqrt(3)) - Math.PI / 6)],
    ['smooth-distance', 1, { sharpness: 1e4 }],
  ])('--kind %s has the right value at the centre', async (kind, value, more = {}) => {
    await engine.run({
      id: 1,
      document: bakeDocument('box.obj', `${kind}.npy`, { kind, resolution: 9, padding: 1, ...more }),
    });
    const values = npyValues(files.held.get(`${kind}.npy`));
    expect(values).toHaveLength(11 ** 3);
    expect(values[(11 ** 3 - 1) / 2]).toBeCloseTo(value, 2);
  });

  it.each([
    ['a.vdb', {}, { band: 3 }],
    ['a.stl', {}, { band: 3 }],
    ['a.nrrd', {}, { band: 0 }],
    ['a.nrrd', { band: 5 }, { band: 5 }],
    ['a.vdb', { band: 'full' }, { band: 0 }],
    ['a.vdb', { band: 7.5 }, { band: 7.5, padding: 8 }],
    ['a.vdb', { band: 7.5, padding: 1 }, { band: 7.5, padding: 1 }],
  ])('%s with %j has %j', (output, options, parameters) => {
    expect(bakeDocument('a.obj', output, options).nodes['mesh-to-volume'].parameters).toEqual({
      kind: 'sdf',
      rule: 'auto',
      ...parameters,
    });
  });

  it('give the core chain, with the seed on both random nodes', () => {
    const { nodes } = bakeDocument('a.obj', 'a.vdb', { repair: false, samples: 99, seed: 4, order: 0 });
    expect(Object.keys(nodes)).toEqual([
      'import',
      'clean-points',
      'sample-surface',
      'winding-number',
      'threshold',
      'export',
    ]);
    expect([nodes['sample-surface'].parameters, nodes['winding-number'].parameters]).toEqual([
      { count: 99, seed: 4 },
      { order: '0', seed: 4 },
    ]);
  });

  it('warn of those that have no effect', () => {
    const warnings = [];
    bakeDocument('a.obj', 'a.vdb', { paths: 4, beta: 3, samples: 9, seed: 1 }, (message) => warnings.push(message));
    expect(warnings).toEqual(['--paths has no effect without --method stochastic']);
  });

  it.each([
    [{ voxelSize: 0 }, '--voxel-size must be a number above 0'],
    [{ band: -1 }, '--band must be a number above 0'],
    [{ samples: 0 }, '--samples must be a whole number from 1'],
    [{ resolution: 9000 }, 'limit of 8192'],
    [{ thickness: NaN }, '--thickness must be a number'],
    [{ kind: 'solid' }, '--kind must be one of sdf'],
    [{ resolution: 8, voxelSize: 1 }, 'not both'],
  ])('refuse %j', (options, cause) => {
    expect(() => bakeDocument('a.obj', 'a.vdb', options)).toThrow(cause);
  });
});

describe('--set', () => {
  const document = { ...graph({ n: ['value'], plane: ['slice-plane'] }, 'n.value -> plane.offset') };
  document.nodes['out.001'] = { type: 'export' };

  it.each([
    ['plane.normal=1,0,-.5', 'plane', { normal: [1, 0, -0.5] }],
    ['out.001.path=a=b.vdb', 'out.001', { path: 'a=b.vdb' }],
    ['out.001.half=true', 'out.001', { half: true }],
  ])('%s', (setting, node, parameters) => {
    expect(withSetting(document, setting).nodes[node].parameters).toEqual(parameters);
  });

  it('wins over a link', () => {
    expect(withSetting(document, 'plane.offset=2').links).toEqual([]);
  });

  it.each([
    ['plane.offset', 'node.parameter=value'],
    ['offset=1', 'a node and its parameter'],
    ['constructor.name=1', 'no node "constructor"'],
    ['plane.constructor=1', 'no parameter "constructor"'],
    ['plane.offset=', 'must be a number'],
    ['plane.resolution=0x10', 'must be a whole number'],
  ])('refuses %s', (setting, cause) => {
    expect(() => withSetting(document, setting)).toThrow(cause);
  });
});
