import { InputError } from '../../src/core/errors.ts';
import { valuesOf } from '../../src/geometry/attributes.ts';
import { countIn } from '../../src/geometry/geometry.ts';
import { columnsOf } from '../support/columns.ts';
import { seeded } from '../support/shapes.ts';
import { quarters, readColoured } from './colours.ts';
import { animate, boxGlb, squareDocument, writeGltf } from './gltf-writer.ts';
import { bambuProject, colouredModel, latticeModel, prusaProject } from './projects.ts';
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

function hasSoundColours(geometry) {
  const { attributes, materials = [], parts } = geometry;
  const isFraction = (value) => value >= 0 && value <= 1;
  const fits = ({ domain, role, width, values }) =>
    values.length === width * countIn(geometry, domain) &&
    values.every(role === 'colour' ? isFraction : Number.isFinite);
  const images = materials.flatMap(({ texture }) => texture?.image ?? []);
  return (
    attributes.every(fits) &&
    (valuesOf(geometry, 'face', 'material')?.every((index) => index in materials) ?? materials.length === 0) &&
    materials.every(({ colour, cutOff = 0 }) => colour.every(isFraction) && Number.isFinite(cutOff)) &&
    images.every(({ width, height, texels }) => width * height > 0 && texels.length === 4 * width * height) &&
    (images.length === 0 || attributes.some(({ name }) => name === 'uv')) &&
    (parts?.cuts?.flat().every((index) => index in parts.names) ?? true)
  );
}

/** Gives the number of refusals. */
async function mutateAndRead(name, original, rounds, read, mayBeEmpty = false) {
  const random = seeded(name.length);
  const faults = [];
  let refused = 0;
  for (let round = 0; round < rounds; round++) {
    const result = await read(mutate(Buffer.from(original), random)).catch((error) => error);
    if (result instanceof InputError && !/undefined|\[object/.test(result.message)) refused++;
    else if (result instanceof Error) faults.push(`round ${round}: ${result.stack}`);
    else if (mayBeEmpty && result.positions.length === 0) continue;
    else if (!isSound(result) || !hasSoundColours(result)) faults.push(`round ${round}: unsound geometry`);
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(refused).toBeLessThan(rounds);
  return refused;
}

it.each(Object.keys(samples))('a mutated %s gives sound geometry or a named refusal', async (name) => {
  const read = (mutated) => files.read(name, name === 'xml.3mf' ? files.threeMf(mutated) : mutated);
  expect(await mutateAndRead(name, samples[name], ROUNDS, read)).toBeGreaterThan(0);
});

const moving = squareDocument(quarters);
moving.primitive.setAttribute('COLOR_0', moving.accessor('VEC3', new Float32Array(12).fill(0.5)));
moving.material.setAlphaMode('MASK').setAlphaCutoff(0.3).setBaseColorFactor([1, 0.5, 0.5, 1]);
animate(moving, 'Turn', moving.node, 'rotation', [0, 1], [0, 0, 0, 1, 0, 0, 1, 0]);
const { json, resources } = await writeGltf(moving.document);
const paintedObj = 'mtllib a.mtl\nv 0 0 0 1 0.5 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0.5\nusemtl a\nf 1/1 2/2 3/-1\n';
const mtl = 'newmtl a\nKd 1 0.5 0\nd 0.5\nmap_Kd -s 2 2 -o 0.5 quarters.png\nmap_d -imfchan r quarters.png\n';
const siblings = { ...resources, 'a.mtl': mtl, 'quarters.png': quarters };
const colours = files.properties('uchar', 'red green blue');
const vertices = [
  'comment TextureFile quarters.png',
  'element vertex 3',
  ...files.properties('float', 'x y z'),
  ...colours,
];
const faces = [
  'element face 1',
  'property list uchar int vertex_indices',
  'property list uchar float texcoord',
  ...colours,
];
const MODEL = '3D/3dmodel.model';
const lattice = latticeModel(
  'radius="1" ballmode="mixed" clippingmode="inside" clippingmesh="2"',
  '<b:beam v1="0" v2="1" r2="2"/>',
  '<ball vindex="1" r="3"/>',
);

/** Each has the file to mutate, and for a 3MF its name in the archive and the other files there. */
const dressed = {
  'moving.gltf': [JSON.stringify(json)],
  'painted.obj': [paintedObj],
  'painted.ply': [
    `${files.plyHeader('ascii', [...vertices, ...faces])}0 0 0 1 2 3\n1 0 0 4 5 6\n0 1 0 7 8 9\n3 0 1 2 6 0 0 1 0 0 1 9 9 9\n`,
  ],
  'painted.off': ['COFF\n3 1 0\n0 0 0 1 2 3\n1 0 0 4 5 6\n0 1 0 7 8 9\n3 0 1 2 0.5 0.5 1\n'],
  ...Object.fromEntries(
    ['painted', 'rig'].flatMap((name) =>
      ['fbx', 'usda', 'usdc'].map((kind) => [`${name}.${kind}`, [files.fixture(`${name}.${kind}`)]]),
    ),
  ),
  'painted.3mf': [colouredModel, MODEL, { '3D/paint.png': quarters }],
  'lattice.3mf': [lattice, MODEL],
  ...Object.fromEntries(
    Object.entries({ 'prusa.3mf': prusaProject(), 'bambu.3mf': bambuProject() }).map(([name, project]) => {
      const [entry, config] = Object.entries(project).at(-1);
      return [name, [config, entry, project]];
    }),
  ),
};

it.each(Object.keys(dressed))('a mutated %s, in colour and posed, is sound or refused', async (name) => {
  const [original, entry, others] = dressed[name];
  const read = async (mutated) =>
    (await readColoured(name, entry ? files.zip({ ...others, [entry]: mutated }, 0) : mutated, siblings, { frame: 5 }))
      .geometry;
  // At a frame, a file may show nothing.
  expect(await mutateAndRead(name, original, ROUNDS / 2, read, true)).toBeGreaterThan(0);
});

const images = ['quarters.jpg', 'quarters-lossy.webp', 'quarters.tga', 'quarters-etc1s.ktx2', 'quarters-uastc.ktx2'];

it.each([
  ['a.mtl', 'a.mtl', mtl],
  ['quarters.png', 'quarters.png', quarters],
  ...images.map((name) => [name, 'quarters.png', files.fixture(name)]),
])('a mutated %s never stops its model', async (name, path, original) => {
  const read = async (mutated) => (await readColoured('a.obj', paintedObj, { ...siblings, [path]: mutated })).geometry;
  expect(await mutateAndRead(name, original, ROUNDS / 10, read)).toBe(0);
});
