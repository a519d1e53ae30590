import { Cancelled } from '../../src/core/errors.ts';
import { createTask } from '../../src/core/task.ts';
import { readGeometry } from '../../src/formats/read/index.ts';
import { columnsOf } from '../support/columns.ts';
import { seeded, sphere } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';
import { describe, expect, it } from 'vitest';
import * as files from './files.ts';

const { expectBox, expectRefusal, lines, obj, off, points, read, readWithRemarks, textPly, textStl } = files;
const vertices = lines(points, 'v ');
const utf16 = (text) => Buffer.from(text, 'utf16le');

const texts = { obj, stl: textStl, ply: textPly, off };
const savedAs = {
  'CRLF and a byte order mark': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'UTF-16': (text) => utf16(`\uFEFF${text}`),
  'UTF-16 without a mark': utf16,
  'big-endian UTF-16': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-32': (text) =>
    files.pack(
      'u4',
      Array.from(`\uFEFF${text}`, (character) => character.codePointAt(0)),
    ),
  'upper case': (text) => text.toUpperCase(),
  'decimal commas': (text) => text.replaceAll(/(\d)\.([25])/g, '$1,$2'),
  'tabs, indents and empty lines': (text) => text.replaceAll(' ', ' \t').replaceAll('\n', ' \n\n\t'),
  'no-break spaces and typeset minus signs': (text) => text.replaceAll(' ', '\u00A0').replaceAll('-', '−'),
  'other spellings of numbers': (text) => text.replaceAll('0.5 ', '+.5E+000 ').replaceAll('13.25', '1.325D1'),
  'no last line end': (text) => text.trimEnd(),
  'padding at the end': (text) => `${text}\x1a\0\0`,
};

describe.each(Object.entries(texts))('a text %s', (extension, text) => {
  it.each(Object.entries(savedAs))('is the same with %s', async (_, save) => {
    expect(await read(`mon modèle (2).${extension.toUpperCase()}`, save(text))).toMatchObject({
      positions: (await read(`a.${extension}`, text)).positions,
    });
    expectBox(await read(`a.${extension}`, save(text)));
  });
});

it.each([
  ['slashes.obj', `${vertices}vt 0 0\nvn 0 0 1\n${files.objFaces((i) => `${i + 1}/${i % 2 ? '' : 1}/1`)}`],
  ['relative.obj', vertices + files.objFaces((i) => i - 8)],
  ['faces-first.obj', files.objFaces() + vertices],
  ['continued.obj', obj.replaceAll(/^(. \S+) /gm, '$1 \\\r\n ')],
  ['comments.obj', obj.replaceAll('\n', '# f 1 2 99\n')],
  ['colours.obj', obj.replaceAll(/^v .*/gm, '$& 1 0.5 0')],
  ['materials.obj', `mtllib not there.mtl\nusemtl red\ns off\n${obj}`],
  ['stray-vertex.obj', `${obj}v 900 900 900\n`],
  ['binary.stl', files.binaryStl()],
  ['says-solid.stl', files.binaryStl({ header: 'solid exported\n' })],
  ['says-solid-and-padded.stl', Buffer.concat([files.binaryStl({ header: 'solid exported\n' }), Buffer.alloc(64)])],
  ['no-count.stl', files.binaryStl({ count: 0 })],
  ['big-endian.stl', files.binaryStl({ order: 'BE' })],
  ['bad-normals.stl', textStl.replaceAll('normal 0 0 0', 'normal -1.#IND00 nan ?')],
  ['one-line-a-facet.stl', textStl.replaceAll(/\n(?=outer|vertex|endloop|endfacet)/g, ' ')],
  ['little.ply', files.binaryPly('LE')],
  ['big.ply', files.binaryPly('BE')],
  [
    'other-elements.ply',
    textPly.replace('element vertex', 'element camera 1\nproperty float x\n$&').replace('end_header\n', '$&7\n'),
  ],
  ['lengths-apart.ply', textPly.replaceAll(/^4 /gm, '4\n')],
  [
    'strips.ply',
    `${files.plyHeader('ascii', ['element vertex 8', ...files.properties('float', 'x y z'), 'element tristrips 1', 'property list int int vertex_indices'])}${lines(points)}30 ${files.quads.map(([a, b, c, d]) => `${a} ${b} ${d} ${c} -1`).join(' ')}\n`,
  ],
  ['modelnet.off', off.replace('OFF\n', 'OFF')],
  ['no-keyword.off', off.replace('OFF\n', '# a box\n')],
  ['colours.off', `COFF\n8 6 0\n${(lines(points) + files.countedQuads).replaceAll('\n', ' 1 0.5 0 1\n')}`],
])('reads the box from %s', async (name, content) => expectBox(await read(name, content)));

