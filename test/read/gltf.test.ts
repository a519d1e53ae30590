import { dracoCounts } from '../../src/formats/read/gltf/draco-header.ts';
import { List } from '../../src/formats/read/list.ts';
import { columnsOf } from '../support/columns.ts';
import { enclosedVolume } from '../support/volumes.ts';
import { expectBounds, expectBox, expectRefusal, gltf, pack, partOf, read, readWithRemarks, theBox } from './files.ts';
import { boxDocument, boxGlb, writeGlb } from './gltf-writer.ts';
import { EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { expect, it, vi } from 'vitest';

const QUARTER_ABOUT_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
const data = Buffer.concat([pack('f4', theBox.positions), pack('u2', theBox.triangles)]);
const withUri = (uri) => gltf(undefined, { buffers: [{ byteLength: data.length, uri }] });
const drawnAs = (mode, count) =>
  gltf().replace('"indices":1', `"mode":${mode}`).replace('"count":8', `"count":${count}`);

it.each(['none', 'draco', 'meshopt'])('reads a GLB with the compression %s', async (compression) => {
  const bytes = await boxGlb(compression);
  expect(Buffer.from(bytes).includes('_compression')).toBe(compression !== 'none');
  expectBox(await read('a.glb', bytes), undefined, undefined, 3);
});

it('places nested, instanced and mirrored nodes, all facing outward', async () => {
  const geometry = await read(
    'a.gltf',
    gltf([
      { children: [1, 3], translation: [100, 0, 0] },
      { children: [2], rotation: QUARTER_ABOUT_Z, scale: [2, 1, 1], name: 'turned' },
      { mesh: 0, translation: [1, 0, 0] },
      { mesh: 0, matrix: [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 7, 1], name: 'mirrored' },
      { mesh: 0, name: 'in no scene' },
    ]),
  );
  expect(geometry.parts.names).toEqual(['turned', 'mirrored']);
  expectBox(partOf(geometry, 'turned'), [86.75, 3, -3.5], [89.75, 7, 0.5]);
  expectBox(partOf(geometry, 'mirrored'), [97.5, 10.25, 3.5], [99.5, 13.25, 7.5]);
});

it('places GPU instances', async () => {
  const { document, accessor, node } = boxDocument();
  const instances = document
    .createExtension(EXTMeshGPUInstancing)
    .createInstancedMesh()
    .setAttribute('TRANSLATION', accessor('VEC3', Float32Array.of(0, 0, 0, 50, 0, 0)))
    .setAttribute('SCALE', accessor('VEC3', Float32Array.of(1, 1, 1, -2, 1, 1)));
  node.setExtension('EXT_mesh_gpu_instancing', instances).setTranslation([0, 1, 0]);
  const geometry = await read('a.glb', await writeGlb(document));
  expect(enclosedVolume(geometry)).toBeCloseTo(72);
  expectBounds(geometry, [0.5, 11.25, -3.5], [49, 14.25, 0.5]);
});

it.each(['none', 'draco'])('poses a skin by its joints, not its node (%s)', async (compression) => {
  const { document, accessor, primitive, node, scene } = boxDocument();
  const joint = document.createNode().setTranslation([0, 0, 10]);
  const unbind = accessor('MAT4', Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1));
  scene.addChild(joint);
  node.setSkin(document.createSkin().addJoint(joint).setInverseBindMatrices(unbind)).setScale([100, 100, 100]);
  primitive.setAttribute('JOINTS_0', accessor('VEC4', new Uint8Array(32)));
  primitive.setAttribute(
    'WEIGHTS_0',
    accessor(
      'VEC4',
      new Float32Array(32).map((_, i) => Number(i % 4 === 0)),
    ),
  );
  expectBox(await read('a.glb', await writeGlb(document, compression)), [-0.5, 10.25, 6.5], [1.5, 13.25, 10.5], 3);
});

it('adds weighted morph targets, which are sparse', async () => {
  const { document, accessor, primitive, mesh } = boxDocument();
  const offsets = accessor(
    'VEC3',
    new Float32Array(24).map((_, i) => (i >= 12 && i % 3 === 0 ? 4 : 0)),
  ).setSparse(true);
  primitive.addTarget(document.createPrimitiveTarget().setAttribute('POSITION', offsets));
  mesh.setWeights([0.5]);
  expectBox(await read('a.glb', await writeGlb(document)), undefined, [4.5, 13.25, 0.5]);
});

