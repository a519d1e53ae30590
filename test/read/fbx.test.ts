import { expect, it } from 'vitest';
import { enclosedVolume } from '../support/volumes.ts';
import {
  expectBounds,
  expectBox,
  expectRefusal,
  fixture,
  oldFbx,
  partOf,
  read,
  readWithRemarks,
  textFbx,
} from './files.ts';

const blender = fixture('blender.fbx');

it("finds Blender's objects where Blender has them", async () => {
  const geometry = await read('a.fbx', blender, { up: 'z' });
  expect(geometry.parts.names).toEqual(['Würfel', 'Mirrored', 'Concave']);
  expectBounds(partOf(geometry, 'Würfel'), [3.1745, 2.6141, 0.789], [8.0308, 8.2399, 4.4423], 3);
  expect(enclosedVolume(partOf(geometry, 'Würfel'))).toBeCloseTo(12, 3);
  expectBox(partOf(geometry, 'Mirrored'), [-5, 0, 0], [-4, 2, 3], 5);
  expect(enclosedVolume(partOf(geometry, 'Concave'))).toBeCloseTo(3, 4);
});

it('reads text of versions 7 and 6', async () => {
  for (const text of [textFbx(), `\uFEFF${textFbx().replaceAll('\n', '\r\n')}`, oldFbx])
    expectBox(await read('a.fbx', text));
  expect((await read('a.fbx', textFbx())).parts.names).toEqual(['Box {1}']);
});

it('converts to metres, and says so', async () => {
  const { geometry, remarks } = await readWithRemarks('a.fbx', textFbx({ settings: { UnitScaleFactor: 200 } }));
  expectBox(geometry, [1, 20.5, -7], [5, 26.5, 1]);
  expect(remarks).toMatch(/200 cm is converted to metres/);
});

const turned = { 'Lcl Rotation': [0, 0, 90] };
const stretched = { 'Lcl Scaling': [2, 1, 1] };

it.each([
  ['a pivot', { ...turned, RotationPivot: [0.5, 10.25, 0] }, {}, [-2.5, 10.25, -3.5], [0.5, 12.25, 0.5]],
  ['a scaling pivot', { ...stretched, ScalingPivot: [2.5, 0, 0] }, {}, [-1.5, 10.25, -3.5], [2.5, 13.25, 0.5]],
  [
    'turns before and after',
    { PreRotation: [90, 0, 0], PostRotation: [0, 0, -90] },
    {},
    [-13.25, -0.5, 0.5],
    [-10.25, 3.5, 2.5],
  ],
  [
    'an order of rotation',
    { 'Lcl Rotation': [90, 0, 90], RotationOrder: 5 },
    {},
    [-13.25, -0.5, 0.5],
    [-10.25, 3.5, 2.5],
  ],
  [
    'a geometric move, which is not inherited',
    { GeometricTranslation: [1, 0, 0] },
    { GeometricTranslation: [0, 9, 0] },
    [1.5, 10.25, -3.5],
    [3.5, 13.25, 0.5],
  ],
  [
    "a parent's scale along the child's axes",
    { ...turned, InheritType: 0 },
    stretched,
    [-13.25, 1, -3.5],
    [-10.25, 5, 0.5],
  ],
  [
    "a parent's scale along its own axes",
    { ...turned, InheritType: 1 },
    stretched,
    [-26.5, 0.5, -3.5],
    [-20.5, 2.5, 0.5],
  ],
  [
    "a parent's scale that only moves",
    { 'Lcl Translation': [1, 0, 0], InheritType: 2 },
    stretched,
    [2.5, 10.25, -3.5],
    [4.5, 13.25, 0.5],
  ],
])('applies %s', async (_, model, parent, low, high) =>
  expectBox(await read('a.fbx', textFbx({ model, parent })), low, high),
);

it.each([
  [blender.subarray(0, 9000), /truncated: it ends at byte 9000/],
  [textFbx().slice(0, 300), /line \d+: the file is truncated/],
  [textFbx().split('Connections')[0], /truncated/],
  [textFbx().replace('*24', '*2000000000'), /line 9: the array is too short/],
  [textFbx().replace('a: 0,1,3', 'a: 0,1,8'), /line 19: vertex index 8/],
  [textFbx().replace('a: 0.5', 'a: nan'), /vertex 0 of "Box \{1\}": .*NaN/],
  [textFbx().replace('"OO",3,0', '"OO",3,9007199254740992'), /nested past the limit/],
  ['A: {'.repeat(100_000), /nested past the limit/],
  ['v 1 2 3\n', /line 1: it is not FBX/],
])('refuses a bad FBX (%#)', (content, cause) => expectRefusal('a.fbx', content, cause));

it('refuses an array that claims to unpack past the limit', async () => {
  const bytes = Buffer.from(blender);
  const at = bytes.indexOf('Verticesd') + 9;
  bytes.writeUInt32LE(150_000_000, at);
  bytes.writeUInt32LE(1, at + 4);
  await expectRefusal('a.fbx', bytes, /unpack to 1,200,000,000 bytes or more, past the limit/);
});