describe('numbers', () => {
  it('come back as the float64 that was printed', async () => {
    const random = seeded(1);
    const values = Array.from(
      { length: 30_000 },
      () => (random() + random() / 2 ** 32 - 0.5) * 10 ** (random() * 40 - 25),
    );
    for (const print of [
      String,
      (x) => x.toPrecision(17),
      (x) => x.toExponential(18),
      (x) => x.toFixed(6),
      (x) => x.toFixed(20),
    ]) {
      const words = values.map(print);
      const text = words.map((word, i) => (i % 3 ? ` ${word}` : `\nv ${word}`)).join('');
      const { positions } = await read('a.obj', text);
      expect(words.filter((word, i) => Number(word) !== positions[i])).toEqual([]);
    }
  });
});

describe('polygons', () => {
  const ring = (count) => Array.from({ length: count }, (_, i) => i + 1).join(' ');
  const outlines = {
    dart: [3, '0 0|2 1|4 0|2 2.5'],
    'L shape': [3, '2 1|1 1|1 2|0 2|0 0|2 0'],
    'comb with corners on straight edges': [7, '0 0|1 0|2 0|3 0|3 3|2 3|2 1|1 1|1 3|0 3|0 2|0 1'],
    'square with a hole cut in through a slit': [8, '0 0|3 0|3 3|0 3|0 0|1 1|1 2|2 2|2 1|1 1'],
  };

  it.each(Object.entries(outlines))(
    'a %s keeps its area, side and corners from any start',
    async (_, [area, outline]) => {
      const flat = outline.split('|').map((corner) => corner.split(' ').map(Number));
      for (const side of [1, -1]) {
        for (let start = 0; start < flat.length; start++) {
          const corners = flat.map((_, i) => flat.at((start + side * i) % flat.length));
          // In the plane y = 3, a triangle's cone to the origin has the volume of its area.
          const geometry = await read(
            'a.obj',
            `${lines(
              corners.map(([u, v]) => [v, 3, u]),
              'v ',
            )}f ${ring(flat.length)}\n`,
          );
          const areas = flat
            .slice(2)
            .map(
              (_, i) =>
                side *
                enclosedVolume({ ...geometry, triangles: geometry.triangles.subarray(3 * i, 3 * i + 3) }, [0, 0, 0]),
            );
          expect(Math.min(...areas)).toBeGreaterThan(-1e-12);
          expect(areas.reduce((sum, one) => sum + one)).toBeCloseTo(area, 10);
          expect(new Set(Array.from(geometry.triangles, (i) => String(corners[i]))).size).toBe(
            new Set(flat.map(String)).size,
          );
        }
      }
    },
  );

  it('keeps the first diagonal of a warped quad, and turns that of a concave one', async () => {
    const split = async (last) => [
      ...(await read('a.obj', `v 0 0 0\nv 1 2 0\nv 2 0 0\nv ${last}\nf 1 2 3 4\n`)).triangles,
    ];
    expect(await split('1 0.2 1')).toEqual([0, 1, 2, 0, 2, 3]);
    expect(await split('1 1 0.1')).toEqual([1, 2, 3, 1, 3, 0]);
  });

  it('refuses a concave face of too many corners', async () => {
    const star = Array.from({ length: 30_000 }, (_, i) =>
      [Math.cos, Math.sin, () => 0].map((f) => f(i / 5000) * (1 + (i % 2))),
    );
    await expectRefusal('a.obj', `${lines(star, 'v ')}f ${ring(30_000)}\n`, /30,000 corners, past the limit/);
  });
});

