import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { read as readKtx } from 'ktx-parse';
import { PNG } from 'pngjs';
import { DataUtils, FloatType } from 'three';
import { EXRLoader } from 'three/examples/jsm/loaders/EXRLoader.js';
import { KTX2Loader } from 'three/examples/jsm/loaders/KTX2Loader.js';
import { describe, expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { outputFormatOf } from '../../src/formats/write/formats.ts';
import { toHalves } from '../../src/formats/write/half.ts';
import { writeVolume } from '../../src/formats/write/index.ts';
import { seeded } from '../support/shapes.ts';
import { available, debianPython } from '../support/tools.ts';
import {
  floatsOf,
  grid,
  placement,
  levelSet,
  occupancy,
  python,
  save,
  scratch,
  worstDifference,
  xFastest,
  zFastest,
} from './support.ts';

const HALF_STEP = levelSet.outside / 2048;
const cases = (options) => [
  ['a level set', levelSet, {}],
  ['an occupancy', occupancy, {}],
  [`a level set with ${Object.keys(options).join(' and ')}`, levelSet, options],
];

function sidecarOf(path, volume) {
  const found = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
  expect(found).toMatchObject({ ...placement, kind: volume.kind });
  return found;
}

describe.skipIf(!available('python3-numpy', debianPython, '-c', 'import numpy'))('NumPy', () => {
  test.each(cases({ half: true }))('reads %s', async (_, volume, options) => {
    const path = scratch('volume.npy');
    await save(writeVolume(path, volume, options));
    const script = `import json, sys, numpy; a = numpy.load(sys.argv[1]); a.astype('f4').tofile(sys.argv[1] + '.raw')
print(json.dumps([a.shape, a.dtype.name]))`;
    expect(python(script, path)).toEqual([
      grid.size,
      volume === occupancy ? 'uint8' : options.half ? 'float16' : 'float32',
    ]);
    expect(worstDifference(volume, zFastest(floatsOf(`${path}.raw`)))).toBeLessThanOrEqual(
      options.half ? HALF_STEP : 0,
    );
    sidecarOf(path, volume);
  });

  test('rounds to half floats as we do, but for keeping the sign of the tiniest', () => {
    const random = seeded(1);
    const values = Float32Array.from({ length: 2000 }, () => (random() < 0.5 ? -1 : 1) * 2 ** (39 * random() - 23.5));
    values.set([2049, 2051, 65504, 2 ** -14, 0]);
    const script = "import json, sys, numpy; print(numpy.array(json.loads(sys.argv[1]), 'f2').view('u2').tolist())";
    expect(Array.from(toHalves(values))).toEqual(python(script, JSON.stringify(Array.from(values))));
    expect(Array.from(toHalves(Float32Array.of(-1e-30)))).toEqual([0x8001]);
  });
});

describe.skipIf(!available('teem-apps', 'teem-unu', 'about'))('Teem', () => {
  test.each(cases({ compress: true }))('reads %s', async (_, volume, options) => {
    const path = scratch('volume.nrrd');
    await save(writeVolume(path, volume, options));
    const [header, data] = execFileSync('teem-unu', ['save', '-f', 'nrrd', '-e', 'ascii', '-i', path], {
      encoding: 'utf8',
      maxBuffer: 1 << 24,
    }).split('\n\n');
    const numbers = (field) =>
      new RegExp(`^${field}: (.*)`, 'm')
        .exec(header)[1]
        .match(/[^(), ]+/g)
        .map(Number);
    expect(numbers('sizes')).toEqual(grid.size);
    expect(numbers('space origin')).toEqual(grid.origin);
    expect(numbers('space directions')).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1].map((part) => part * grid.voxelSize));
    expect(worstDifference(volume, xFastest(data.trim().split(/\s+/).map(Number)))).toBeLessThan(1e-7);
  });
});

describe.skipIf(!available('python3-vtk9', debianPython, '-c', 'import vtkmodules.vtkIOXML'))('VTK', () => {
  test.each(cases({ compress: true }))('reads %s', async (_, volume, options) => {
    const path = scratch('volume.vti');
    await save(writeVolume(path, volume, options));
    const script = `import json, sys
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
reader = vtkXMLImageDataReader(); reader.SetFileName(sys.argv[1]); reader.Update(); image = reader.GetOutput()
size = image.GetDimensions()
values = [image.GetScalarComponentAsDouble(x, y, z, 0) for x in range(size[0]) for y in range(size[1]) for z in range(size[2])]
print(json.dumps([size, image.GetOrigin(), image.GetSpacing(), image.GetPointData().GetScalars().GetName(), values]))`;
    const [size, origin, spacing, name, values] = python(script, path);
    expect([size, origin, spacing, name]).toEqual([
      grid.size,
      grid.origin,
      [0, 1, 2].map(() => grid.voxelSize),
      volume.kind,
    ]);
    expect(worstDifference(volume, zFastest(values))).toBe(0);
  });
});

