import { statSync } from 'node:fs';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { vdbWindows, writeVdbWindows } from '../../src/formats/write/vdb/windows.ts';
import { paletteOfImage, withPalette } from '../../src/volume/channels/palette.ts';
import { cpuCompute } from '../support/compute.ts';
import { box } from '../support/shapes.ts';
import { available, debianPython } from '../support/tools.ts';
import { boxDistance, volumeOf } from '../support/volumes.ts';
import { BLUE, GREEN, GREY, painted, RED, textured, withSurface } from './painted.ts';
import {
  floatsOf,
  grid,
  levelSet,
  occupancy,
  python,
  save,
  scratch,
  worstDifference,
  writerOn,
  zFastest,
} from './support.ts';
import { execFileSync } from 'node:child_process';
import { read as readKtx } from 'ktx-parse';
import { PNG } from 'pngjs';
import { Box3, FloatType } from 'three';
import { EXRLoader } from 'three/examples/jsm/loaders/EXRLoader.js';
import { VOXLoader } from 'three/examples/jsm/loaders/VOXLoader.js';
import { describe, expect, test } from 'vitest';
import readVox from 'vox-reader';

const compute = cpuCompute();
const writeVolume = writerOn(compute);
const write = (name, volume, options) => save(writeVolume(scratch(name), volume, options));
const jsonOf = (bytes) => JSON.parse(Buffer.from(bytes).toString());

// Two boxes side by side, and a voxel just under the top of each, deep in the second, and outside.
const small = gridAt([-1.45, -1.25, -0.95], 0.1, [30, 26, 20]);
const twoBoxes = painted([box([-1, -1, -0.7], [0, 1, 0.7]), RED], [box([0, -1, -0.7], [1, 1, 0.7]), BLUE]);
const coloured = await withSurface(compute, volumeOf(small, boxDistance([1, 1, 0.7])), twoBoxes, {
  part: true,
  gradient: true,
});
const probes = [
  [9, 12, 16],
  [20, 13, 16],
  [19, 12, 10],
  [20, 13, 17],
];
const expected = {
  colour: [RED, BLUE, BLUE, BLUE],
  part: [1, 2, 2, 0],
  gradient: [
    [0, 0, 1],
    [0, 0, 1],
    [0, 0, 0],
    [0, 0, 1],
  ],
};
const SRGB = `srgb = lambda c: [round(255 * (1.055 * v ** (1 / 2.4) - 0.055)) for v in c]\nwhole = lambda c: [round(float(v)) + 0 for v in c]`;
const hasOpenVdb = available('python3-openvdb', debianPython, '-c', 'import pyopenvdb');

// Debian's Python module knows no grids of integers, so NanoVDB's tools read the parts.
const { part: _, ...floats } = expected;
const throughOpenVdb = (path) =>
  python(
    `import json, sys, pyopenvdb\n${SRGB}
grids = {name: pyopenvdb.read(sys.argv[1], name) for name in ('Cd', 'gradient')}
places = [[o + 0.1 * i for o, i in zip(${JSON.stringify(small.origin)}, index)] for index in ${JSON.stringify(probes)}]
at = lambda name: [grids[name].getConstAccessor().getValue(grids[name].transform.worldToIndexCellCentered(p)) for p in places]
print(json.dumps(dict(colour=[srgb(c) for c in at('Cd')], gradient=[whole(g) for g in at('gradient')])))`,
    path,
  );

describe.skipIf(!hasOpenVdb)('OpenVDB', () => {
  test.each([{}, { half: true, compress: true }])('reads the channels with %o', async (options) => {
    const [, sidecar] = await write('channels.vdb', coloured, options);
    expect(throughOpenVdb(scratch('channels.vdb'))).toEqual(floats);
    expect(jsonOf(sidecar).parts).toEqual(['part 1', 'part 2']);
  });

  test.each([levelSet, occupancy])('packs $kind no smaller than we do', async (volume) => {
    for (const half of [false, true]) {
      const [ours] = await write('ours.vdb', volume, { compress: true, half });
      const script = `import os, sys, pyopenvdb\npyopenvdb.write(sys.argv[2], grids=pyopenvdb.readAll(sys.argv[1])[0])\nprint(os.path.getsize(sys.argv[2]))`;
      expect(ours.length).toBeLessThanOrEqual(python(script, scratch('ours.vdb'), scratch('theirs.vdb')));
    }
  });
});

