import { expect, it } from 'vitest';
import {
  BLUE,
  colourAt,
  expectQuarters,
  GREEN,
  GREY,
  pointColours,
  quarters,
  readColoured,
  RED,
  WHITE,
} from './colours.ts';
import { lines, pack, plyHeader, properties } from './files.ts';

const COLOURS = [RED, GREEN, BLUE, GREY];
const square = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
];
const vertices = ['element vertex 4', ...properties('float', 'x y z')];
const faces = (count) => [`element face ${count}`, 'property list uchar int vertex_indices'];

it.each([
  ['uchar', 'red green blue', (byte) => byte],
  ['ushort', 'diffuse_red diffuse_green diffuse_blue', (byte) => 257 * byte],
  ['float', 'r g b', (byte) => byte / 255],
  ['float', 'red green blue', (byte) => byte],
  ['float', 'f_dc_0 f_dc_1 f_dc_2', (byte) => (byte / 255 - 0.5) / 0.28209479],
])("reads a PLY cloud's colours as %s %s", async (type, names, stored) => {
  const rows = square.map((point, i) => [...point, ...COLOURS[i].map(stored)]);
  const { geometry } = await readColoured(
    'a.ply',
    plyHeader('ascii', [...vertices, ...properties(type, names)]) + lines(rows),
  );
  expect(pointColours(geometry)).toEqual(COLOURS);
});

it("reads a binary PLY's face colours", async () => {
  const header = plyHeader('binary_little_endian', [
    ...vertices,
    ...faces(3),
    ...properties('uchar', 'red green blue'),
  ]);
  const face = (corners, colour) => [pack('u1 i4', [corners.length, ...corners]), Buffer.from(colour)];
  const rows = [...face([0, 1], GREY), ...face([0, 1, 2], RED), ...face([0, 2, 3], BLUE)];
  const { geometry } = await readColoured(
    'a.ply',
    Buffer.concat([Buffer.from(header), pack('f4', square.flat()), ...rows]),
  );
  expect([colourAt(geometry, [0.9, 0.1]), colourAt(geometry, [0.1, 0.9])]).toEqual([RED, BLUE]);
});

it("reads a PLY's texture, by corner and by vertex", async () => {
  const comments = ['comment TextureFile gone.png', 'comment TextureFile my paint.png'];
  const byCorner = [
    ...comments,
    ...vertices,
    ...faces(1),
    'property list uchar float texcoord',
    'property int texnumber',
  ];
  const byVertex = [comments[1], ...vertices, ...properties('float', 's t'), ...faces(1)];
  for (const text of [
    `${plyHeader('ascii', byCorner)}${lines(square)}4 1 2 3 0 8 1 0 1 1 0 1 0 0 1\n`,
    `${plyHeader('ascii', byVertex)}${lines(square.map(([x, y]) => [x, y, 0, x, y]))}4 0 1 2 3\n`,
  ]) {
    expectQuarters((await readColoured('a.ply', text, { 'my paint.png': quarters })).geometry);
  }
});

it("reads an OFF file's colours, of vertices or of faces", async () => {
  const rows = square.map((point, i) => [...point, 0, 0, 1, ...COLOURS[i], 255]);
  expect(pointColours((await readColoured('a.off', `CNOFF\n4 1 0\n${lines(rows)}4 0 1 2 3\n`)).geometry)).toEqual(
    COLOURS,
  );
  const { geometry } = await readColoured(
    'a.off',
    `OFF\n4 2 0\n${lines(square)}3 0 1 2 0.502 0.502 0.502 1\n3 0 2 3\n`,
  );
  expect([colourAt(geometry, [0.9, 0.1]), colourAt(geometry, [0.1, 0.9])]).toEqual([GREY, WHITE]);
  expect((await readColoured('a.off', `OFF\n4 1 0\n${lines(square)}3 0 1 2\n`)).geometry.attributes).toEqual([]);
});

it("keeps a PLY's other numbers when asked, for each point and each triangle", async () => {
  const body = [...vertices, ...properties('float', 'scalar_Heat nx'), ...faces(1), 'property uchar zone'];
  const text = `${plyHeader('ascii', body)}${lines(square.map((point, i) => [...point, i / 2, 1]))}4 0 1 2 3 7\n`;
  const { attributes } = (await readColoured('a.ply', text, {}, { attributes: true })).geometry;
  expect(attributes.map(({ domain, name, values }) => [domain, name, ...values])).toEqual([
    ['point', 'heat', 0, 0.5, 1, 1.5],
    ['face', 'zone', 7, 7],
  ]);
  expect((await readColoured('a.ply', text)).geometry.attributes).toEqual([]);
});

it("leaves out a PLY cloud's points that have no depth, with their colours", async () => {
  const rows = square.map(([x, y], i) => [x, y, i === 1 ? 'nan' : 0, ...COLOURS[i]]);
  const text = plyHeader('ascii', [...vertices, ...properties('uchar', 'red green blue')]) + lines(rows);
  expect(pointColours((await readColoured('a.ply', text)).geometry)).toEqual([RED, BLUE, GREY]);
});
