import { InputError } from '../../src/core/errors.ts';
import { columnsOf } from '../support/columns.ts';
import { seeded } from '../support/shapes.ts';
import { boxGlb } from './gltf-writer.ts';
import { expect, it } from 'vitest';
import * as files from './files.ts';

const ROUNDS = Number(process.env.MUTATIONS ?? 300);
const WORDS = [
  '-1',
  '0',
  '4294967295',
  '99999999999999999999',
  '1e999',
  'nan',
  '0.5',
  '',
  'null',
  '"',
  '{',
  '}',
  '[]',
  '\n',
  '\\\n',
  '\0',
];
const INTEGERS = [0, 1, 0x7f, 0xffff, 0x1000000, 0x7fffffff, 0x80000000, 0xffffffff];

function mutate(original, random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  let text = original.toString('latin1');
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const at = below(text.length);
    const splice = (length, piece, start = at) => text.slice(0, start) + piece + text.slice(start + length);
    const swapNumber = () => {
      const match = pick([...text.matchAll(/-?\d[\d.]*/g)]);
      return match ? splice(match[0].length, pick(WORDS), match.index) : text;
    };
    text = pick([
      () => text.slice(0, at),
      () => splice(1, String.fromCharCode(below(256))),
      () => splice(1, String.fromCharCode(text.charCodeAt(at) ^ (1 << below(8)))),
      () => splice(4, files.pack('u4', [pick(INTEGERS)]).toString('latin1')),
      () => splice(below(20), ''),
      () => splice(0, text.slice(below(text.length)).slice(0, below(80))),
      () => splice(0, pick(WORDS)),
      swapNumber,
      swapNumber,
    ])();
  }
  return Buffer.from(text, 'latin1');
}

function isSound(geometry) {
  const { positions, triangles, segments, normals, parts } = columnsOf(geometry);
  const inRange = (index) => index < positions.length / 3;
  return (
    positions.length > 0 &&
    positions.length % 3 === 0 &&
    positions.every(Number.isFinite) &&
    triangles.length % 3 === 0 &&
    segments.length % 2 === 0 &&
    triangles.every(inRange) &&
    segments.every(inRange) &&
    (!normals || (normals.length === positions.length && normals.every(Number.isFinite))) &&
    (!parts || (3 * parts.ofTriangle.length === triangles.length && 2 * parts.ofSegment.length === segments.length))
  );
}

const samples = {
  'a.obj': `o box\n${files.obj}vn 0 0 1\nl 1 2 3\nf 1/1/1 3 2 8 5 -2\n`,
  'text.stl': files.textStl,
  'binary.stl': files.binaryStl(),
  'text.ply': files.textPly,
  'binary.ply': files.binaryPly(),
  'a.off': files.off,
  'a.npy': files.npy('<f4', '(4, 6)', files.points.flat()),
  'a.csv': `Title\n"x";y;z;mass\n${files.lines(files.points).replaceAll(' ', ';').replaceAll('.', ',').replaceAll('\n', ';1\n')}`,
  'a.pts': `8\n${files.lines(files.points).replaceAll('\n', ' 0 0.6 0.8\n')}`,
  'a.gltf': files.gltf([
    { children: [1], scale: [1, -1, 1] },
    { mesh: 0, rotation: [0, 0, 0, 1] },
  ]),
  'a.glb': await boxGlb(),
  'meshopt.glb': await boxGlb('meshopt'),
  'text.fbx': files.textFbx({ model: { 'Lcl Rotation': [1, 2, 3], InheritType: 1 } }),
  'binary.fbx': files.fixture('blender.fbx'),
  'zip.3mf': files.threeMf(),
  'xml.3mf': files.model3mf(files.boxObject, '<item objectid="1" transform="1 0 0 0 1 0 0 0 1 9 0 0"/>'),
  'a.usda': files.fixture('scene.usda'),
  'a.usdc': files.fixture('scene.usdc'),
  'a.usdz': files.fixture('referencing.usdz'),
};

it.each(Object.keys(samples))('a mutated %s gives sound geometry or a named refusal', async (name) => {
  const random = seeded(name.length);
  const faults = [];
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const mutated = mutate(Buffer.from(samples[name]), random);
    const result = await files
      .read(name, name === 'xml.3mf' ? files.threeMf(mutated) : mutated)
      .catch((error) => error);
    if (result instanceof InputError && !/undefined|\[object/.test(result.message)) refused++;
    else if (result instanceof Error) faults.push(`round ${round}: ${result.stack}`);
    else if (!isSound(result)) faults.push(`round ${round}: unsound geometry`);
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
});