describe.skipIf(!hasOpenVdb || !available('libnanovdb-tools', 'sh', '-c', 'command -v nanovdb_convert'))(
  'NanoVDB',
  () => {
    async function converted(volume) {
      await write('a.nvdb', volume);
      expect(execFileSync('nanovdb_validate', ['-v', scratch('a.nvdb')], { encoding: 'utf8' })).not.toMatch(/fail/i);
      execFileSync('nanovdb_convert', ['-f', scratch('a.nvdb'), scratch('nano.vdb')]);
      return scratch('nano.vdb');
    }

    test.each([levelSet, occupancy])('reads $kind across the origin', async (volume) => {
      const origin = [-17, -9, 4090].map((index) => (index + 0.5) * grid.voxelSize);
      const path = await converted({ ...volume, grid: gridAt(origin, grid.voxelSize, grid.size) });
      const script = `import sys, numpy, pyopenvdb
grid, values = pyopenvdb.readAll(sys.argv[1])[0][0], numpy.zeros(${JSON.stringify(grid.size)}, 'f4')
grid.copyToArray(values, ijk=grid.transform.worldToIndexCellCentered(${JSON.stringify(origin)}))
values.tofile(sys.argv[1] + '.raw')
print('"%s"' % grid.gridClass)`;
      expect(python(script, path)).toBe(volume.kind === 'sdf' ? 'level set' : 'fog volume');
      expect(worstDifference(volume, zFastest(floatsOf(`${path}.raw`)))).toBe(0);
    });

    test('reads the channels', async () => expect(throughOpenVdb(await converted(coloured))).toEqual(floats));

    test('finds the parts, in our file and in our VDB', async () => {
      await write('parts.nvdb', coloured);
      await write('parts.vdb', coloured, { compress: true });
      execFileSync('nanovdb_convert', ['-f', scratch('parts.vdb'), scratch('theirs.nvdb')]);
      for (const name of ['parts.nvdb', 'theirs.nvdb']) {
        const table = execFileSync('nanovdb_print', ['-l', scratch(name)], { encoding: 'utf8' });
        expect(table).toMatch(new RegExp(`part +int32 .* ${20 * 20 * 14} `));
      }
    });
  },
);

test('windows in any order give the file of the whole volume', async () => {
  const whole = gridAt([-140.5, -3.5, 120.5], 1, [290, 12, 14]);
  const distance = boxDistance([138, 3, 4], [3, 2, 127]);
  const windows = vdbWindows(whole, 128).toReversed();
  expect(windows).toHaveLength(16);
  let held = Buffer.alloc(0);
  const spill = {
    append: async (bytes) => void (held = Buffer.concat([held, bytes])),
    read: async (at, length) => new Uint8Array(held.subarray(at, at + length)),
  };
  async function* volumes(grids) {
    for (const window of grids) yield [window, volumeOf(window, distance)];
  }
  const options = { compress: true, compute };
  const [bytes] = await save(
    writeVdbWindows(scratch('windows.vdb'), whole, volumes(windows), spill, options, createTask()),
  );
  expect(Buffer.compare(bytes, (await write('whole.vdb', volumeOf(whole, distance), options))[0])).toBe(0);
  await expect(
    writeVdbWindows('a.vdb', whole, volumes([windows[0], windows[0]]), spill, options, createTask()),
  ).rejects.toThrow(/share/);
});

test.skipIf(!available('python3-vtk9', debianPython, '-c', 'import vtk, numpy'))(
  'NumPy and VTK read the channels',
  async () => {
    await write('a.npy', coloured);
    await write('a.vti', coloured);
    await write('b.vti', coloured, { compress: true });
    await write('a.vf', coloured);
    const script = `import json, sys, numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
from vtkmodules.util.numpy_support import vtk_to_numpy
folder, probes = sys.argv[1], ${JSON.stringify(probes)}
def vti(file, name):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(folder + file)
    reader.Update()
    return vtk_to_numpy(reader.GetOutput().GetPointData().GetArray(name)).reshape(20, 26, 30, -1).transpose(2, 1, 0, 3).squeeze()
sources = [lambda name: numpy.load(folder + 'a.%s.npy' % name), lambda name: vti('a.vti', name), lambda name: vti('b.vti', name)]
found = [{name: source(name)[tuple(zip(*probes))].round().astype(int).tolist() for name in ('colour', 'part', 'gradient')} for source in sources]
field = numpy.fromfile(folder + 'a.vf', [('tag', 'S4'), ('size', '<u2', 3), ('values', '<f4', (20, 26, 30))])[0]
print(json.dumps([found, field['tag'].decode(), field['size'].tolist(), float(abs(3 * field['values'].T - numpy.load(folder + 'a.npy')).max())]))`;
    const [found, tag, size, error] = python(script, scratch('') + '/');
    expect(found).toEqual([expected, expected, expected]);
    expect([tag, size]).toEqual(['VF_F', small.size]);
    // Unity refuses a file of any other length.
    expect(statSync(scratch('a.vf')).size).toBe(10 + 4 * 20 * 26 * 30);
    // The box is 3 units long.
    expect(error).toBeLessThan(1e-6);
  },
);

test.skipIf(!available('teem-apps', 'teem-unu', '--version'))('Teem reads colour, in the space of a mesh', async () => {
  await write('a.nrrd', coloured, { compress: true });
  const text = execFileSync('teem-unu', ['save', '-f', 'nrrd', '-e', 'ascii', '-i', scratch('a.colour.nrrd')], {
    encoding: 'utf8',
  });
  const [header, data] = text.split('\n\n');
  const numbers = data.trim().split(/\s+/).map(Number);
  expect(header).toMatch(/space: left-posterior-superior[^]*kinds: RGB-color/);
  expect(probes.map(([x, y, z]) => [0, 1, 2].map((k) => numbers[3 * ((z * 26 + y) * 30 + x) + k]))).toEqual(
    expected.colour,
  );
});

