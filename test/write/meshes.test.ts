import { NodeIO } from '@gltf-transform/core';
import { parse as parseCsv } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js';
import { PLYLoader } from 'three/examples/jsm/loaders/PLYLoader.js';
import { STLLoader } from 'three/examples/jsm/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { writeVolume } from '../../src/formats/write/index.ts';
import { csvText } from '../../src/formats/write/mesh/csv.ts';
import { writeGeometry } from '../../src/formats/write/mesh/index.ts';
import { writeValues } from '../../src/formats/write/values.ts';
import { attribute, withAttributes } from '../../src/geometry/attributes.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { volumeToMesh } from '../../src/volume/mesh/marching-cubes.ts';
import { cpuCompute } from '../support/compute.ts';
import { box } from '../support/shapes.ts';
import { available, debianPython } from '../support/tools.ts';
import { levelSet, python, save, scratch } from './support.ts';

const compute = cpuCompute(1);
const textOf = (bytes) => Buffer.from(bytes).toString();
const cornersOf = (positions, indices) =>
  Array.from(indices).flatMap((point) => Array.from(positions.subarray(3 * point, 3 * point + 3)));

/** Each gives x, y, z of every triangle's corners. */
const readers = {
  obj: (bytes) => new OBJLoader().parse(textOf(bytes)).children[0].geometry.attributes.position.array,
  stl: (bytes) => new STLLoader().parse(bytes.buffer).attributes.position.array,
  ply: (bytes) => new PLYLoader().parse(bytes.buffer).toNonIndexed().attributes.position.array,
  async glb(bytes) {
    const [node] = (await new NodeIO().readBinary(bytes)).getRoot().listNodes();
    const [primitive] = node.getMesh().listPrimitives();
    const corners = cornersOf(primitive.getAttribute('POSITION').getArray(), primitive.getIndices().getArray());
    return corners.map((value, at) => value + node.getWorldTranslation()[at % 3]);
  },
};

function expectCorners(found, { positions, triangles }, tolerance) {
  const expected = cornersOf(positions, triangles);
  expect(found).toHaveLength(expected.length);
  expect(expected.reduce((worst, value, at) => Math.max(worst, Math.abs(value - found[at])), 0)).toBeLessThan(
    tolerance,
  );
}

test.each(Object.keys(readers))(
  "another's reader finds a volume's surface in %s, corner for corner",
  async (extension) => {
    const [bytes] = await save(writeVolume(scratch(`part.${extension}`), levelSet, { compute }));
    expectCorners(await readers[extension](bytes), await volumeToMesh(levelSet, compute.meshing), 1e-6);
  },
);

describe('at survey coordinates', () => {
  const far = box([5e6 + 0.001, 4e5, 10], [5e6 + 1.002, 4e5 + 2, 13]);
  const bytesAs = async (extension) => (await save(writeGeometry(scratch(`far.${extension}`), far)))[0];

  test('GLB, OBJ and PLY keep millimetres', async () => {
    expectCorners(await readers.glb(await bytesAs('glb')), far, 1e-6);
    expect(textOf(await bytesAs('obj'))).toContain('v 5000001.002 400002 13\n');
    const ply = Buffer.from(await bytesAs('ply'));
    expect(ply.toString()).toContain('property double x');
    expect(ply.readDoubleLE(ply.indexOf('end_header\n') + 11)).toBe(5e6 + 0.001);
  });

  test('STL warns that it cannot', async () => {
    const warnings = [];
    await writeGeometry('far.stl', far, createTask({ onWarning: (text) => warnings.push(text) }));
    expect(warnings).toEqual([expect.stringMatching(/lose detail/)]);
  });
});

test("a part's name stays one name in OBJ", async () => {
  const parts = {
    names: ['lid\nv 9 9 9', 'body'],
    ofTriangle: new Uint32Array(12).fill(1, 2),
    ofSegment: new Uint32Array(0),
  };
  const { children } = new OBJLoader().parse(
    textOf((await save(writeGeometry(scratch('parts.obj'), { ...box(), parts })))[0]),
  );
  expect(children.map(({ name, geometry }) => [name, geometry.attributes.position.count])).toEqual([
    ['lid_v_9_9_9', 6],
    ['body', 30],
  ]);
});

