import { deflateSync } from 'node:zlib';
import { createDefaultContainer, VK_FORMAT_R8G8B8_SRGB, write } from 'ktx-parse';
import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { crc32 } from '../../src/formats/crc32.ts';
import { Images } from '../../src/formats/read/colour/images.ts';
import { halve } from '../../src/formats/read/image/halve.ts';
import { openImage } from '../../src/formats/read/image/open-image.ts';
import { seeded } from '../support/shapes.ts';
import { BLUE, GREEN, GREY, RED } from './colours.ts';
import { fixture, pack } from './files.ts';

const decode = async (bytes) => (await openImage(new Uint8Array(bytes))).decode(createTask());

function pngOf(width, height, [depth, type, interlace], rows, more = {}) {
  const header = Buffer.concat([pack('u4', [width, height], 'BE'), Buffer.of(depth, type, 0, 0, interlace)]);
  const chunks = Object.entries({ IHDR: header, ...more, IDAT: deflateSync(rows), IEND: Buffer.of() }).map(
    ([name, data]) => {
      const body = Buffer.concat([Buffer.from(name), data]);
      return Buffer.concat([pack('u4', [data.length], 'BE'), body, pack('u4', [crc32(body)], 'BE')]);
    },
  );
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks]);
}

const layouts = Object.entries({ 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] }).flatMap(
  ([type, depths]) => depths.flatMap((depth) => [0, 1].map((interlace) => [depth, Number(type), interlace])),
);

it.each(layouts)('decodes a PNG of %i bits, type %i and interlace %i as pngjs does', async (depth, type, interlace) => {
  const random = seeded(depth + type);
  const noise = (count) => Buffer.from(Array.from({ length: count }, () => 256 * random()));
  // The columns and rows of each pass over 11 × 9 pixels.
  const passes = interlace
    ? [
        [2, 2],
        [1, 2],
        [3, 1],
        [3, 3],
        [6, 2],
        [5, 5],
        [11, 4],
      ]
    : [[11, 9]];
  const bits = depth * [1, 0, 3, 1, 2, 0, 4][type];
  const rows = passes.flatMap(([columns, count]) =>
    Array.from({ length: count }, (_, row) => [(row + 4) % 5, ...noise(Math.ceil((columns * bits) / 8))]),
  );
  const more = type === 3 ? { PLTE: noise(3 << depth), tRNS: noise(2) } : {};
  const bytes = pngOf(11, 9, [depth, type, interlace], Buffer.from(rows.flat()), more);
  const expected = PNG.sync.read(bytes).data;
  const worst = Math.max(...(await decode(bytes)).texels.map((byte, i) => Math.abs(byte - expected[i])));
  expect(worst).toBeLessThanOrEqual(depth === 16 ? 1 : 0);
});

it("clears a PNG's one transparent colour", async () => {
  const bytes = pngOf(2, 1, [8, 2, 0], Buffer.of(0, ...RED, ...BLUE), { tRNS: pack('u2', BLUE, 'BE') });
  expect([...(await decode(bytes)).texels]).toEqual([...RED, 255, ...BLUE, 0]);
});

it.each([
  ['quarters.jpg', 255, 2],
  ['quarters-progressive.jpg', 255, 2],
  ['quarters.webp', 0, 0],
  ['quarters-lossy.webp', 0, 3],
  ['quarters-opaque.webp', 255, 3],
  ['quarters-etc1s.ktx2', 0, 6],
  ['quarters-uastc.ktx2', 0, 0],
  ['quarters.tga', 0, 0],
])('decodes %s, and refuses half of it', async (name, alpha, error) => {
  const bytes = fixture(name);
  const { width, height, texels } = await decode(bytes);
  expect([width, height]).toEqual([32, 32]);
  const found = [8 * 33, 8 * 33 + 16, 24 * 33 - 16, 24 * 33].flatMap((at) => [...texels.subarray(4 * at, 4 * at + 4)]);
  const expected = [...RED, alpha, ...GREEN, 255, ...BLUE, 255, ...GREY, 255];
  expect(Math.max(...found.map((byte, i) => Math.abs(byte - expected[i])))).toBeLessThanOrEqual(error);
  for (const share of [0.5, 0.9])
    await expect(decode(bytes.subarray(0, share * bytes.length))).rejects.toThrow(/damaged/);
});

it('decodes a plain KTX2', async () => {
  const levels = [{ levelData: Uint8Array.of(...RED, ...BLUE), uncompressedByteLength: 6 }];
  const bytes = write({
    ...createDefaultContainer(),
    vkFormat: VK_FORMAT_R8G8B8_SRGB,
    pixelWidth: 2,
    pixelHeight: 1,
    levels,
  });
  expect([...(await decode(bytes)).texels]).toEqual([...RED, 255, ...BLUE, 255]);
});

it('refuses a huge image by its header, and one that unpacks past its size', async () => {
  await expect(openImage(pngOf(60_000, 60_000, [8, 6, 0], Buffer.of()))).rejects.toThrow(/60000 × 60000.*limit/);
  await expect(decode(pngOf(1, 1, [8, 6, 0], Buffer.alloc(1e6)))).rejects.toThrow(/unpacks past/);
});

it('decodes a large PNG, and refuses one that is cut off or too long', async () => {
  const rows = Buffer.from(new Uint8Array(600 * 601).map((_, i) => (i % 601 === 0 ? 0 : i % 251)));
  const bytes = pngOf(600, 600, [8, 0, 0], rows);
  expect(Buffer.from((await decode(bytes)).texels).equals(PNG.sync.read(bytes).data)).toBe(true);
  await expect(decode(bytes.subarray(0, bytes.length / 2))).rejects.toThrow(/PNG data/);
  await expect(decode(pngOf(600, 500, [8, 0, 0], rows))).rejects.toThrow(/unpacks past/);
});

it('halves an image of odd size', () => {
  const texels = Uint8Array.of(0, 10, 255, 0, 255, 10, 255, 255, 7, 8, 9, 10);
  expect(halve({ width: 3, height: 1, texels })).toEqual({
    width: 2,
    height: 1,
    texels: Uint8Array.of(180, 10, 255, 128, 7, 8, 9, 10),
  });
});

it("scales down a model's later images, and leaves out those past its limit", async () => {
  const remarks = [];
  const task = createTask({ onWarning: (text) => remarks.push(text), onNote: (text) => remarks.push(text) });
  const images = new Images({ task }, { decodedTexels: 3 * 32 ** 2, heldTexels: 32 ** 2, reducedTexels: 8 ** 2 });
  const widths = [];
  for (const key of [0, 1, 2, 3, 0])
    widths.push((await images.image(key, 'a.tga', async () => fixture('quarters.tga')))?.width);
  expect(widths).toEqual([32, 8, 8, undefined, 32]);
  expect(remarks).toEqual([expect.stringMatching(/scaled down/), expect.stringMatching(/"a.tga".*limit of 3,072/)]);
});