it('reads quantized positions', async () => {
  const { document, accessor, primitive, node } = boxDocument();
  const corners = Int16Array.from(theBox.positions, (value, i) => (value > theBox.positions[i % 3] ? 32767 : -32767));
  primitive.setAttribute('POSITION', accessor('VEC3', corners).setNormalized(true));
  node.setScale([1, 1.5, 2]).setTranslation([1.5, 11.75, -1.5]);
  expectBox(await read('a.glb', await writeGlb(document)));
});

it.each([
  [0, [], []],
  [1, [], [0, 1, 2, 3]],
  [2, [], [0, 1, 1, 2, 2, 3, 3, 0]],
  [3, [], [0, 1, 1, 2, 2, 3]],
  [5, [0, 1, 2, 2, 1, 3], []],
  [6, [0, 1, 2, 0, 2, 3], []],
])('connects four points in mode %i', async (mode, triangles, segments) => {
  const geometry = await read('a.gltf', drawnAs(mode, 4));
  expect([[...geometry.triangles], [...geometry.segments]]).toEqual([triangles, segments]);
});

it("turns a cloud's normals with its node", async () => {
  const { document, primitive, node } = boxDocument();
  primitive.setMode(0);
  node.setScale([-1, 2, 2]);
  const { normals } = columnsOf(await read('a.glb', await writeGlb(document)));
  expect([...normals.subarray(0, 3)]).toEqual([-2, 1, 1].map((value) => expect.closeTo(value / Math.sqrt(6), 5)));
});

it('reads the buffer beside it, and no texture', async () => {
  const readSibling = vi.fn(async () => data);
  const text = JSON.stringify({
    ...JSON.parse(withUri('my%20data/b%C3%B6x.bin')),
    images: [{ uri: 'missing.png' }],
    extensionsRequired: ['KHR_texture_basisu', 'VENDOR_unheard_of'],
  });
  const { geometry, remarks } = await readWithRemarks('a.gltf', text, { readSibling });
  expectBox(geometry);
  expect(readSibling.mock.calls).toEqual([['my data/böx.bin']]);
  expect(remarks).toBe('The glTF file requires "VENDOR_unheard_of", which is not applied');
});

it.each([
  'https://example.invalid/a.bin',
  'file:a.bin',
  '//example.invalid/a.bin',
  '%5C%5Cexample.invalid%5Ca.bin',
  '/a.bin',
  'C:\\a.bin',
])('never asks for %s', async (uri) => {
  const readSibling = vi.fn(async () => data);
  await expectRefusal('a.gltf', withUri(uri), /nothing is fetched/, { readSibling });
  expect(readSibling).not.toHaveBeenCalled();
});

it('names a buffer that is an LFS pointer', async () => {
  const readSibling = async () => Buffer.from('version https://git-lfs.github.com/spec/v1\n');
  await expectRefusal('a.gltf', withUri('a.bin'), /"a.bin": it is a Git LFS pointer/, { readSibling });
});

const chain = (length, fan) => [
  ...Array.from({ length }, (_, i) => ({ children: Array(fan).fill(i + 1) })),
  { mesh: 0 },
];

it.each([
  [gltf([{ children: [1] }, { mesh: 0, children: [0] }]), /contains itself/],
  [gltf(chain(20_000, 1)), /nested past the limit/],
  [gltf(chain(40, 2)), /more than the limit/],
  [gltf().replace('"count":36', '"count":3000000000'), /more than the limit of 20,000,000 triangles/],
  [gltf().replace('"count":8', '"count":50000000'), /accessors\[0\] is truncated/],
  [gltf().replace('"count":8', '"count":50000000').replace('"bufferView":0,', ''), /unpack to .* past the limit/],
  [gltf().replace('"count":8', '"count":7'), /vertex index 7 is out of range/],
  [gltf([{ mesh: 3 }]), /nodes\[0\].mesh refers to meshes\[3\]/],
  [gltf([{ mesh: 0, scale: [1, null, 1] }]), /nodes\[0\].scale is not 3 finite numbers/],
  [gltf([{ camera: 0 }]), /no geometry/],
  [gltf().slice(0, 200), /line 1: the file is truncated/],
  [gltf().replace('2.0', '1.0'), /glTF 1/],
])('refuses a bad glTF (%#)', (text, cause) => expectRefusal('a.gltf', text, cause));