describe('values at points', () => {
  const points = createGeometry({ positions: Float64Array.of(0.1, 2, 3, -4, 5, 6, 7, 8, 9.123456789012) });
  const samples = {
    name: 'smooth-distance',
    values: Float32Array.of(-0.3, 0, 1e-9 / 3),
    errors: Float32Array.of(0.5, 0.25, 0),
  };

  test.skipIf(!available('python3-numpy', debianPython, '-c', 'import numpy'))(
    'NumPy reads them and their errors',
    async () => {
      await save(writeValues(scratch('at.npy'), points, samples));
      const script = 'import sys, numpy; print([numpy.load(path).tolist() for path in sys.argv[1:]])';
      expect(python(script, scratch('at.npy'), scratch('at.error.npy'))).toEqual([
        Array.from(samples.values),
        Array.from(samples.errors),
      ]);
    },
  );

  test('CSV keeps every digit that counts', async () => {
    const rows = parseCsv(textOf((await save(writeValues(scratch('at.csv'), points, samples)))[0]), { columns: true });
    expect(rows[0]).toEqual({ x: '0.1', y: '2', z: '3', 'smooth-distance': '-0.3', error: '0.5' });
    expect(rows[2].z).toBe('9.123456789012');
    expect(Float32Array.from(rows, (row) => row['smooth-distance'])).toEqual(samples.values);
  });

  test.each(['=1+1', '+1', '-A1', '@SUM(A1)', ' =1', '\t=1', 'a;=1', 'a,=1', 'a\n=1', '"=1'])(
    'the text %j never becomes a formula',
    (text) => {
      expect(parseCsv(`${csvText(text)},1`)).toEqual([[expect.any(String), '1']]);
      for (const delimiter of [',', ';', '\t']) {
        const cells = parseCsv(`x,${csvText(text)},1`, {
          delimiter,
          relax_quotes: true,
          relax_column_count: true,
        }).flat();
        expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
      }
    },
  );

  test('PLY has them as a property, and as colours that tell the sides apart', async () => {
    const values = Float32Array.from({ length: 8 }, (_, point) => point - 3.5);
    const [bytes] = await save(writeValues(scratch('at.ply'), box(), { name: 'smooth-distance', values }));
    const loader = new PLYLoader();
    loader.setCustomPropertyNameMapping({ value: ['scalar_smooth_distance'] });
    const { attributes, index } = loader.parse(bytes.buffer);
    expect(attributes.value.array).toEqual(values);
    expect(index.count).toBe(36);
    expect(Array.from(values, (_, point) => attributes.color.getX(point) > attributes.color.getZ(point))).toEqual(
      Array.from(values, (value) => value < 0),
    );
  });

  test('what a format cannot hold is refused', async () => {
    await expect(writeGeometry('a.stl', points)).rejects.toThrow(/only triangles/);
    await expect(writeGeometry('a.obj', createGeometry({ positions: new Float64Array(0) }))).rejects.toThrow(/empty/);
    await expect(writeValues('a.vdb', points, samples)).rejects.toThrow(/\.npy, \.csv, \.ply/);
  });
});

