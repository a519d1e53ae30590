// Reads a store with zarrita, which shares no code with the writer.
import fs from 'node:fs';
import { join } from 'node:path';
import * as zarr from 'zarrita';

export async function readLevel(path, level = 0) {
  const bytesOf = (key) =>
    fs.existsSync(join(path, key)) ? new Uint8Array(fs.readFileSync(join(path, key))) : undefined;
  const store = {
    get: async (key) => bytesOf(key),
    getRange: async (key, { offset, length, suffixLength }) =>
      suffixLength ? bytesOf(key)?.slice(-suffixLength) : bytesOf(key)?.slice(offset, offset + length),
  };
  const array = await zarr.open.v3(zarr.root(store).resolve(String(level)), { kind: 'array' });
  const { data, shape, stride } = await zarr.get(array);
  return { size: shape.toReversed(), at: (x, y, z) => data[x * stride[2] + y * stride[1] + z * stride[0]] };
}

export function worstOver([sizeX, sizeY, sizeZ], difference) {
  let worst = 0;
  for (let x = 0; x < sizeX; x++)
    for (let y = 0; y < sizeY; y++)
      for (let z = 0; z < sizeZ; z++) worst = Math.max(worst, Math.abs(difference(x, y, z)));
  return worst;
}
