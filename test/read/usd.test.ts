import { columnsOf } from '../support/columns.ts';
import { enclosedVolume } from '../support/volumes.ts';
import {
  expectBounds,
  expectBox,
  expectRefusal,
  fixture,
  partOf,
  read,
  readWithRemarks,
  usda,
  usdMesh,
  zip,
} from './files.ts';
import { expect, it, vi } from 'vitest';

// The bounds are OpenUSD's own.
it.each(['scene.usda', 'scene.usdc', 'referencing.usdc', 'referencing.usdz'])(
  'composes %s as OpenUSD does',
  async (name) => {
    const geometry = await read(name, fixture(name), { readSibling: async (path) => fixture(path) });
    const volumes = Object.fromEntries(
      geometry.parts.names.map((part) => [part, Math.round(enclosedVolume(partOf(geometry, part)))]),
    );
    expect(volumes).toEqual({ Turned: 12, Left: 12, Box: 72, Cube: 64 });
    expectBounds(partOf(geometry, 'Turned'), [11.66318, 0.77332, 2.16074], [15.19079, 5.19814, 6.4009], 4);
    expectBounds(partOf(geometry, 'Left'), [1, -0.88, 3], [3, 2.56, 5.76], 4);
    expectBounds(partOf(geometry, 'Box'), [1, -8, 3], [78.5, 24, 6], 4);
    expectBox(partOf(geometry, 'Cube'), [-21, 0, 1], [-17, 4, 5]);
  },
);

it.each([
  ['Sphere', 'double radius = 2', (32 * Math.PI) / 3, [2, 2, 2]],
  ['Cylinder', 'double height = 6\nuniform token axis = "X"', 6 * Math.PI, [3, 1, 1]],
  ['Cone', 'double radius = 3', 6 * Math.PI, [3, 3, 1]],
  ['Capsule', 'uniform token axis = "Y"', Math.PI / 4 + Math.PI / 6, [0.5, 1, 0.5]],
])('makes a %s', async (type, body, volume, high) => {
  const geometry = await read('a.usda', usda(`def ${type} "a" {\n${body}\n}`));
  expect(enclosedVolume(geometry) / volume).toBeCloseTo(0.997, 2);
  expectBounds(
    geometry,
    high.map((value) => -value),
    high,
  );
});

it('reads curves, and points with normals', async () => {
  const points = 'point3f[] points = [(0, 0, 0), (1, 0, 0), (1, 1, 0)]';
  const curves = await read('a.usd', usda(`def BasisCurves "a" { int[] curveVertexCounts = [3]; ${points} }`));
  expect([...curves.segments]).toEqual([0, 1, 1, 2]);
  const cloud = await read(
    'a.usd',
    usda(`def Points "a" { ${points}; normal3f[] normals = [(0,0,2), (0,1,0), (1,0,0)] }`),
  );
  expect([...columnsOf(cloud).normals]).toEqual([0, 0, 1, 0, 1, 0, 1, 0, 0]);
});

it('lets a layer override its sublayer, and finds paths from the file that has them', async () => {
  const layers = {
    'set/base.usda': usda('def "Thing" (payload = @../assets/box.usda@</Box>) {}'),
    'assets/box.usda': usda(usdMesh()),
  };
  const move = 'double3 xformOp:translate = (1, 0, 0)\nuniform token[] xformOpOrder = ["xformOp:translate"]';
  const text = usda(`(subLayers = [@./set/base.usda@])\nover "Thing" {\n${move}\n}`);
  const readSibling = async (path) => Buffer.from(layers[path]);
  expectBox(await read('a.usda', text, { readSibling }), [1.5, 10.25, -3.5], [3.5, 13.25, 0.5]);
});

it('leaves out layers that it may not open, and says so', async () => {
  const readSibling = vi.fn();
  const text = usda(`(subLayers = [@https://example.invalid/looks.usda@])\n${usdMesh()}`);
  const { geometry, remarks } = await readWithRemarks('a.usda', text, { readSibling });
  expectBox(geometry);
  expect(remarks).toMatch(/Left out the USD layer.*nothing is fetched/);
  expect(readSibling).not.toHaveBeenCalled();
});

const level = (i) => `class "L${i + 1}" { def "a" (references = </L${i}>) {}\n def "b" (references = </L${i}>) {} }\n`;
const doubling = `class "L0" {\n${usdMesh()}}\n${Array.from({ length: 40 }, (_, i) => level(i)).join('')}`;

it.each([
  [usda(`${doubling}def "All" (references = </L40>) {}`), /more than the limit/],
  [
    usda(
      `def Sphere "s" {}\n${Array.from({ length: 6000 }, (_, i) => `def "a${i}" (references = </s>) {}\n`).join('')}`,
    ),
    /limit of 20,000,000 triangles/,
  ],
  [usda('def "A" { def "B" (references = </A>) {} }'), /nested past the limit/],
  [usda('def "A" {'.repeat(100_000)), /nested past the limit/],
  [usda().slice(0, -30), /line 5: the file is truncated/],
  [usda().replace('[0, 1, 3', '[0, 1, 9'), /Mesh "Box": vertex index 9/],
  [usda().replace('[4, 4', '[2000000000, 4'), /counts add up to/],
  [usda().replace('(0.5', '(half'), /line 5: .*not a number/],
  [zip({ 'a.usda': usda('def "a" {}\n'.repeat(100_000)) }), /would unpack to/],
  [zip({ 'a.usda': usda(`def "a" (references = [${'</b>,'.repeat(200_000)}]) {}`) }), /would unpack to/],
  [usda('def Camera "a" {}'), /no geometry/],
  [fixture('scene.usdc').subarray(0, 2000), /truncated/],
  [fixture('referencing.usdz').subarray(0, 2000), /truncated/],
  ['v 1 2 3', /not a USD file/],
])('refuses a bad USD (%#)', (content, cause) => expectRefusal('a.usd', content, cause));