test('textures and atlases hold the channels', async () => {
  const pick = (data, stride, indexOf) =>
    probes.map((probe) =>
      Array.from(data.subarray(stride * indexOf(...probe)).subarray(0, 3), (value) => Math.round(value) + 0),
    );
  const [, colour, , gradient] = (await write('a.ktx2', coloured)).slice(0, 4).map((bytes) => readKtx(bytes));
  const inTexture = (x, y, z) => (z * 26 + y) * 30 + x;
  expect([colour.vkFormat, colour.dataFormatDescriptor[0].samples.length, gradient.vkFormat]).toEqual([43, 4, 109]);
  expect(pick(colour.levels[0].levelData, 4, inTexture)).toEqual(expected.colour);
  expect(pick(new Float32Array(gradient.levels[0].levelData.slice().buffer), 4, inTexture)).toEqual(expected.gradient);

  await expect(writeVolume('a.atlas.png', coloured)).rejects.toThrow(/cannot hold the channel gradient/);
  const [, image, , sidecar] = await write('a.atlas.png', { ...coloured, channels: coloured.channels.slice(0, 2) });
  const { columns, rows } = jsonOf(sidecar);
  const inAtlas = (flip) => (x, y, z) => {
    const line = Math.floor(z / columns) * 26 + y;
    return ((flip ? rows * 26 - 1 - line : line) * columns + (z % columns)) * 30 + x;
  };
  expect(pick(PNG.sync.read(Buffer.from(image)).data, 4, inAtlas(false))).toEqual(expected.colour);
  const exr = new EXRLoader().setDataType(FloatType).parse((await write('a.exr', coloured))[3].buffer);
  expect(pick(exr.data, 4, inAtlas(true))).toEqual(expected.gradient);
});

describe('a VOX file', () => {
  const cube = volumeOf(gridAt([-1.17, -1.17, -1.17], 0.07, [35, 35, 35]), boxDistance([1, 1, 1]));
  async function voxelsOf(volume) {
    const { xyzi, rgba } = readVox(Buffer.from((await write('a.vox', volume))[0]));
    return xyzi.values.map(({ x, y, z, i }) => ({
      x,
      y,
      z,
      colour: ['r', 'g', 'b'].map((k) => rgba.values[i - 1][k]),
    }));
  }
  const distinct = (voxels) => new Set(voxels.map(({ colour }) => colour.join()));
  const quarters = painted([box(), textured(64, (x, y) => [RED, GREEN, BLUE, GREY][2 * (y >> 5) + (x >> 5)])]);

  test("has exactly the input's few colours, though voxels lie across their borders", async () => {
    expect(distinct(await voxelsOf(await withSurface(compute, cube, quarters)))).toEqual(
      new Set([RED, GREEN, BLUE, GREY].map(String)),
    );
  });

  test('has a close palette for many colours', async () => {
    const voxels = await voxelsOf(
      await withSurface(compute, cube, painted([box(), textured(256, (x, y) => [x, y, 90])])),
    );
    const errors = voxels
      .filter(({ z }) => z === 30)
      .map(({ x, colour }) => Math.abs(colour[0] - 128 * (0.07 * x - 0.17)));
    expect(distinct(voxels).size).toBe(255);
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(6);
  });

  test("has the user's palette", async () => {
    const volume = await withSurface(compute, cube, quarters);
    const palette = paletteOfImage(
      textured(
        2,
        (x, y) =>
          [
            [255, 0, 0],
            [0, 255, 0],
            [0, 0, 255],
            [140, 140, 140],
          ][2 * y + x],
      ).texture.image,
    );
    const voxels = await voxelsOf({ ...volume, channels: [withPalette(volume.channels[0], palette)] });
    expect(distinct(voxels)).toEqual(new Set(['255,0,0', '0,255,0', '0,0,255', '140,140,140']));
  });

  test('is one model at a resolution of 256, and its sidecar says where that starts', async () => {
    const volume = volumeOf(gridAt([-2.5, -2.5, -2.5], 1, [262, 10, 10]), boxDistance([128, 2, 2], [128, 2, 2]));
    const [bytes, sidecar] = await write('one.vox', volume);
    expect(new VOXLoader().parse(bytes.buffer).chunks.map(({ size }) => size)).toEqual([{ x: 256, y: 4, z: 4 }]);
    expect(jsonOf(sidecar).origin).toEqual([0.5, 0.5, 0.5]);
  });

  test('stands a tall y-up model upright within ±1000', async () => {
    const tall = volumeOf(gridAt([0.5, 0.5, 0.5], 1, [4, 1500, 8]), boxDistance([2, 750, 4], [2, 750, 4]));
    const [bytes] = await write('tall.vox', { ...tall, source: { geometry: { up: 'y' } } }, { upright: true });
    // The loader turns z up into y up again.
    const { min, max } = new Box3().setFromObject(new VOXLoader().parse(bytes.buffer).scene);
    expect([...min, ...max].map(Math.round)).toEqual([-2, -500, -4, 2, 1000, 4]);
  });
});
