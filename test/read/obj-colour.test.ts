import { expect, it } from 'vitest';
import {
  BLUE,
  colourAt,
  expectQuarters,
  GREEN,
  GREY,
  png,
  pointColours,
  quarters,
  readColoured,
  RED,
  WHITE,
} from './colours.ts';
import { read } from './files.ts';

const corners = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 1 1\nvt 0 1\nvt 0 0\nvt 1 0\n';
const square = `mtllib my a.mtl\n${corners}usemtl my paint\nf 1/3 2/4/1 -2/-4 4/2\n`;
const painted = (statements, siblings = { 'a b.png': quarters }) =>
  readColoured('a.obj', square, { 'my a.mtl': `newmtl\tmy\u00a0paint\n${statements}\n`, ...siblings });

it.each([
  ['a b.png', 'a b.png'],
  ['"a b.png" # paint', 'a b.png'],
  ['maps\\a b.png', 'maps/a b.png'],
  ['C:\\Users\\artist\\a b.png', 'a b.png'],
  ['\\\\server\\share\\maps\\a b.png', 'maps/a b.png'],
  ['/home/artist/a b.png', 'textures/a b.png'],
  ['-bm 1 -blendu on A B.PNG', 'a b.png'],
])('finds the texture %s as %s', async (written, file) => {
  const { geometry, remarks } = await painted(`Kd 0.8 0.8 0.8\nmap_Kd ${written}`, { [file]: quarters });
  expectQuarters(geometry);
  expect(remarks).toBe('');
});

it('asks for no absolute path and no URL', async () => {
  const asked = [];
  const maps = ['//server/a.png', 'file:///a.png', 'C:a.png', 'https://example.invalid/a.png', '/a.png'];
  const library = maps.map((path, i) => `newmtl ${i}\nmap_Kd ${path}\n`).join('');
  const readSibling = async (path) => (asked.push(path), Buffer.from(path === 'a.mtl' ? library : 'no image'));
  const faces = maps.map((_, i) => `usemtl ${i}\nf 1/1 2/2 3/3\n`).join('');
  await read('a.obj', `mtllib a.mtl\n${corners}${faces}`, { colour: true, readSibling });
  expect(new Set(asked)).toEqual(new Set(['a.mtl', 'a.png']));
});

it('scales, moves and clamps a texture', async () => {
  expectQuarters((await painted('map_Kd -o 0.5 0 -s 1 0.5 1 a b.png')).geometry, [GREY, BLUE, GREY, BLUE]);
  expectQuarters((await painted('map_Kd -clamp on -o 0.5 a b.png')).geometry, [GREEN, GREEN, GREY, GREY]);
});

it("takes Kd as sRGB, and Blender's as linear", async () => {
  expect(colourAt((await painted('Kd 0,502 0 1')).geometry, [0.3, 0.6])).toEqual([128, 0, 255]);
  const library = "# Blender 3.4.1 MTL File: 'None'\nnewmtl my paint\nKd 0.2159 0 1\nd 0\n";
  const { geometry } = await readColoured('a.obj', square, { 'my a.mtl': library });
  expect(colourAt(geometry, [0.3, 0.6])).toEqual([128, 0, 255]);
});

it('tints a texture', async () => {
  const { geometry } = await painted('Kd 1 0 1\nmap_Kd a b.png');
  expect(colourAt(geometry, [0.75, 0.25])).toEqual([128, 0, 128]);
});

it('cuts out by map_d: its alpha, or else its grey', async () => {
  expectQuarters((await painted('map_Kd a b.png\nmap_d a b.png')).geometry, [null, GREEN, BLUE, GREY]);
  const siblings = { 'a b.png': quarters, 'mask.png': png([[WHITE, [0, 0, 0]]]) };
  expectQuarters((await painted('map_Kd a b.png\nmap_d mask.png', siblings)).geometry, [RED, null, BLUE, null]);
  expectQuarters((await painted('map_d mask.png', siblings)).geometry, [WHITE, null, WHITE, null]);
});

it.each([
  [4, '0 0, 1 0, 0.1 0.1, 0 1', 1],
  [6, '0 0, 1 0, 1 0.5, 0.5 0.5, 0.5 1, 0 1', 2],
])('keeps the texture in place on a concave face of %i corners', async (count, outline, first) => {
  const points = outline.split(', ');
  const face = points.map((_, i) => ((i + first) % count) + 1).map((index) => `${index}/${index}`);
  const text = `mtllib a.mtl\n${points.map((point) => `v ${point} 0\nvt ${point}\n`).join('')}f ${face.join(' ')}\n`;
  const { geometry } = await readColoured('a.obj', text, { 'a.mtl': 'newmtl a\nmap_Kd a.png', 'a.png': quarters });
  const places = [
    [0.01, 0.6],
    [0.6, 0.01],
    [0.03, 0.05],
  ];
  expect(places.map((place) => colourAt(geometry, place))).toEqual([RED, GREY, BLUE]);
});

it.each([1, 255])('reads vertex colours that run to %i', async (full) => {
  const rows = [RED, GREEN].map((colour, i) => `v ${i} 0 0 ${colour.map((byte) => (byte * full) / 255).join(' ')}\n`);
  const { geometry } = await readColoured('a.obj', `v 0 1 0 1\n${rows.join('')}f 1 2 3\n`);
  expect(pointColours(geometry)).toEqual([WHITE, RED, GREEN]);
});

it('warns of what is missing, and keeps the colours that it has', async () => {
  const { geometry, remarks } = await painted('Kd 0 0 1\nmap_Kd gone.png');
  expect(colourAt(geometry, [0.3, 0.6])).toEqual([0, 0, 255]);
  expect(remarks).toMatch(/"gone.png": it was not found/);
  expect((await readColoured('a.obj', square)).remarks).toMatch(/^[^\n]*"my a.mtl": it was not found[^\n]*$/);
  expect((await readColoured('a.obj', square, { 'my a.mtl': 'newmtl b' })).remarks).toMatch(/"my paint": no MTL/);
});
