import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';

const WHOLE_READ_BYTES = 2 ** 20;

/** Null where there is no file. A Zarr store is known by its metadata and the sizes of its files. */
export async function hashFile(path: string): Promise<string | null> {
  const stats = fs.existsSync(path) ? fs.statSync(path) : undefined;
  const hash = createHash('sha256');
  if (stats?.isDirectory() && /\.zarr$/i.test(path)) {
    const files = fs
      .readdirSync(path, { recursive: true, encoding: 'utf8' })
      .map((name) => fs.statSync(join(path, name)));
    const sizes = files.filter((file) => file.isFile()).map(({ size }) => size);
    return hash
      .update(`${await hashFile(join(path, 'zarr.json'))} ${sizes.toSorted((a, b) => a - b).join()}`)
      .digest('hex');
  }
  if (!stats?.isFile()) return null;
  if (stats.size <= WHOLE_READ_BYTES) hash.update(fs.readFileSync(path));
  else
    for await (const chunk of fs.createReadStream(path, { highWaterMark: WHOLE_READ_BYTES }))
      hash.update(chunk as Buffer);
  return hash.digest('hex');
}
