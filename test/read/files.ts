// One box in every format, and ways to measure what was read.
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { createTask } from '../../src/core/task.ts';
import { readGeometry } from '../../src/formats/read/index.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { box } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';

export const LOW = [0.5, 10.25, -3.5];
export const HIGH = [2.5, 13.25, 0.5];
export const theBox = box(LOW, HIGH);

const threes = (values) =>
  Array.from({ length: values.length / 3 }, (_, i) => Array.from(values.slice(3 * i, 3 * i + 3), Number));
export const points = threes(theBox.positions);
export const triangles = threes(theBox.triangles);
export const quads = ['0132', '4675', '0451', '2376', '0264', '1573'].map((face) => face.split('').map(Number));

export const lines = (rows, prefix = '') => rows.map((row) => `${prefix}${row.join(' ')}\n`).join('');
export const bytesOf = (content) => (typeof content === 'string' ? Buffer.from(content) : content);
export const fixture = (name) => readFileSync(new URL(`../fixtures/read/${name}`, import.meta.url));

/** `pack('f4 u1', [1.5, 2])`; the last type repeats. */
export function pack(types, values, order = 'LE') {
  const names = { u1: 'UInt8', u2: 'UInt16', i2: 'Int16', i4: 'Int32', u4: 'UInt32', f4: 'Float', f8: 'Double' };
  const list = types.split(' ');
  return Buffer.concat(
    Array.from(values, (value, i) => {
      const type = list[Math.min(i, list.length - 1)];
      const bytes = Buffer.alloc(Number(type[1]));
      bytes[`write${names[type]}${type === 'u1' ? '' : order}`](value);
      return bytes;
    }),
  );
}

export const objFaces = (index = (i) => i + 1) =>
  lines(
    quads.map((quad) => quad.map(index)),
    'f ',
  );
export const obj = lines(points, 'v ') + objFaces();
export const countedQuads = lines(quads, '4 ');
export const off = `OFF\n8 6 12\n${lines(points)}${countedQuads}`;

const facet = (corners) =>
  `facet normal 0 0 0\nouter loop\n${lines(
    corners.map((i) => points[i]),
    'vertex ',
  )}endloop\nendfacet\n`;
export const textStl = `solid my part\n${triangles.map(facet).join('')}endsolid my part\n`;

export function binaryStl({ header = '', count = 12, order = 'LE' } = {}) {
  const facets = triangles.flatMap((corners) => [
    pack('f4', [0, 0, 0, ...corners.flatMap((i) => points[i])], order),
    Buffer.alloc(2),
  ]);
  return Buffer.concat([Buffer.from(header.padEnd(80)), pack('u4', [count], order), ...facets]);
}

export const plyHeader = (format, body) => `ply\nformat ${format} 1.0\ncomment a box\n${body.join('\n')}\nend_header\n`;
export const properties = (type, names) => names.split(' ').map((name) => `property ${type} ${name}`);
export const plyFaces = ['element face 6', 'property list uchar int vertex_indices'];
export const textPly =
  plyHeader('ascii', ['element vertex 8', ...properties('float', 'x y z'), ...plyFaces]) + lines(points) + countedQuads;

export function binaryPly(order = 'LE', count = 8) {
  const body = [
    `element vertex ${count}`,
    'property uchar red',
    ...properties('double', 'x y z'),
    ...plyFaces,
    'property list uchar float texcoord',
  ];
  return Buffer.concat([
    Buffer.from(plyHeader(order === 'LE' ? 'binary_little_endian' : 'binary_big_endian', body)),
    ...points.map((point) => pack('u1 f8', [10, ...point], order)),
    ...quads.flatMap((quad) => [pack('u1 i4', [4, ...quad], order), pack('u1 f4', [2, 0.5, 0.5], order)]),
  ]);
}

export function npy(descr, shape, values, fortran = false) {
  const text = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': ${shape}, }`;
  const header = Buffer.from(`\x93NUMPY\x01\0\x76\0${text.padEnd(117)}\n`, 'latin1');
  return new Uint8Array(Buffer.concat([header, pack(descr.slice(1), values, descr[0] === '>' ? 'BE' : 'LE')]));
}

/** The box as mesh 0, under these nodes. */
export function gltf(nodes = [{ mesh: 0 }], changes = {}) {
  const data = Buffer.concat([pack('f4', theBox.positions), pack('u2', theBox.triangles)]);
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes,
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 8, type: 'VEC3' },
      { bufferView: 1, componentType: 5123, count: 36, type: 'SCALAR' },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 96 },
      { buffer: 0, byteOffset: 96, byteLength: 72 },
    ],
    buffers: [{ byteLength: data.length, uri: `data:application/octet-stream;base64,${data.toString('base64')}` }],
    ...changes,
  });
}

