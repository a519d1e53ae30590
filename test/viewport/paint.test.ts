import { Document, NodeIO } from '@gltf-transform/core';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { drawGeometry } from '../../src/engine/preview/draw-geometry.ts';
import { attribute } from '../../src/geometry/attributes.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { editorIn, eventually, hasChromium, see } from '../e2e/editor.ts';
import { graph } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { colours, cubicUnits, press } from './page.ts';
import { previewEngine } from './preview-engine.ts';

/** A cube whose texture is red above and green below, and which halves its width in the first second. */
async function flag() {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const image = new PNG({ width: 32, height: 32 });
  for (let texel = 0; texel < 1024; texel++)
    image.data.set(texel < 512 ? [255, 0, 0, 255] : [0, 255, 0, 255], 4 * texel);
  const texture = document.createTexture().setMimeType('image/png').setImage(PNG.sync.write(image));
  const { positions, triangles } = box();
  const uvs = Float32Array.from({ length: 16 }, (_, at) => (at % 2 ? 0.5 - 0.3 * positions[3 * (at >> 1) + 1] : 0.5));
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(positions)))
    .setAttribute('TEXCOORD_0', accessor('VEC2', uvs))
    .setIndices(accessor('SCALAR', triangles))
    .setMaterial(document.createMaterial().setBaseColorTexture(texture));
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
  document.createScene().addChild(node);
  const sampler = document
    .createAnimationSampler()
    .setInput(accessor('SCALAR', Float32Array.of(0, 1)))
    .setOutput(accessor('VEC3', Float32Array.of(1, 1, 1, 0.5, 1, 1)));
  const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath('scale').setSampler(sampler);
  document.createAnimation().addSampler(sampler).addChannel(channel);
  return new NodeIO().writeBinary(document);
}

const painted = (resolution, more = {}) =>
  graph(
    {
      import: ['import', { path: 'flag.glb', colour: true, ...more }],
      solid: ['mesh-to-volume', { resolution }],
      paint: ['surface-channels'],
    },
    'import.geometry -> solid.geometry',
    'solid.volume -> paint.volume',
    'import.geometry -> paint.geometry',
  );

async function sceneOf(document, more) {
  const engine = previewEngine(box());
  engine.files.held.set('flag.glb', await flag());
  const job = {
    id: 1,
    document,
    target: { node: 'paint', socket: 'volume' },
    maxResolution: 16,
    volumeStyle: 'surface',
    known: [],
  };
  const { result, failure } = await engine.scene({ ...job, ...more });
  expect(failure).toBeUndefined();
  return result;
}

describe('a coloured volume', () => {
  it('is drafted in colour, behind the node that gives it', async () => {
    const { caption, layers, frames } = await sceneOf(painted(64), { draft: true, sources: true });
    expect([caption.split(' ')[0], frames, layers.map(({ role }) => role)]).toEqual([
      'Draft',
      [0, 24],
      ['source', 'result'],
    ]);
    const { positions, paint } = layers[1].drawing;
    for (let point = 0; point < positions.length / 3; point++) {
      const height = positions[3 * point + 1];
      if (Math.abs(height) > 0.2) expect(paint.colours[4 * point + (height > 0 ? 0 : 1)]).toBeGreaterThan(240);
    }
  });

  it('has a colour for each face of its voxels, and counts them', async () => {
    const { layers, enclosed } = await sceneOf(painted(8), { volumeStyle: 'voxels', frame: 24 });
    const { faces, paint } = layers[0].drawing;
    expect([paint.colours.length, enclosed]).toEqual([faces.length, 4]);
  });

  it('stands as its reader says', async () => {
    expect([(await sceneOf(painted(8))).up, (await sceneOf(painted(8, { up: 'z' }))).up]).toEqual(['y', 'z']);
  });
});

describe('coloured geometry', () => {
  it("multiplies a material's colour by its points', sorts faces by texture, and reduces a large image", () => {
    const image = { width: 2048, height: 2, texels: new Uint8Array(4 * 4096).map((_, at) => (at & 4 ? 200 : 100)) };
    const materials = [
      { name: 'leaf', colour: [1, 1, 1, 1], texture: { image, wrap: ['clamp', 'clamp'] }, cutOff: 0.5 },
      { name: 'paint', colour: [0.5, 1, 0, 1] },
    ];
    const attributes = [
      attribute(
        'face',
        'material',
        Float32Array.from({ length: 12 }, (_, face) => face % 2),
      ),
      attribute('point', 'colour', new Float32Array(24).fill(0.5), 3),
      attribute(
        'corner',
        'uv',
        Float32Array.from({ length: 72 }, (_, at) => Math.floor(at / 6)),
        2,
      ),
    ];
    const { colours: bytes, uvs, coats } = drawGeometry({ ...box(), materials, attributes }, { paint: true }).paint;
    expect(coats).toMatchObject([
      { first: 0, count: 18, cutOff: 0.5 },
      { first: 18, count: 18 },
    ]);
    expect([...uvs].filter((_, at) => at % 6 === 0)).toEqual([0, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, 11]);
    expect([...bytes.subarray(68, 76)]).toEqual([188, 188, 188, 255, 137, 188, 0, 255]);
    const { width, height, texels } = coats[0].texture.image;
    expect([width, height, new Set(texels)]).toEqual([1024, 1, new Set([150])]);
  });

  it('shows a classification before its colours', () => {
    const colour = attribute('point', 'colour', Float32Array.of(1, 0, 0), 3);
    const draw = (...attributes) =>
      drawGeometry(createGeometry({ positions: new Float64Array(3), attributes }), { values: true, paint: true });
    expect([...draw(colour).paint.colours]).toEqual([255, 0, 0, 255]);
    expect(draw(colour, attribute('point', 'inside', Float32Array.of(1)))).toMatchObject({
      paint: undefined,
      colouring: { kind: 'side' },
    });
  });
});

describe.skipIf(!hasChromium)('colour and motion in Chromium', () => {
  const open = editorIn();

  it('shows the colours of a volume, its voxels and its source, and poses them at a frame', async () => {
    const files = { 'flag.glb': await flag(), 'a.windvox.json': JSON.stringify(painted(16)) };
    const { page } = await open({ files, graph: 'a.windvox.json' });
    // The view is from above, so the red lid shows and the green floor does not.
    for (const buttons of [[], ['Voxels'], ['Voxels', 'Source']]) {
      for (const button of buttons) await press(page, button);
      const { red, green, solid } = await colours(page);
      expect([green > 5000, red > green, solid < 2000]).toEqual([true, true, true]);
    }
    await press(page, 'Colour');
    expect((await colours(page)).green).toBe(0);

    expect(await cubicUnits(page)).toBe(8);
    await page.getByRole('slider', { name: 'Frame slider' }).fill('24');
    await eventually(() => cubicUnits(page)).toBe(4);
    await page.getByRole('button', { name: 'Saved Pose' }).click();
    await see(page.locator('.viewport-caption')).toContainText('8 units³');
  });
});
