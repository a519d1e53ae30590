import { KHRMaterialsPBRSpecularGlossiness, KHRTextureTransform } from '@gltf-transform/extensions';
import { expect, it } from 'vitest';
import {
  BLUE,
  colourAt,
  expectQuarters,
  GREEN,
  GREY,
  linear,
  png,
  pointColours,
  quarters,
  readColoured,
  RED,
  WHITE,
} from './colours.ts';
import { read } from './files.ts';
import { squareDocument, writeGlb, writeGltf } from './gltf-writer.ts';

async function square(change, image = quarters, compression = 'none') {
  const made = squareDocument(image);
  change?.(made);
  return readColoured('a.glb', await writeGlb(made.document, compression));
}

it.each(['none', 'draco', 'meshopt'])('reads a texture, with the compression %s', async (compression) => {
  const { geometry, remarks } = await square(undefined, quarters, compression);
  expectQuarters(geometry);
  expect([geometry.materials[0].name, remarks]).toEqual(['Paint', '']);
});

it('opens no material unless colour is wanted', async () => {
  const { json, resources } = await writeGltf(squareDocument(quarters).document);
  const asked = [];
  const readSibling = async (path) => resources[asked[asked.push(path) - 1]];
  const geometry = await read('a.gltf', JSON.stringify(json), { readSibling });
  expect([geometry.attributes, geometry.materials, asked]).toEqual([[], undefined, [json.buffers[0].uri]]);
});

it('multiplies the factor, the texture and the vertex colours, in linear light', async () => {
  const { geometry } = await square(
    ({ material, primitive, accessor }) => {
      material.setBaseColorFactor([...linear([255, 128, 255]), 1]);
      const bytes = Uint8Array.from({ length: 16 }, (_, i) => [255, 255, 0, 255][i % 4]);
      primitive.setAttribute('COLOR_0', accessor('VEC4', bytes).setNormalized(true));
    },
    png([[[128, 255, 255]]]),
  );
  expect(colourAt(geometry, [0.3, 0.6])).toEqual([128, 128, 0]);
});

const transformed = (set, wrap = 10497) =>
  square(({ document, material }) => {
    const transform = set(document.createExtension(KHRTextureTransform).createTransform());
    material.getBaseColorTextureInfo().setWrapS(wrap).setExtension('KHR_texture_transform', transform);
  });

it.each([
  ['repeat', 10497, [RED, GREEN, BLUE, GREY]],
  ['mirror', 33648, [GREEN, RED, GREY, BLUE]],
  ['clamp', 33071, [GREEN, GREEN, GREY, GREY]],
])('wraps by %s', async (_, wrap, colours) => {
  expectQuarters((await transformed((transform) => transform.setOffset([1, 0]), wrap)).geometry, colours);
});

it('scales, turns and then moves texture coordinates', async () => {
  // (u, v) becomes (v, 1 − u/2).
  const set = (transform) =>
    transform
      .setScale([0.5, 1])
      .setRotation(Math.PI / 2)
      .setOffset([0, 1]);
  expectQuarters((await transformed(set)).geometry, [BLUE, BLUE, GREY, GREY]);
});

it('takes the set of coordinates that the material names', async () => {
  const { geometry } = await square(({ material, primitive, accessor }) => {
    primitive.setAttribute('TEXCOORD_1', accessor('VEC2', new Float32Array(8).fill(0.75)));
    material.getBaseColorTextureInfo().setTexCoord(1);
  });
  expectQuarters(geometry, [GREY, GREY, GREY, GREY]);
});

it('reads the diffuse colour of the specular workflow', async () => {
  const { geometry } = await square(({ document, material, texture }) => {
    const specular = document.createExtension(KHRMaterialsPBRSpecularGlossiness).createPBRSpecularGlossiness();
    material
      .setBaseColorTexture(null)
      .setExtension('KHR_materials_pbrSpecularGlossiness', specular.setDiffuseTexture(texture));
  });
  expectQuarters(geometry);
});

it('cuts out by a mask and by the clear texels of a blend, and keeps glass', async () => {
  const mode =
    (name, alpha) =>
    ({ material }) =>
      material.setAlphaMode(name).setAlpha(alpha);
  expectQuarters((await square(mode('MASK', 1))).geometry, [null, GREEN, BLUE, GREY]);
  expectQuarters((await square(mode('MASK', 0.4))).geometry, [null, null, null, null]);
  expectQuarters((await square(mode('BLEND', 0.2))).geometry, [null, GREEN, BLUE, GREY]);
  const glass = png([
    [
      [...BLUE, 40],
      [...RED, 0],
    ],
  ]);
  expectQuarters((await square(mode('BLEND', 1), glass)).geometry, [BLUE, null, BLUE, null]);
});

it('keeps the colours of mirrored instances, beside a mesh that has none', async () => {
  const { geometry } = await square(({ document, scene, mesh, primitive }) => {
    const bare = document.createMesh().addPrimitive(primitive.clone().setMaterial(null));
    scene.addChild(document.createNode().setMesh(bare).setTranslation([2, 0, 0]));
    scene.addChild(document.createNode().setMesh(mesh).setScale([-1, 1, 1]));
  });
  expectQuarters(geometry, [WHITE, WHITE, WHITE, WHITE], [2, 0]);
  expectQuarters(geometry, [GREEN, RED, GREY, BLUE], [-1, 0]);
  expect(geometry.materials).toHaveLength(2);
});

it('colours a cloud', async () => {
  const { geometry } = await square(({ primitive, accessor }) => {
    const colours = accessor('VEC3', Float32Array.from([RED, GREEN, BLUE, GREY].flatMap(linear)));
    primitive.setMode(0).setIndices(null).setAttribute('COLOR_0', colours);
  });
  expect(pointColours(geometry)).toEqual([RED, GREEN, BLUE, GREY]);
});

it.each([
  ['is missing', 'gone.png', /"gone.png": it was not found/],
  ['is on the web', 'https://example.invalid/gone.png', /"gone.png": it was not found/],
  ['is cut off', 'cut.png', /"cut.png": its PNG data/],
  ['is no image', 'data:image/png;base64,AAAA', /not a PNG, JPEG/],
])("warns of a texture that %s, and gives the material's colour", async (_, uri, cause) => {
  const { document, material } = squareDocument(quarters);
  material.setBaseColorFactor([...linear(BLUE), 1]);
  const { json, resources } = await writeGltf(document);
  json.images[0].uri = uri;
  const siblings = { ...resources, 'cut.png': quarters.subarray(0, 50) };
  const { geometry, remarks } = await readColoured('a.gltf', JSON.stringify(json), siblings);
  expectQuarters(geometry, [BLUE, BLUE, BLUE, BLUE]);
  expect(remarks).toMatch(cause);
});

it('warns of a damaged material, and reads the shape', async () => {
  const { json, resources } = await writeGltf(squareDocument(quarters).document);
  json.materials[0].pbrMetallicRoughness.baseColorFactor = 'red';
  const { geometry, remarks } = await readColoured('a.gltf', JSON.stringify(json), resources);
  expectQuarters(geometry, [WHITE, WHITE, WHITE, WHITE]);
  expect(remarks).toMatch(/baseColorFactor/);
});
