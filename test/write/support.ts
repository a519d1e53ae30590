import { gridAt } from '../../src/compute/grid.ts';
import { writeVolume } from '../../src/formats/write/index.ts';
import { debianPython } from '../support/tools.ts';
import { ballDistance, boxDistance, eachVoxel, volumeOf } from '../support/volumes.ts';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'windvox-write-'));
afterAll(() => rmSync(folder, { recursive: true }));

export const scratch = (name) => join(folder, name);

export const writerOn = (compute) => (path, volume, options, task) =>
  writeVolume(path, volume, { ...options, compute }, task);

/** Saves the files, taking each chunk's buffer away as a consumer may, and returns their bytes. */
export async function save(files) {
  const saved = [];
  for (const { path, chunks } of await files) {
    const parts = [];
    for await (const chunk of chunks) parts.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
    saved.push(new Uint8Array(Buffer.concat(parts)));
    writeFileSync(path, saved.at(-1));
  }
  return saved;
}

/** Runs a script in Debian's Python, and returns the JSON that it prints. */
export function python(script, ...words) {
  return JSON.parse(
    execFileSync(debianPython, ['-c', script, ...words.map(String)], { encoding: 'utf8', maxBuffer: 1 << 28 }),
  );
}

export const grid = gridAt([-1.03, 2.51, 0.27], 0.0625, [45, 38, 35]);

/** What a sidecar says of it. */
export const placement = { size: grid.size, origin: grid.origin, voxelSize: grid.voxelSize };

const parts = [
  boxDistance([0.95, 0.8, 0.75], [0.1, 3.55, 1.3]),
  ballDistance(0.35, [1.2, 4.3, 1.9]),
  ballDistance(0.2, [1.1, 2.9, 1.4]),
];

/** A box with two unequal balls on it: no turn or mirror maps it onto itself. */
export const lopsided = (...point) => Math.min(...parts.map((part) => part(...point)));

export const levelSet = volumeOf(grid, lopsided);
export const occupancy = volumeOf(grid, (...point) => +(lopsided(...point) < 0), { kind: 'occupancy' });

/** The largest difference between a volume and `valueAt(x, y, z)` over its indices. */
export function worstDifference(volume, valueAt) {
  let worst = 0;
  eachVoxel(volume, (value, _, index) => (worst = Math.max(worst, Math.abs(valueAt(...index) - value))));
  return worst;
}

export const floatsOf = (path) => new Float32Array(new Uint8Array(readFileSync(path)).buffer);

export const xFastest =
  (values, [sizeX, sizeY] = grid.size) =>
  (x, y, z) =>
    values[(z * sizeY + y) * sizeX + x];

export const zFastest =
  (values, [, sizeY, sizeZ] = grid.size) =>
  (x, y, z) =>
    values[(x * sizeY + y) * sizeZ + z];