describe('what is kept', () => {
  it('parts and polylines of an OBJ, with names in either encoding', async () => {
    const text = `${vertices}f 1 2 3\no Würfel\ng default\nf 1 2 4 3\ng unused\ng cables\nl 1 2 -1\no Würfel\nf 5 6 7\n`;
    for (const encoding of ['utf8', 'latin1']) {
      const { parts, segments } = await read('a.obj', Buffer.from(text, encoding));
      expect(parts.names).toEqual(['default', 'Würfel', 'cables']);
      expect([[...parts.ofTriangle], [...parts.ofSegment], [...segments]]).toEqual([
        [0, 1, 1, 1],
        [2, 2],
        [0, 1, 1, 7],
      ]);
    }
  });

  it('the solids of an STL', async () => {
    expect((await read('a.stl', textStl + textStl.replaceAll('my part', 'lid'))).parts.names).toEqual([
      'my part',
      'lid',
    ]);
  });

  it('each distinct point of an STL, once', async () => {
    const ball = sphere(1, [0, 0, 0], 40);
    const corners = Array.from(
      ball.triangles,
      (i) => `vertex ${ball.positions.subarray(3 * i, 3 * i + 3).join(' ')}\n`,
    );
    const text = `solid\n${corners.map((corner, i) => (i % 3 === 2 ? `${corner}endloop\n` : corner)).join('')}endsolid\n`;
    const geometry = await read('a.stl', text);
    expect(geometry.positions.length).toBe(ball.positions.length);
    expect(enclosedVolume(geometry)).toBeCloseTo(enclosedVolume(ball), 10);
  });

  const cloud = `${files.plyHeader('ascii', ['element vertex 2', ...files.properties('float', 'mass x y z quality nx ny nz scalar_Area')])}-2 1 2 3 nan 0 0 2 0.5\n3 4 5 6 1 0 -1 0 0.25\n`;

  it("a cloud's normals, area and mass", async () => {
    const { normals, ofPoints } = columnsOf(await read('a.ply', cloud));
    expect([[...normals], [...ofPoints.mass], [...ofPoints.area]]).toEqual([
      [0, 0, 1, 0, -1, 0],
      [-2, 3],
      [0.5, 0.25],
    ]);
    expect([...columnsOf(await read('a.obj', 'v 1 2 3\nvn 0 3 0\n')).normals]).toEqual([0, 1, 0]);
    expect([...columnsOf(await read('a.off', 'NOFF\n1 0 0\n1 2 3 3 0 0\n')).normals]).toEqual([1, 0, 0]);
  });

  it('no normals when many are missing', async () => {
    const { geometry, remarks } = await readWithRemarks('a.ply', cloud.replace('0 0 2', '0 0 0'));
    expect(columnsOf(geometry).normals).toBeUndefined();
    expect(remarks).toMatch(/1 of 2 points have no normal/);
  });

  it("a face's mass on each of its triangles", async () => {
    const text = textPly.replace('end_header', 'property float mass\n$&').replaceAll(/^4 (\d).*/gm, '$& $1');
    expect([...columnsOf(await read('a.ply', text)).ofFaces.mass]).toEqual([0, 0, 4, 4, 0, 0, 2, 2, 0, 0, 1, 1]);
  });

  it('the edges of a PLY without faces', async () => {
    const header = files.plyHeader('ascii', [
      'element vertex 8',
      ...files.properties('float', 'x y z'),
      'element edge 1',
      ...files.properties('int', 'vertex1 vertex2'),
    ]);
    expect([...(await read('a.ply', `${header}${lines(points)}2 7\n`)).segments]).toEqual([2, 7]);
  });

  it('normals and areas in step with --up and --scale', async () => {
    const { positions, normals, ofPoints } = columnsOf(await read('a.ply', cloud, { up: 'y', scale: 2 }));
    expect([...positions]).toEqual([2, 6, -4, 8, 12, -10]);
    expect([...normals]).toEqual([0, 1, 0, 0, 0, 1]);
    expect([[...ofPoints.area], [...ofPoints.mass]]).toEqual([
      [2, 1],
      [-2, 3],
    ]);
  });
});

