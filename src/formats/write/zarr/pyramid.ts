import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, INSIDE_TILE } from '../../../compute/cells.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { Volume } from '../../../volume/volume.ts';
import { CHUNK } from './layout.ts';

/** A cube of voxels with x fastest, or the one value of them all. */
export type Chunk = Float32Array | number;

/** Hears of a chunk by its level and its place among that level's chunks. */
export type TakeChunk = (level: number, place: Vec3, chunk: Chunk) => Promise<void>;

/** Cuts a window of `side` voxels into the chunks of every level, depth first, so that few are in memory at once. */
export async function cutPyramid(volume: Volume, side: number, levels: number, take: TakeChunk): Promise<void> {
  const { size } = volume.grid;
  /** The voxels of a chunk that lie within the window, along each axis. */
  const extentOf = (level: number, place: Vec3): Vec3 =>
    perAxis((axis) => Math.min(Math.ceil(size[axis] / 2 ** level) - place[axis] * CHUNK, CHUNK));

  async function chunkAt(level: number, place: Vec3): Promise<Chunk> {
    const chunk = level === 0 ? finest(volume, place) : await merged(level, place);
    if (level < levels) await take(level, place, chunk);
    return chunk;
  }

  async function merged(level: number, place: Vec3): Promise<Chunk> {
    const parts = [];
    for (let octant = 0; octant < 8; octant++) {
      const half = perAxis((axis) => (octant >> axis) & 1);
      const child = perAxis((axis) => 2 * place[axis] + half[axis]);
      const extent = extentOf(level - 1, child);
      if (Math.min(...extent) > 0) parts.push({ half, extent, chunk: await chunkAt(level - 1, child) });
    }
    const [{ chunk: first }] = parts;
    if (typeof first === 'number' && parts.every(({ chunk }) => chunk === first)) return first;
    const values = new Float32Array(CHUNK ** 3);
    for (const { half, extent, chunk } of parts) {
      const start = (CHUNK / 2) * (half[0] + CHUNK * (half[1] + CHUNK * half[2]));
      halve(chunk, CHUNK, extent, values.subarray(start), CHUNK);
    }
    return values;
  }

  const top = Math.log2(side / CHUNK);
  let chunk = await chunkAt(top, [0, 0, 0]);
  // From here on, the window's whole part of a level is smaller than a chunk.
  for (let level = top + 1, width = CHUNK / 2; level < levels; level++, width /= 2) {
    const values = new Float32Array(width ** 3);
    halve(chunk, 2 * width, extentOf(level - 1, [0, 0, 0]), values, width);
    if (typeof chunk !== 'number') chunk = values;
    await take(level, [0, 0, 0], chunk);
  }
}

function finest({ grid, slots, values, inside, outside }: Volume, place: Vec3): Chunk {
  const cells = cellCounts(grid);
  const low = perAxis((axis) => (place[axis] * CHUNK) / BRICK);
  const high = perAxis((axis) => Math.min(low[axis] + CHUNK / BRICK, cells[axis]));
  const first = slots[cellIndex(cells, ...low)];
  const tileOf = (slot: number): number => (slot === INSIDE_TILE ? inside : outside);
  let chunk = first < 0 ? undefined : new Float32Array(CHUNK ** 3);
  for (let x = low[0]; x < high[0]; x++) {
    for (let y = low[1]; y < high[1]; y++) {
      for (let z = low[2]; z < high[2]; z++) {
        const slot = slots[cellIndex(cells, x, y, z)];
        if (slot === first && slot < 0) continue;
        chunk ??= new Float32Array(CHUNK ** 3).fill(tileOf(first));
        const corner = BRICK * (x - low[0] + CHUNK * (y - low[1] + CHUNK * (z - low[2])));
        const tile = tileOf(slot);
        for (let row = 0; row < BRICK * BRICK; row++) {
          const to = corner + CHUNK * ((row >> 3) + CHUNK * (row & 7));
          const from = slot * BRICK_VOXELS + row;
          if (slot < 0) for (let n = 0; n < BRICK; n++) chunk[to + n] = tile;
          else for (let n = 0; n < BRICK; n++) chunk[to + n] = values[from + n * BRICK * BRICK];
        }
      }
    }
  }
  return chunk ?? tileOf(first);
}

/** The mean of each 2³ voxels of a cube `width` wide, into one `stride` wide. Only those within `extent` count. */
function halve(chunk: Chunk, width: number, extent: Vec3, to: Float32Array, stride: number): void {
  const [sizeX, sizeY, sizeZ] = extent;
  for (let z = 0; z < sizeZ; z += 2) {
    for (let y = 0; y < sizeY; y += 2) {
      let at = (stride * (y + stride * z)) / 2;
      if (typeof chunk === 'number') {
        to.fill(chunk, at, at + Math.ceil(sizeX / 2));
        continue;
      }
      const [up, back] = [y + 1 < sizeY ? width : 0, z + 1 < sizeZ ? width * width : 0];
      for (let x = 0, a = width * (y + width * z); x < sizeX; x += 2, a += 2) {
        const b = x + 1 < sizeX ? a + 1 : a;
        const near = chunk[a] + chunk[b] + chunk[a + up] + chunk[b + up];
        to[at++] = (near + chunk[a + back] + chunk[b + back] + chunk[a + up + back] + chunk[b + up + back]) / 8;
      }
    }
  }
}
