import { expect, it } from 'vitest';
import { numbersBetween } from '../../src/formats/read/scene/tokens.ts';
import { seeded } from '../support/shapes.ts';
import { boxObject, expectBox, expectRefusal, model3mf, read, usda, zip } from './files.ts';

const random = seeded(1);
/** Lets an archive unpack to 53 MB and hold 1.4 million tags. */
const texture = Uint8Array.from({ length: 400_000 }, () => 256 * random());
const blanks = (megabytes) => ' '.repeat(1e6 * megabytes);

it.each([
  ['a.3mf', (filler) => ({ '3D/3dmodel.model': model3mf(filler + boxObject), texture })],
  ['a.usdz', (filler) => ({ 'a.usda': usda() + filler, texture })],
])('lets %s unpack to 32 MiB and 50 times its size, and no more', async (name, filesWith) => {
  expectBox(await read(name, zip(filesWith(blanks(52)))));
  await expectRefusal(name, zip(filesWith(blanks(60))), /would unpack to/);
});

it('lets a 3MF have a tag for each of its bytes, as one of many small objects does', async () => {
  expectBox(await read('a.3mf', zip({ '3D/3dmodel.model': model3mf('<a/>'.repeat(1_390_000) + boxObject), texture })));
});

it('reads the numbers of an array in every spelling exactly', () => {
  const words = ['1', '-0', '-12.5', '7.', '.5', '+3', '1e-7', '0.30000000000000004', '12345678901234567', '0.1'];
  const bytes = Buffer.from(`9[(${words.join(', ')})# 4 ?\n-inf#\r2]9`);
  expect([...numbersBetween(bytes, 1, bytes.length - 1, '#')]).toEqual([...words.map(Number), -Infinity, 2]);
  for (const word of ['1-2', '-', '1.2.3', '1'.repeat(600)])
    expect(() => numbersBetween(Buffer.from(`1,\n${word} `), 0, word.length + 4, '#')).toThrow(
      /line 2: .*not a number/,
    );
});

it('looks over a long array for damage, and reads its rare spellings and comments as in a short one', () => {
  const tailOf = (tail) => {
    const bytes = Buffer.from(`${'1,'.repeat(2 ** 20)}\n${tail}`);
    return [...numbersBetween(bytes, 0, bytes.length, '#').subarray(2 ** 20)];
  };
  expect(tailOf('-inf 2#?\n1e3 # 4 ?\n5')).toEqual([-Infinity, 2, 1000, 5]);
  // The second fault is found first, since the look passes over what has only the bytes of decimals.
  expect(() => tailOf('1-2\n3?')).toThrow(/line 3: .*not a number/);
});