it.each([
  ['a.obj', obj, 'y'],
  ['a.gltf', files.gltf(), 'y'],
  ['a.fbx', files.textFbx(), 'y'],
  ['z.fbx', files.textFbx({ settings: { UpAxis: 2, UnitScaleFactor: 100 } }), 'z'],
  ['a.usda', files.usda(), 'y'],
  ['z.usda', files.usda(`(upAxis = "Z")\n${files.usdMesh()}`), 'z'],
  ['a.stl', textStl, 'z'],
  ['a.ply', textPly, 'z'],
  ['a.off', off, 'z'],
  ['a.3mf', files.threeMf(), 'z'],
])('turns and scales %s without mirroring it', async (name, content, up) => {
  expectBox(await read(name, content));
  const unturned = await readWithRemarks(name, content, { up });
  expectBox(unturned.geometry);
  expect(unturned.remarks).toMatch(`${up}-up already`);
  const turned = await read(name, content, { up: up === 'y' ? 'z' : 'y', scale: 2 });
  if (up === 'y') expectBox(turned, [1, -1, 20.5], [5, 7, 26.5]);
  else expectBox(turned, [1, -7, -26.5], [5, 1, -20.5]);
});

it.each([
  ['short.obj', `${obj}f 1 2\n`, /1 faces of fewer than three corners/],
  ['cut.obj', `# Vertices: 8\n# Faces: 20\n${obj.trimEnd()}`, /may be truncated/],
  ['nurbs.obj', `${obj}cstype bspline\nsurf 0 1 0 1 1 2 3 4\n`, /NURBS/],
  ['unended.stl', textStl.replace(/endsolid.*/, ''), /may be truncated/],
  ['longer.stl', Buffer.concat([files.binaryStl(), Buffer.alloc(50, 1)]), /50 bytes after its 12 triangles/],
  ['longer.off', `${off}3 0 1 2\n`, /goes on after its 6 faces/],
])('says what it leaves out of %s', async (name, content, remark) => {
  const { geometry, remarks } = await readWithRemarks(name, content);
  expectBox(geometry);
  expect(remarks).toMatch(remark);
});

const withNaN = (bytes, at) => Buffer.from(bytes).fill(255, at, at + 8);
const plyData = files.binaryPly().indexOf('end_header') + 11;