describe('colours and wider attributes', () => {
  const linear = Float32Array.from({ length: 24 }, (_, at) => [0, 0.2159, 1][(at + Math.floor(at / 9)) % 3]);
  const painted = withAttributes(box([0, 0, 0], [10, 20, 30]), attribute('point', 'colour', linear, 3));
  const bytesAs = async (extension, geometry = painted, unit?) =>
    (await save(writeGeometry(scratch(`painted.${extension}`), geometry, createTask(), { unit })))[0];
  const expectColours = (found) => {
    const expected = cornersOf(linear, painted.triangles);
    expect(found).toHaveLength(expected.length);
    expected.forEach((value, at) => expect(found[at]).toBeCloseTo(value, 2));
  };

  test("others' readers find the colours in OBJ, PLY and GLB", async () => {
    expectColours(new OBJLoader().parse(textOf(await bytesAs('obj'))).children[0].geometry.attributes.color.array);
    const { color } = new PLYLoader().parse((await bytesAs('ply')).buffer).toNonIndexed().attributes;
    expectColours(Array.from({ length: 3 * color.count }, (_, at) => color.getComponent(Math.floor(at / 3), at % 3)));
    const [primitive] = (await new NodeIO().readBinary(await bytesAs('glb')))
      .getRoot()
      .listMeshes()[0]
      .listPrimitives();
    expectColours(cornersOf(primitive.getAttribute('COLOR_0').getArray(), primitive.getIndices().getArray()));
    expect(primitive.getMaterial().getBaseColorFactor()).toEqual([1, 1, 1, 1]);
  });

  test('3MF has the triangles, their unit and each colour once', async () => {
    const entries = unzipSync(await bytesAs('3mf', painted, 'in'));
    expect(Object.keys(entries)).toEqual(['[Content_Types].xml', '_rels/.rels', '3D/3dmodel.model']);
    const model = textOf(entries['3D/3dmodel.model']);
    const all = (pattern) => Array.from(model.matchAll(pattern), (match) => match.slice(1));
    expect(model).toContain('<model unit="inch"');
    expect(
      all(/<vertex x="(.*)" y="(.*)" z="(.*)"/g)
        .flat()
        .map(Number),
    ).toEqual(Array.from(painted.positions));
    expect(
      all(/ v\d="(\d+)"/g)
        .flat()
        .map(Number),
    ).toEqual(Array.from(painted.triangles));
    const palette = all(/color="#(..)(..)(..)"/g);
    expect(palette).toHaveLength(3);
    expectColours(
      all(/ p\d="(\d+)"/g).flatMap(([n]) => palette[n].map((hex) => ({ '00': 0, 80: 0.2159, FF: 1 })[hex])),
    );
  });

  test('3MF warns of a model that is too small to be in millimetres, and refuses points', async () => {
    const warnings = [];
    const task = createTask({ onWarning: (text) => warnings.push(text) });
    await writeGeometry('a.3mf', box(), task);
    await writeGeometry('a.3mf', box(), task, { unit: 'm' });
    expect(warnings).toEqual([expect.stringMatching(/only 2 mm long/)]);
    await expect(writeGeometry('a.3mf', createGeometry({ positions: box().positions }))).rejects.toThrow(
      /only triangles/,
    );
  });

  test('PLY and CSV have a column for each number of a vector', async () => {
    const offsets = Float32Array.from({ length: 24 }, (_, at) => at / 4);
    const uvs = Float32Array.from({ length: 72 }, (_, at) => at / 128);
    const wide = withAttributes(painted, attribute('point', 'offset', offsets, 3), attribute('corner', 'uv', uvs, 2));
    const loader = new PLYLoader();
    loader.setCustomPropertyNameMapping({ offset: ['offset_x', 'offset_y', 'offset_z'] });
    const { attributes, index } = loader.parse((await bytesAs('ply', wide)).buffer);
    expect(attributes.offset.array).toEqual(offsets);
    expect(Array.from(index.array)).toEqual(Array.from(painted.triangles));
    const [, row] = parseCsv(textOf(await bytesAs('csv', wide)), { columns: true });
    expect(row).toMatchObject({ colour_g: '0.2159', offset_x: '0.75', offset_z: '1.25' });
  });
});

describe('bake', () => {
  const exported = (output, options) =>
    Object.values(bakeDocument('in.obj', output, options, (text) => expect.fail(text)).nodes).find(
      ({ type }) => type === 'export',
    ).parameters;

  test('states crisp and light for a mesh, and nothing for a volume', () => {
    expect(exported('a.stl', {})).toEqual({ path: 'a.stl', crisp: true, simplify: 0.1 });
    expect(exported('a.stl', { simplify: 0, crisp: false })).toEqual({ path: 'a.stl', crisp: false, simplify: 0 });
    expect(exported('a.stl', { triangles: 500 })).toEqual({ path: 'a.stl', crisp: true, triangles: 500 });
    expect(exported('a.vdb', { crisp: true })).not.toHaveProperty('simplify');
  });

  test('refuses options that cannot apply', () => {
    expect(() => exported('a.vdb', { simplify: 1 })).toThrow(/is for meshes/);
    expect(() => exported('a.stl', { unit: 'm' })).toThrow(/has no unit/);
    expect(() => exported('a.stl', { triangles: 3 })).toThrow(/at least 4/);
    expect(() => exported('a.stl', { simplify: -1 })).toThrow(/--simplify/);
  });
});