it('refuses a cut GLB and damaged Draco data, and reads the next file', async () => {
  const bytes = Buffer.from(await boxGlb('draco'));
  await expectRefusal('a.glb', bytes.subarray(0, -8), /truncated/);
  await expectRefusal('a.glb', Buffer.from(bytes).fill(255, bytes.indexOf('DRACO') + 11), /damaged data/);
  expectBox(await read('a.glb', bytes), undefined, undefined, 3);
});

it('refuses a Draco bomb by its header', async () => {
  const bytes = Buffer.from(await boxGlb('draco'));
  const tenMillion = [0x80, 0xad, 0xe2, 0x04];
  bytes.set([...tenMillion, ...tenMillion], bytes.indexOf('DRACO') + 12);
  await expectRefusal('a.glb', bytes, /would unpack to 240,000,000 bytes/);
});

it.each([0, 1])("finds the counts behind the metadata that Draco's own encoder writes (method %i)", async (method) => {
  const library = await draco.createEncoderModule();
  const [builder, mesh, encoder] = [new library.MeshBuilder(), new library.Mesh(), new library.Encoder()];
  const [metadata, packed] = [new library.Metadata(), new library.DracoInt8Array()];
  builder.AddFacesToMesh(mesh, 12, Uint32Array.from(theBox.triangles));
  const id = builder.AddFloatAttribute(mesh, library.POSITION, 8, 3, Float32Array.from(theBox.positions));
  new library.MetadataBuilder().AddStringEntry(metadata, 'name', 'box');
  builder.SetMetadataForAttribute(mesh, id, metadata);
  builder.AddMetadata(mesh, metadata);
  encoder.SetEncodingMethod(method);
  const length = encoder.EncodeMeshToDracoBuffer(mesh, packed);
  const bytes = Uint8Array.from({ length }, (_, i) => packed.GetValue(i));
  expect(Buffer.from(bytes).includes('box')).toBe(true);
  expect(dracoCounts(bytes)).toEqual({ triangles: 12, points: 8 });
});

it('counts brackets before it parses them, but not those in strings', async () => {
  await expectRefusal('a.gltf', `{"a":${'['.repeat(1000)}`, /nested past the limit/);
  await expectRefusal('a.gltf', `{"a":[${'{},'.repeat(2_000_000)}{}]}`, /limit of 2,000,000 records/);
  expectBox(await read('a.gltf', gltf([{ mesh: 0, name: `"${'['.repeat(1000)}` }])));
});

it('checks every instance before it takes memory for them all', async () => {
  const reserve = vi.spyOn(List.prototype, 'reserve');
  const nodes = [
    { children: [1, 3] },
    { children: Array(1000).fill(2) },
    { mesh: 0 },
    { mesh: 0, scale: [1e31, 1, 1] },
  ];
  await expectRefusal('a.gltf', gltf(nodes), /past the limit of 1e\+30/);
  expect(Math.max(...reserve.mock.calls.flat())).toBeLessThan(1000);
  reserve.mockRestore();
});

it('morphs one user of a list of points, and leaves the other as it is', async () => {
  const plain = { attributes: { POSITION: 0 }, indices: 1 };
  const meshes = [{ primitives: [{ ...plain, targets: [{ POSITION: 0 }] }], weights: [1] }, { primitives: [plain] }];
  const nodes = [{ children: [1, 2, 3] }, { mesh: 1 }, { mesh: 0, name: 'doubled' }, { mesh: 1, name: 'plain' }];
  const geometry = await read('a.gltf', gltf(nodes, { meshes }));
  expectBox(partOf(geometry, 'plain'));
  expect(enclosedVolume(partOf(geometry, 'doubled'))).toBeCloseTo(8 * 24);
});
