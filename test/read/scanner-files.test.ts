import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { valuesOf } from '../../src/geometry/attributes.ts';
import { expectRefusal, read, readWithRemarks } from './files.ts';

const purple = [1, 0, expect.closeTo(0.216, 3)];
const colourOf = (geometry) => [...valuesOf(geometry, 'point', 'colour').subarray(-3)];
const fixture = (name) => readFileSync(new URL(`../fixtures/scans/${name}`, import.meta.url));

function patched(bytes, change) {
  const copy = Buffer.from(bytes);
  change(copy);
  return copy;
}

describe('LAS', () => {
  /** Version 1.2, point format 2, with two spare bytes in each record. */
  function las(full) {
    const bytes = Buffer.alloc(227 + 2 * 28);
    bytes.write('LASF');
    bytes.set([1, 2], 24);
    bytes.writeUInt32LE(227, 96);
    bytes[104] = 2;
    bytes.writeUInt16LE(28, 105);
    bytes.writeUInt32LE(2, 107);
    [0.25, 0.5, 0.125, 400_000, 5_600_000, 100].forEach((value, n) => bytes.writeDoubleLE(value, 131 + 8 * n));
    [1, -1, 3].forEach((value, axis) => bytes.writeInt32LE(value, 255 + 4 * axis));
    [full, 0, (full * 128) / 255].forEach((value, lane) => bytes.writeUInt16LE(value, 275 + 2 * lane));
    return bytes;
  }

  it.each([65_535, 65_280, 255])('gives survey coordinates, and colours that count to %i', async (full) => {
    const cloud = await read('a.las', las(full), { colour: true });
    expect([...cloud.positions]).toEqual([400_000, 5_600_000, 100, 400_000.25, 5_599_999.5, 100.375]);
    expect(colourOf(cloud)).toEqual(purple);
    expect((await read('a.las', las(full))).attributes).toEqual([]);
  });

  it.each(['format-3.laz', 'format-7.laz'])('is unpacked from %s', async (name) => {
    const cloud = await read(name, fixture(name), { colour: true });
    const expected = Array.from({ length: 100 }, (_, n) => [400_000 + n / 4, 5_600_000.001 + (n % 10), 100 - n / 2]);
    expect([...cloud.positions]).toEqual(expected.flat().map((value) => expect.closeTo(value, 6)));
    expect(colourOf(cloud)).toEqual(purple);
  });

  it.each([
    [las(255).subarray(0, 270), /truncated: .* 2 points need 283 bytes/],
    [las(255).subarray(0, 100), /truncated: .* inside the header/],
    [patched(las(255), (bytes) => bytes.writeUInt32LE(4e9, 107)), /more than the limit of .* points/],
    [patched(las(255), (bytes) => (bytes[104] = 11)), /format 11 is unknown/],
    [patched(las(255), (bytes) => (bytes[105] = 20)), /needs 26 bytes/],
    [patched(las(255), (bytes) => bytes.writeDoubleLE(NaN, 131)), /NaN/],
    [fixture('format-7.laz').subarray(0, -40), /truncated/],
    [patched(fixture('format-3.laz'), (bytes) => bytes.writeUInt32LE(5e7, 107)), /would unpack to/],
    [patched(fixture('format-3.laz'), (bytes) => bytes.writeUInt32LE(1e6, 107)), /damaged/],
    [patched(fixture('format-3.laz'), (bytes) => bytes.fill(0, 227, 281)), /damaged/],
    ['1 2 3\n', /not a LAS/],
  ])('is refused (%#)', (content, cause) => expectRefusal('a.las', content, cause));
});

describe('PCD', () => {
  const header = (encoding, count = 3) =>
    Buffer.from(
      '# .PCD v0.7\nVERSION 0.7\nFIELDS _ x y z rgb normal_x normal_y normal_z\nSIZE 1 8 4 2 4 4 4 4\nTYPE U F F I F F F F\n' +
        `COUNT 4 1 1 1 1 1 1 1\nWIDTH ${count}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS ${count}\nDATA ${encoding}\n`,
    );
  const cells = [400_000.125, NaN, 400_001.5].map((x) =>
    [
      new Uint8Array(4),
      Float64Array.of(x),
      Float32Array.of(2.5),
      Int16Array.of(-3),
      Uint32Array.of(0xff_00_80),
      Float32Array.of(0),
      Float32Array.of(-1),
      Float32Array.of(0),
    ].map((values) => Buffer.from(values.buffer)),
  );
  const columns = Buffer.concat(cells[0].flatMap((_, field) => cells.map((row) => row[field])));
  // The first twelve bytes are zeros: one as it is, and a copy of eleven that overlaps itself.
  const runs = [12, 42, 72].map((at) => Buffer.concat([Buffer.of(29), columns.subarray(at, at + 30)]));
  const packed = Buffer.concat([Buffer.of(0, 0, 7 << 5, 2, 0), ...runs]);
  const compressed = Buffer.concat([
    header('binary_compressed'),
    Buffer.from(Uint32Array.of(packed.length, columns.length).buffer),
    packed,
  ]);
  const binary = Buffer.concat([header('binary'), ...cells.flat()]);
  const text = (rgb) =>
    header('ascii') + ['400000.125', 'nan', '400001.5'].map((x) => `0 0 0 0 ${x} 2.5 -3 ${rgb} 0 -1 0\n`).join('');

  it.each(
    Object.entries({
      'text with a whole colour': text(0xff_00_80),
      'text with a float colour': text('2.3418231e-38'),
      binary,
      compressed,
    }),
  )('is read as %s', async (_, content) => {
    const { geometry, remarks } = await readWithRemarks('a.pcd', content, { colour: true });
    expect([...geometry.positions]).toEqual([400_000.125, 2.5, -3, 400_001.5, 2.5, -3]);
    expect([...valuesOf(geometry, 'point', 'normal')]).toEqual([0, -1, 0, 0, -1, 0]);
    expect(colourOf(geometry)).toEqual(purple);
    expect(remarks).toMatch(/Left out 1 of 3 points/);
  });

  it.each([
    [binary.subarray(0, -1), /truncated/],
    [compressed.subarray(0, -1), /truncated/],
    [text(0).slice(0, -8), /line 14/],
    [patched(compressed, (bytes) => (bytes[bytes.length - packed.length + 4] = 9)), /damaged/],
    [header('binary', 1e9), /more than the limit/],
    [header('ascii', 1e7), /truncated/],
    [header('zip'), /DATA is "zip"/],
    [String(header('ascii')).replace(' z ', ' w '), /no field "z"/],
    [String(header('ascii')).replace('SIZE 1', 'SIZE 3'), /wrong for the field/],
    ['1 2 3\n', /no line DATA/],
  ])('is refused (%#)', (content, cause) => expectRefusal('a.pcd', content, cause));
});
