import { deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unzlib } from '../../src/node/unzlib.ts';

it("gives Node's zlib's result only where it has the size that was stated", async () => {
  const bytes = new Uint8Array(5000).map((_, n) => n % 251);
  const packed = deflateSync(bytes);
  expect(await unzlib(packed, 5000)).toEqual(bytes);
  for (const [data, size] of [
    [packed, 4999],
    [packed, 5001],
    [packed.subarray(0, 100), 5000],
    [bytes, 5000],
  ])
    expect(await unzlib(data, size)).toBeUndefined();
});
