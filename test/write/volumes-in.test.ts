import { gridAt } from '../../src/compute/grid.ts';
import { InputError } from '../../src/core/errors.ts';
import { createTask } from '../../src/core/task.ts';
import { Cursor } from '../../src/formats/read/scene/cursor.ts';
import { readVolume } from '../../src/formats/read/volume/index.ts';
import { valueReader } from '../../src/formats/read/volume/vdb/values.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { surveyInput } from '../../src/node/survey-input.ts';
import { npy } from '../read/files.ts';
import { cpuCompute } from '../support/compute.ts';
import { memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, seeded } from '../support/shapes.ts';
import { valuesOf } from '../support/solids.ts';
import { available, debianPython } from '../support/tools.ts';
import { ballDistance, boxDistance, eachVoxel, volumeOf } from '../support/volumes.ts';
import { BLUE, painted, RED, sampled, withSurface } from './painted.ts';
import { grid, levelSet, lopsided, occupancy, placement, python, save, scratch, writerOn } from './support.ts';
import { existsSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';

const compute = cpuCompute(1);
const writeVolume = writerOn(compute);
const parse = (path, bytes, options = {}) => readVolume(path, bytes, options, compute.mesh, createTask());
async function read(path) {
  if (!existsSync(path)) throw new InputError('missing');
  return readFileSync(path);
}
const open = (name, options) => parse(scratch(name), readFileSync(scratch(name)), { read, ...options });
async function roundTrip(name, volume, options, reading) {
  await save(writeVolume(scratch(name), volume, options));
  return open(name, reading);
}
const same = (a, b) =>
  Buffer.compare(
    Buffer.from(Float32Array.from(valuesOf(a)).buffer),
    Buffer.from(Float32Array.from(valuesOf(b)).buffer),
  ) === 0;

/** The worst error of the voxels near a surface, in voxels. */
function worstNear(volume, distanceAt) {
  let [worst, count] = [0, 0];
  eachVoxel(volume, (value, place) => {
    const distance = distanceAt(...place);
    if (Math.abs(distance) > volume.grid.voxelSize) return void (worst = value < 0 === distance < 0 ? worst : Infinity);
    worst = Math.max(worst, Math.abs(value - distance) / volume.grid.voxelSize);
    count++;
  });
  expect(count).toBeGreaterThan(100);
  return worst;
}

const fullBand = volumeOf(grid, lopsided, { band: Infinity });

test.each([
  ['a.vdb', levelSet, {}],
  ['b.vdb', levelSet, { compress: true }],
  ['c.vdb', occupancy, { compress: true, half: true }],
  ['d.vdb', fullBand, {}],
  ['a.nrrd', levelSet, { compress: true }],
  ['b.nrrd', occupancy, {}],
  ['a.npy', fullBand, {}],
  ['a.vox', occupancy, {}],
  ['b.vox', { ...occupancy, source: { geometry: { up: 'y' } } }, { upright: true }],
])('%s comes back as it was written', async (name, volume, options) => {
  const found = await roundTrip(name, volume, options);
  expect(found).toMatchObject({ kind: volume.kind, band: volume.band, grid: placement });
  expect(same(found, volume)).toBe(true);
});

const small = gridAt([-1.15, -0.65, -0.65], 0.1, [24, 14, 14]);
const halves = painted([box([-1, -0.4, -0.4], [0, 0.4, 0.4]), RED], [box([0, -0.4, -0.4], [1, 0.4, 0.4]), BLUE]);
const coloured = await withSurface(compute, volumeOf(small, boxDistance([1, 0.4, 0.4])), halves, { part: true });

test.each(['vdb', 'nrrd', 'npy', 'vox'])(
  'channels come back from .%s, and carry on beyond the solid',
  async (extension) => {
    const channels = coloured.channels.slice(0, extension === 'vox' ? 1 : 2);
    const found = await roundTrip(`painted.${extension}`, { ...coloured, channels }, { compress: extension !== 'vox' });
    const points = [
      [-0.5, 0, 0],
      [0.5, 0, 0.36],
      [-3, 0, 0],
      [0.6, 2, 0],
    ];
    expect(await sampled(found, 'colour', ...points)).toEqual([RED, BLUE, RED, BLUE]);
    if (extension === 'vox') return;
    expect(await sampled(found, 'part', ...points)).toEqual([1, 2, 1, 2]);
    expect(found.channels[1].names).toEqual(['part 1', 'part 2']);
  },
);

test('turning and scaling move every value exactly', async () => {
  const found = await roundTrip('turn.nrrd', levelSet, {}, { up: 'z', scale: 2 });
  expect(found.grid.size).toEqual([45, 35, 38]);
  expect(worstNear(found, (x, y, z) => 2 * lopsided(x / 2, z / 2, -y / 2))).toBeLessThan(1e-5);
});

describe.skipIf(!available('python3-openvdb', debianPython, '-c', 'import pyopenvdb, numpy'))(
  'from OpenVDB and NumPy',
  () => {
    const make = (script) =>
      python(`import sys, numpy, pyopenvdb as vdb\nfolder = sys.argv[1] + '/'\n${script}\nprint(0)`, scratch(''));

    test('a level set is found among other grids, as halves too, and under any affine transform', async () => {
      make(`ball = vdb.createLevelSetSphere(1.0, (3, -4, 5), 0.1)
ball.name, ball.saveFloatAsHalf = 'ball', True
wind, smoke, mask = vdb.Vec3SGrid(), vdb.FloatGrid(), vdb.BoolGrid()
wind.name, smoke.name, mask.name = 'a_wind', 'density', 'mask'
wind.fill((0, 0, 0), (9, 9, 9), (1, 2, 3))
smoke.fill((-20, 0, 0), (19, 16, 16), 0.25)
mask.fill((1, 1, 1), (20, 20, 20), True)
vdb.write(folder + 'several.vdb', grids=[wind, smoke, mask, ball])
ball.transform = vdb.createLinearTransform([[0.06, 0.08, 0, 0], [-0.08, 0.06, 0, 0], [0, 0, -0.1, 0], [1, 2, 3, 1]])
vdb.write(folder + 'turned.vdb', grids=[ball])`);
      const ball = await open('several.vdb');
      expect(ball).toMatchObject({ kind: 'sdf', band: 3 });
      expect(worstNear(ball, ballDistance(1, [3, -4, 5]))).toBeLessThan(0.002);
      expect(await sampled(ball, 'a_wind', [9, 9, 9], [10, 9, 9])).toEqual([
        [1, 2, 3],
        [0, 0, 0],
      ]);
      const total = async (gridName) =>
        valuesOf(await open('several.vdb', { gridName })).reduce((sum, value) => sum + value, 0);
      expect([await total('density'), await total('mask')]).toEqual([0.25 * 40 * 17 * 17, 8000]);
      await expect(open('several.vdb', { gridName: 'fire' })).rejects.toThrow(/no scalar grid "fire", only .*"ball"/);
      expect(worstNear(await open('turned.vdb'), ballDistance(1, [6, 2, -2]))).toBeLessThan(0.04);
    });

    test('an array without a sidecar is guessed at, and told from points', async () => {
      make(`ball = numpy.linalg.norm(numpy.moveaxis(numpy.indices((20, 18, 16)), 0, -1) - (9, 8, 7), axis=-1) - 5.5
numpy.save(folder + 'ball.npy', numpy.asfortranarray(ball).astype('>f8'))
numpy.save(folder + 'mask.npy', ball < 0)
numpy.save(folder + 'points.npy', numpy.zeros((5, 3)))`);
      const ball = await open('ball.npy');
      expect([ball.kind, (await open('mask.npy')).kind]).toEqual(['sdf', 'occupancy']);
      expect(worstNear(ball, ballDistance(5.5, [9, 8, 7]))).toBeLessThan(1e-5);
      expect(['ball.npy', 'points.npy'].map((name) => surveyInput(scratch(name)).isVolumeArray)).toEqual([true, false]);
      await expect(open('points.npy')).rejects.toThrow(/shape is \(5, 3\)/);
    });
  },
);

test("a VDB node's zipped values are read", () => {
  const packed = deflateSync(Float32Array.of(0.5, -0.25));
  const bytes = Buffer.concat([Uint8Array.of(1), Buffer.from(BigInt64Array.of(BigInt(packed.length)).buffer), packed]);
  const readValues = valueReader(
    new Cursor(bytes),
    { scalar: 'f4', width: 1, compression: 3, half: false },
    Float64Array.of(3),
  );
  expect([...readValues(Uint8Array.of(0b1010))]).toEqual([-3, 0.5, -3, -0.25, -3, -3, -3, -3]);
});

const nrrd = (fields, data = '') =>
  Buffer.from(`NRRD0004\r\n# a comment\r\ntype: short\r\ndimension: 3\r\n${fields.join('\r\n')}\r\n\r\n${data}`);

test("a scanner's NRRD is turned to the space of meshes, and its long voxels are split", async () => {
  const fields = [
    'sizes: 2 1 2',
    'space: RAS',
    'space directions: (1,0,0) (0,1,0) (0,0,2)',
    'space origin: (10,20,30)',
    'encoding: ascii',
  ];
  const found = await parse('a.nrrd', nrrd(fields, '0 2\n4 8\n'));
  expect(found).toMatchObject({ kind: 'fog', grid: { origin: [-11, -20, 30], size: [2, 1, 3] } });
  expect([...valuesOf(found)]).toEqual([2, 5, 8, 0, 2, 4]);
});

test.each([
  [['sizes: 9000 9000 9000', 'encoding: raw'], /past the limit of 2304/],
  [['sizes: 900 900 900', 'encoding: gzip'], /past the limit of 576³/],
  [['sizes: 500 500 500', 'encoding: gzip'], /truncated/],
  [['sizes: 1 1 1', 'encoding: bzip2'], /encoding "bzip2"/],
  [['sizes: 1 1 1', 'encoding: raw', 'data file: other.raw'], /another file/],
  [['sizes: 1 1 1', 'encoding: text', 'space directions: (1,0,0) (1,0,0) (0,0,1)'], /flattens/],
  [['sizes: 1 1 2', 'encoding: text'], /not a number/],
])('a NRRD with %j is refused', async (fields, message) => {
  await expect(parse('a.nrrd', nrrd(fields, '1 nan'))).rejects.toThrow(message);
});

test('bake keeps the grid of a volume, lends it with --like, and converts its kind', async () => {
  const [bytes] = await save(writeVolume(scratch('in.vdb'), levelSet));
  const engine = testEngine(memoryFiles({ 'in.vdb': bytes, 'a.obj': objOf(box()) }));
  async function baked(input, options) {
    const document = bakeDocument(input, 'out.vdb', options);
    const { node, socket } = document.links.find(({ to }) => to.node === 'export').from;
    return (await engine.value(document, `${node}.${socket}`)).result;
  }
  expect(same(await baked('in.vdb', { kind: 'occupancy' }), occupancy)).toBe(true);
  expect((await baked('a.obj', { like: 'in.vdb', scale: 3 })).grid).toMatchObject(placement);
  expect((await baked('in.vdb', { voxelSize: 0.125 })).grid.voxelSize).toBe(0.125);
  expect(() => bakeDocument('a.obj', 'out.vdb', { like: 'b.obj' })).toThrow(/--like must be a volume/);
});

test('a CT scan is solid above the level that is given, and without one it is warned of', async () => {
  const ct = Array.from({ length: 8 ** 3 }, (_, n) =>
    [n & 7, (n >> 3) & 7, n >> 6].every((index) => index > 1 && index < 6) ? 400 : -1000,
  );
  const files = {
    'a.nrrd': nrrd(['sizes: 8 8 8', 'encoding: text'], ct.join(' ')),
    'a.npy': npy('<f4', '(1, 1, 8, 8, 8)', ct),
  };
  const engine = testEngine(memoryFiles(files));
  for (const input of Object.keys(files)) {
    const { result } = await engine.value(bakeDocument(input, 'out.vdb', { above: -300 }), 'import-volume.volume');
    expect([result.kind, ...[...valuesOf(result)].map((value) => value < 0)]).toEqual([
      'sdf',
      ...ct.map((value) => value > 0),
    ]);
  }
  const warnings = [];
  await readVolume(
    'a.npy',
    files['a.npy'],
    {},
    compute.mesh,
    createTask({ onWarning: (_, remedy) => warnings.push(remedy.parameter) }),
  );
  expect(warnings).toEqual(['above']);
});

const ROUNDS = Number(process.env.MUTATIONS ?? 120);
const INTEGERS = [0, 1, 0x7f, 0xffff, 0x1000000, 0x7fffffff, 0x80000000, 0xffffffff];

test.each([
  ['vdb', {}],
  ['vdb', { compress: true, half: true }],
  ['nrrd', { compress: true }],
  ['npy', {}],
  ['vox', {}],
])('a damaged .%s with %o is read or refused by name', async (extension, options) => {
  const [original] = await save(
    writeVolume(
      scratch(`whole.${extension}`),
      { ...coloured, channels: coloured.channels.slice(0, extension === 'vox' ? 1 : 0) },
      options,
    ),
  );
  const random = seeded(7);
  const below = (count) => Math.floor(random() * count);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = Buffer.from(original.subarray(0, round % 10 ? undefined : 8 + below(original.length)));
    // Headers and scenes lie at the ends, and there a byte changes most.
    const at = Math.max(
      Math.min([below(200), below(900), bytes.length - below(1300), below(bytes.length)][round % 4], bytes.length - 4),
      0,
    );
    if (round % 3) bytes[at] = below(256);
    else bytes.writeUInt32LE(INTEGERS[below(INTEGERS.length)], at);
    const error = await parse(`a.${extension}`, bytes).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error && !(error instanceof InputError && error.message.startsWith(`a.${extension}: `))) throw error;
    if (error) refused++;
  }
  expect(refused).toBeGreaterThan(ROUNDS / 12);
});