test.each(cases({ half: true }))('three.js reads %s as a KTX2 texture', async (_, volume, options) => {
  const path = scratch('volume.ktx2');
  const [bytes] = await save(writeVolume(path, volume, options));
  const loader = Object.assign(new KTX2Loader(), { workerConfig: {} });
  const { image, isData3DTexture } = await new Promise((resolve, reject) =>
    loader.parse(bytes.buffer, resolve, reject),
  );
  expect([isData3DTexture, image.width, image.height, image.depth]).toEqual([true, ...grid.size]);
  const values =
    image.data instanceof Uint16Array ? Array.from(image.data, (half) => DataUtils.fromHalfFloat(half)) : image.data;
  expect(worstDifference(volume, xFastest(values))).toBeLessThanOrEqual(options.half ? HALF_STEP : 0);
  expect(readKtx(bytes).dataFormatDescriptor).toMatchObject([
    { versionNumber: 2, samples: [{ bitLength: 8 * image.data.BYTES_PER_ELEMENT - 1 }] },
  ]);
  sidecarOf(path, volume);
});

/** Reads voxels from an image whose `pixel(x, y)` counts from the top left. */
const fromAtlas =
  ({ columns, size }, pixel) =>
  (x, y, z) =>
    pixel((z % columns) * size[0] + x, Math.floor(z / columns) * size[1] + y);

test.each([...cases({ compress: true }), cases({ half: true, compress: true })[2]])(
  'three.js reads %s as an EXR atlas',
  async (_, volume, options) => {
    const path = scratch('volume.exr');
    const [bytes] = await save(writeVolume(path, volume, options));
    const layout = sidecarOf(path, volume);
    const { width, height, data } = new EXRLoader().setDataType(FloatType).parse(bytes.buffer);
    expect([width, height]).toEqual([layout.columns * grid.size[0], layout.rows * grid.size[1]]);
    const valueAt = fromAtlas(layout, (x, y) => data[4 * ((height - 1 - y) * width + x)]);
    expect(worstDifference(volume, valueAt)).toBeLessThanOrEqual(options.half ? HALF_STEP : 0);
  },
);

test.each([levelSet, occupancy])('pngjs reads $kind as a PNG atlas', async (volume) => {
  const path = scratch('volume.atlas.png');
  const [bytes] = await save(writeVolume(path, volume));
  const layout = sidecarOf(path, volume);
  const [low, high] = layout.range;
  const { width, data } = PNG.sync.read(Buffer.from(bytes), { skipRescale: true });
  const valueAt = fromAtlas(layout, (x, y) => low + ((high - low) * data[4 * (y * width + x)]) / 65_535);
  expect(worstDifference(volume, valueAt)).toBeLessThan((high - low) / 65_535);
  expect(low).toBe(volume === levelSet ? -high : 0);
});

test('the picture of slices shows a solid in orange, and nothing for an empty volume', async () => {
  const orangeShare = async (volume) => {
    const { data } = PNG.sync.read(Buffer.from((await save(writeVolume(scratch('look.png'), volume)))[0]));
    return data.filter((red, at) => at % 4 === 0 && red > data[at + 2] + 80).length / (data.length / 4);
  };
  expect(await orangeShare(levelSet)).toBeGreaterThan(0.25);
  expect(await orangeShare({ ...occupancy, slots: occupancy.slots.map(() => -1) })).toBeLessThan(0.005);
});

test('the extension names the format, in any case', () => {
  expect(outputFormatOf('a.b/PART.VDB')).toMatchObject({ extension: 'vdb', holds: 'volume', dense: false });
  expect(outputFormatOf('part.atlas.png')).toMatchObject({ extension: 'atlas.png', holds: 'volume', dense: true });
  expect(outputFormatOf('part.stl').holds).toBe('mesh');
  expect(() => outputFormatOf('part.xyz')).toThrow(/part\.xyz: the extension \.xyz .*\.vdb/);
  expect(() => outputFormatOf('a.b/part')).toThrow(/no extension/);
});

test('a grid too large for a dense format is refused, and an option with no effect is named', async () => {
  await expect(writeVolume('a.npy', { ...levelSet, grid: { ...grid, size: [999, 999, 999] } })).rejects.toThrow(
    /past the limit/,
  );
  const warnings = [];
  await writeVolume('a.nrrd', levelSet, { half: true }, createTask({ onWarning: (text) => warnings.push(text) }));
  expect(warnings).toEqual([expect.stringMatching(/"half" has no effect on \.nrrd/)]);
});