it.each([
  ['a.obj', '', /empty/],
  ['a.obj', '# nothing\n', /no vertices/],
  ['a.dwg', obj, /"\.dwg" is unknown.*\.obj/],
  ['a', obj, /no extension/],
  ['a.glb', 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n', /Git LFS/],
  ['a.stl', '\n<!DOCTYPE html><html>', /web page/],
  ['a.obj', textPly, /looks like PLY/],
  ['a.stl', `# by hand\n${'v -1 0 0\n'.repeat(20)}`, /looks like OBJ/],
  ['a.obj', `${obj}f 1 2 99\n`, /line 15: vertex index 99 is out of range/],
  ['a.obj', `${obj}f 1 2 -9\n`.replaceAll('\n', '\r\n'), /line 15: vertex index -9/],
  ['a.obj', `${obj}l 0 1\n`, /line 15: .*counts from 1/],
  ['a.obj', `${obj}f 1 2 3.5\n`, /line 15: "3.5" is not a vertex index/],
  ['a.obj', `${obj}f 1 2`, /line 15: the file is truncated/],
  ['a.obj', `${vertices}v 1 2`, /line 9: the file is truncated/],
  ['a.obj', `# Vertices: 90\n# Faces: 20\n${vertices}v 1 2 0.`, /line 11: .*after 9 of 90 vertices/],
  ['a.obj', obj.replace('0.5', 'nan'), /line 1: .*NaN/],
  ['a.obj', obj.replace('0.5', '1e999'), /line 1: .*infinite/],
  ['a.obj', obj.replace('0.5', '1e31'), /line 1: .*limit/],
  ['a.obj', obj.replace('0.5', '1.2.3'), /line 1: "1.2.3" is not a number/],
  ['a.obj', obj.replace('0.5', '\x1b[31m'), /line 1: "\?\[31m" is not a number/],
  ['a.obj', `${obj}v 1,234 0 0\n`, /line 15: "1,234" is ambiguous/],
  ['a.obj', `${vertices}cstype bspline\n`, /NURBS/],
  ['a.stl', files.binaryStl().subarray(0, 400), /truncated: it ends at byte 400/],
  ['a.stl', files.binaryStl({ header: 'solid\n' }).subarray(0, 400), /truncated: it ends at byte 400/],
  ['a.stl', files.binaryStl({ count: 4e9 }), /4,000,000,000 triangles/],
  ['a.stl', withNaN(files.binaryStl(), 146), /byte 146: .*NaN/],
  ['a.stl', textStl.slice(0, textStl.lastIndexOf('endloop')), /line 84: the file is truncated/],
  ['a.stl', textStl.replace(/vertex.*\n/, ''), /line 6: a facet needs 3 vertices/],
  ['a.stl', 'solid\nendsolid\n', /no triangles/],
  ['a.ply', files.binaryPly('LE', 2e9), /truncated.*2,000,000,000 rows/],
  ['a.ply', files.binaryPly().subarray(0, -3), /truncated.*after 5 of 6 rows/],
  ['a.ply', withNaN(files.binaryPly(), plyData + 26), new RegExp(`byte ${plyData + 25}: .*NaN`)],
  ['a.ply', textPly.slice(0, 60), /truncated.*end_header/],
  ['a.ply', textPly.replace('4 1 5 7 3\n', ''), /truncated.*5 of 6 rows/],
  ['a.ply', textPly.replace('4 1 5 7 3', '4 1 5 8 3'), /line 24: vertex index 8/],
  ['a.ply', textPly.replace('4 1 5 7 3', '4000000000 1 5 7 3'), /line 24: 4000000001 numbers are needed/],
  ['a.ply', textPly.replace('float z', 'float w'), /no property "z"/],
  ['a.ply', textPly.replace('float z', 'real z'), /line 7: "real" is not a type/],
  ['a.off', off.replace('8 6', '8000000000 6'), /line 2: .*too short/],
  ['a.off', off.replace('4 1 5 7 3', '4 1 5 -7 3'), /line 16: vertex index -7/],
  ['a.off', off.replace('4 1 5 7 3\n', ''), /truncated.*5 of 6 faces/],
  ['a.off', 'OFF BINARY\n', /binary OFF/],
])('refuses a bad %s (%#)', (name, content, cause) => expectRefusal(name, content, cause));

it('refuses a scale that mirrors or flattens', async () => {
  for (const scale of [0, -1, NaN]) await expectRefusal('a.obj', obj, /scale must be a positive/, { scale });
});

it('reports progress, and stops in the middle of a file when cancelled', async () => {
  const signal = { aborted: false };
  const fractions = [];
  const task = createTask({ signal, onProgress: (fraction) => (signal.aborted = fractions.push(fraction) > 0) });
  await expect(readGeometry('a.obj', Buffer.from(vertices.repeat(50_000)), {}, task)).rejects.toThrow(Cancelled);
  expect(fractions).toHaveLength(1);
  expect(fractions[0]).toBeLessThan(0.5);
});
