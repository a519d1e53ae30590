import { INSIDE_TILE } from '../../src/compute/cells.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { cpuCompute } from '../support/compute.ts';
import { available, debianPython } from '../support/tools.ts';
import { ballDistance, eachVoxel, volumeOf } from '../support/volumes.ts';
import {
  floatsOf,
  grid,
  levelSet,
  lopsided,
  occupancy,
  python,
  save,
  scratch,
  worstDifference,
  writerOn,
  zFastest,
} from './support.ts';
import { describe, expect, test } from 'vitest';

const compute = cpuCompute();
const writeVolume = writerOn(compute);

const READ = `
import json, sys, numpy, pyopenvdb
path, place = sys.argv[1], json.loads(sys.argv[2])
stated = pyopenvdb.readAllGridMetadata(path)[0].metadata
grid = pyopenvdb.read(path, stated['name'])
low = grid.transform.worldToIndexCellCentered(place['origin'])
values = numpy.zeros(place['size'], 'f4')
grid.copyToArray(values, ijk=low)
values.tofile(path + '.raw')
print(json.dumps(dict(
    stated=stated, gridClass=grid.gridClass, background=grid.background, active=grid.activeVoxelCount(),
    box=grid.evalActiveVoxelBoundingBox(), origin=grid.transform.indexToWorld(low), leaves=grid.leafCount(),
    zero=grid.transform.indexToWorld((0, 0, 0)), voxelSize=grid.transform.voxelSize())))`;

async function throughOpenVdb(volume, options = {}) {
  const path = scratch('volume.vdb');
  const [bytes] = await save(writeVolume(path, volume, options));
  const found = python(READ, path, JSON.stringify(volume.grid));
  const values = floatsOf(`${path}.raw`);
  found.origin.forEach((value, axis) => expect(value).toBeCloseTo(volume.grid.origin[axis], 8));
  expect(found.voxelSize).toEqual([0, 1, 2].map(() => volume.grid.voxelSize));
  expect([found.stated.file_bbox_min, found.stated.file_bbox_max]).toEqual(found.box);
  expect(found.stated.file_voxel_count).toBe(found.active);
  return { ...found, bytes, values, valueAt: zFastest(values, volume.grid.size) };
}

const onLattice = (index) => ({ ...grid, origin: index.map((i) => (i + 0.5) * grid.voxelSize) });

describe.skipIf(!available('python3-openvdb', debianPython, '-c', 'import pyopenvdb'))('OpenVDB reads', () => {
  test.each([{}, { compress: true }, { half: true }, { half: true, compress: true }])(
    'a level set with %o',
    async (options) => {
      const found = await throughOpenVdb(levelSet, options);
      let inBand = 0;
      eachVoxel(levelSet, (value) => (inBand += Math.abs(value) < levelSet.outside));
      expect(levelSet.slots).toContain(INSIDE_TILE);
      expect(found).toMatchObject({ gridClass: 'level set', stated: { name: 'surface' }, active: inBand });
      expect(found.background).toBe(levelSet.outside);
      expect(worstDifference(levelSet, found.valueAt)).toBeLessThanOrEqual(options.half ? levelSet.outside / 2048 : 0);
    },
  );

  test.each([
    ['occupancy', occupancy, 'fog volume', {}],
    ['compressed half occupancy', occupancy, 'fog volume', { half: true, compress: true }],
    ['a full band', volumeOf(grid, lopsided, { band: Infinity }), 'level set', {}],
    ['an unsigned distance', volumeOf(grid, (...at) => Math.abs(lopsided(...at)), { kind: 'udf' }), 'unknown', {}],
    ['a potential', volumeOf(grid, lopsided, { kind: 'potential' }), 'unknown', { compress: true }],
    ['an empty volume', volumeOf(grid, () => 9), 'level set', {}],
  ])('%s', async (_, volume, gridClass, options) => {
    const found = await throughOpenVdb(volume, options);
    expect(found.gridClass).toBe(gridClass);
    expect(worstDifference(volume, found.valueAt)).toBe(0);
  });

  test.each([[[-17, 40, 4]], [[-24, -16, -8]], [[4090, -4100, 125]]])(
    'one transform for the lattice at %j',
    async (index) => {
      const shifted = onLattice(index);
      for (const volume of [levelSet, occupancy]) {
        const found = await throughOpenVdb({ ...volume, grid: shifted });
        expect(found.zero).toEqual([0, 1, 2].map(() => grid.voxelSize / 2));
        expect(worstDifference(volume, found.valueAt)).toBe(0);
      }
    },
  );

  test('a lattice too far out for its indices', async () => {
    const found = await throughOpenVdb({ ...levelSet, grid: onLattice([2 ** 32, 0, 0]) });
    expect(worstDifference(levelSet, found.valueAt)).toBe(0);
  });

  test.each([levelSet, occupancy])('a solid of $kind as large as a whole lower node', async (like) => {
    const size = [136, 128, 128];
    const slots = new Int32Array(17 * 16 * 16).fill(INSIDE_TILE);
    const found = await throughOpenVdb({ ...like, grid: { ...grid, size }, slots });
    expect(found.leaves).toBe(0);
    expect(found.values.every((value) => value === like.inside)).toBe(true);
  });
});

test('the same volume gives the same bytes, and each option makes them fewer', async () => {
  const bytes = async (options) => (await save(writeVolume(scratch('same.vdb'), levelSet, options)))[0];
  const plain = await bytes({});
  expect(Buffer.compare(await bytes({}), plain)).toBe(0);
  expect((await bytes({ half: true })).length).toBeLessThan(0.7 * plain.length);
  expect((await bytes({ compress: true })).length).toBeLessThan(0.7 * plain.length);
});

test('half floats refuse huge values and warn of tiny ones', async () => {
  const ball = (voxelSize) => volumeOf(gridAt([0, 0, 0], voxelSize, [9, 9, 9]), ballDistance(4 * voxelSize));
  await expect(writeVolume('a.vdb', ball(1e5), { half: true })).rejects.toThrow(/a\.vdb.*65504.*--scale/);
  const warnings = [];
  await writeVolume('a.vdb', ball(1e-7), { half: true }, createTask({ onWarning: (text) => warnings.push(text) }));
  expect(warnings).toEqual([expect.stringMatching(/lose most of their digits/)]);
});