const vertexTags = points.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>\n`).join('');
const triangleTags = triangles.map(([a, b, c]) => `<triangle v3='${c}' v1="${a}" v2 = "${b}" />\n`).join('');
export const boxObject = `<object id="1" name="Nuts &amp; b&#xF6;lts"><mesh><vertices>\n${vertexTags}</vertices><triangles>\n${triangleTags}</triangles></mesh></object>`;

export function model3mf(resources = boxObject, build = '<item objectid="1"/>') {
  return `<?xml version="1.0"?>\n<model unit="millimeter"><!-- <object> --><resources>${resources}</resources><build>${build}</build></model>`;
}

export function zip(files, level = 6) {
  const entries = Object.entries(files).map(([name, content]) => [name, new Uint8Array(bytesOf(content))]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: '2020-02-02' }));
}

export const threeMf = (model = model3mf()) => zip({ '3D/3dmodel.model': model });

const fbxCorners = quads.flatMap(([a, b, c, d]) => [a, b, c, -d - 1]);
const fbxProperties = (values) =>
  `Properties70: {\n${Object.entries(values)
    .map(([name, value]) => `P: "${name}", "", "", "A",${String(value)}\n`)
    .join('')}}`;

/** The box in a model under a parent, with the properties of each. */
export function textFbx({ model = {}, parent = {}, settings = { UnitScaleFactor: 100 } } = {}) {
  return `; FBX 7.4.0 project file
GlobalSettings:  {\n${fbxProperties(settings)}\n}
Objects:  {
  Geometry: 9007199254740993, "Geometry::", "Mesh" {
    Vertices: *24 {\n a: ${points.map(String).join(',\n')}\n }
    PolygonVertexIndex: *24 { a: ${fbxCorners.join()} }
  }
  Model: 9007199254740992, "Model::Box {1}", "Mesh" {\n${fbxProperties(model)}\n Shading: T\n }
  Model: 3, "Model::Parent", "Null" {\n${fbxProperties(parent)}\n }
  Texture: 4, "Texture::", "" { FileName: "C:\\missing.png" }
}
Connections:  {
  ;Geometry::, Model::Box
  C: "OO",9007199254740993,9007199254740992
  C: "OO",9007199254740992,3
  C: "OO",3,0
}
`;
}

export const oldFbx = `; FBX 6.1.0 project file
Objects:  {
  Model: "Model::Box", "Mesh" {
    Properties60:  { Property: "Lcl Translation", "Lcl Translation", "A+",0,0,0 }
    Vertices: ${points.map(String).join('\n,')}
    PolygonVertexIndex: ${fbxCorners.join()}
  }
  GlobalSettings: { Properties60: { Property: "UnitScaleFactor", "double", "",100 } }
}
Connections:  { Connect: "OO", "Model::Box", "Model::Scene" }
`;

export const usdMesh = (name = 'Box') => `def Mesh "${name}" {
  int[] faceVertexCounts = [4, 4, 4, 4, 4, 4]
  int[] faceVertexIndices = [${quads.flat().join(', ')}] # the corners
  point3f[] points = [${points.map((point) => `(${point.join(', ')})`).join(', ')}]
}\n`;
export const usda = (body = usdMesh()) => `#usda 1.0\n${body}`;

/** Positive when the faces point outward. */
export function expectBounds(geometry, low, high, digits = 6) {
  const { min, max } = boundsOf(geometry);
  expect([...min, ...max]).toEqual([...low, ...high].map((value) => expect.closeTo(value, digits)));
}

export function expectBox(geometry, low = LOW, high = HIGH, digits = 6) {
  expectBounds(geometry, low, high, digits);
  expect(enclosedVolume(geometry)).toBeCloseTo(
    high.reduce((size, side, axis) => size * (side - low[axis]), 1),
    digits - 2,
  );
}

export function partOf(geometry, name) {
  const index = geometry.parts.names.indexOf(name);
  return {
    ...geometry,
    triangles: geometry.triangles.filter((_, i) => geometry.parts.ofTriangle[Math.floor(i / 3)] === index),
  };
}

export const read = (name, content, options = {}) => readGeometry(name, bytesOf(content), options);

export async function readWithRemarks(name, content, options = {}) {
  const remarks = [];
  const keep = (message) => remarks.push(message);
  const geometry = await readGeometry(name, bytesOf(content), options, createTask({ onWarning: keep, onNote: keep }));
  return { geometry, remarks: remarks.join('\n') };
}

export async function expectRefusal(name, content, cause, options = {}) {
  const error = await read(name, content, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message.slice(0, name.length + 2)).toBe(`${name}: `);
  expect(error.message).toMatch(cause);
}
