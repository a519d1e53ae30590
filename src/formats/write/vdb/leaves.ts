import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, voxelIndex } from '../../../compute/cells.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { HEAVY, inChunks } from '../../../geometry/in-chunks.ts';
import type { Volume } from '../../../volume/volume.ts';
import { bitsOf, brickMasks, countBits, createMasks, MASK_WORDS, maskOf, type Masks } from './masks.ts';

/** A volume cut along VDB's leaves, which need not line up with its bricks. */
export interface Leaves extends Masks {
  /** The first cell, counted in leaves from VDB's index 0, and the number of cells along each axis. */
  readonly first: Vec3;
  readonly cells: Vec3;
  /** For each cell, z fastest: its leaf's number, `OUTSIDE_TILE` or `INSIDE_TILE`. */
  readonly slots: Int32Array;
  /** Active voxels of each leaf. */
  readonly counts: Uint16Array;
  /** Copies the bits of a leaf's active values into `target` from `at` on. */
  pack(leaf: number, target: Int32Array, at: number): void;
}

/** A leaf draws on up to 2 × 2 × 2 of the volume's cells. The last has its own coordinates, and is the only one if they line up. */
const PIECES = 8;
/** What is kept of each leaf: the slots of its pieces, its cell's number, and how many voxels remain to the grid's end on each axis. */
const CELL = PIECES;
const ROOM = CELL + 1;
const RECORD = ROOM + 3;

/** `offset` is VDB's index of voxel (0, 0, 0). */
export async function findLeaves(volume: Volume, offset: Vec3, signed: boolean, task: Task): Promise<Leaves> {
  const shift = perAxis((axis) => offset[axis] & 7);
  const cells = perAxis((axis) => Math.ceil((volume.grid.size[axis] + shift[axis]) / BRICK));
  const slots = new Int32Array(cells[0] * cells[1] * cells[2]);
  const records = findRecords(volume, shift, cells, slots);
  const counts = new Uint16Array(records.length / RECORD);
  const masks = createMasks(counts.length);
  const bricks = await brickMasks(volume, signed, task);
  const draw = shift.some(Boolean) ? shiftMask : copyMask;
  await inChunks(counts.length, HEAVY, task, (from, to) => {
    draw(records, from, to, bricks.active, masks.active, shift);
    draw(records, from, to, bricks.positive, masks.positive, shift);
    settle(records, from, to, masks, counts, slots);
  });
  const first = perAxis((axis) => offset[axis] >> 3);
  return { first, cells, slots, ...masks, counts, pack: packer(volume, shift, records, masks.active) };
}

/** Fills in the slots of cells that are one tile throughout, and gives a record for each of the others. */
function findRecords(volume: Volume, shift: Vec3, cells: Vec3, slots: Int32Array): Int32Array {
  const [bricksX, bricksY, bricksZ] = cellCounts(volume.grid);
  const [endX, endY, endZ] = perAxis((axis) => volume.grid.size[axis] + shift[axis]);
  const unshifted = (shift[0] ? 0 : 4) | (shift[1] ? 0 : 2) | (shift[2] ? 0 : 1);
  let records = new Int32Array(RECORD * cells[2]);
  let length = 0;

  function scanRow(x: number, y: number, cell: number): void {
    for (let z = 0; z < cells[2]; z++, cell++) {
      let all = -1;
      let any = 0;
      for (let piece = unshifted; piece < PIECES; piece = (piece + 1) | unshifted) {
        const i = x - 1 + (piece >> 2);
        const j = y - 1 + ((piece >> 1) & 1);
        const k = z - 1 + (piece & 1);
        const beyond = (i | j | k | (bricksX - 1 - i) | (bricksY - 1 - j) | (bricksZ - 1 - k)) < 0;
        const slot = beyond ? OUTSIDE_TILE : volume.slots[(i * bricksY + j) * bricksZ + k];
        records[length + piece] = slot;
        all &= slot;
        any |= slot;
      }
      const roomX = (records[length + ROOM] = endX - x * BRICK);
      const roomY = (records[length + ROOM + 1] = endY - y * BRICK);
      const roomZ = (records[length + ROOM + 2] = endZ - z * BRICK);
      const whole = Math.min(roomX, roomY, roomZ) >= BRICK;
      records[length + CELL] = cell;
      if (all === any && (all === OUTSIDE_TILE || (all === INSIDE_TILE && whole))) slots[cell] = all;
      else length += RECORD;
    }
  }

  for (let row = 0; row < cells[0] * cells[1]; row++) {
    if (length + RECORD * cells[2] > records.length) {
      const earlier = records;
      records = new Int32Array(2 * earlier.length);
      records.set(earlier);
    }
    scanRow(Math.floor(row / cells[1]), row % cells[1], row * cells[2]);
  }
  return records.subarray(0, length);
}

function copyMask(records: Int32Array, from: number, to: number, source: Int32Array, target: Int32Array): void {
  for (let leaf = from; leaf < to; leaf++) {
    const start = maskOf(records[leaf * RECORD + PIECES - 1]);
    for (let word = 0; word < MASK_WORDS; word++) target[leaf * MASK_WORDS + word] = source[start + word];
  }
}

/** Puts each row of a leaf's mask together from two rows of its pieces. */
function shiftMask(
  records: Int32Array,
  from: number,
  to: number,
  source: Int32Array,
  target: Int32Array,
  shift: Vec3,
): void {
  const [sourceRows, targetRows] = [new Uint8Array(source.buffer), new Uint8Array(target.buffer)];
  const [skipX, skipY, skipZ] = [BRICK - shift[0], BRICK - shift[1], BRICK - shift[2]];
  for (let at = 64 * from; at < 64 * to; at++) {
    const x = ((at >> 3) & 7) + skipX;
    const y = (at & 7) + skipY;
    const piece = (at >> 6) * RECORD + 4 * (x >> 3) + 2 * (y >> 3);
    const row = 8 * (x & 7) + (y & 7);
    const low = sourceRows[4 * maskOf(records[piece]) + row];
    const high = sourceRows[4 * maskOf(records[piece + 1]) + row];
    targetRows[at] = (low | (high << 8)) >> skipZ;
  }
}

/** Counts each leaf's active voxels, and makes a tile of one that has none and lies on one side. */
function settle(
  records: Int32Array,
  from: number,
  to: number,
  masks: Masks,
  counts: Uint16Array,
  slots: Int32Array,
): void {
  for (let leaf = from; leaf < to; leaf++) {
    const at = leaf * RECORD;
    const room = Math.min(records[at + ROOM], records[at + ROOM + 1], records[at + ROOM + 2]);
    if (room < BRICK) clip(masks, leaf, records.subarray(at + ROOM, at + RECORD));
    counts[leaf] = countBits(masks.active, leaf * MASK_WORDS);
    const positives = counts[leaf] > 0 ? 1 : countBits(masks.positive, leaf * MASK_WORDS);
    slots[records[at + CELL]] = positives === 0 ? INSIDE_TILE : positives === BRICK_VOXELS ? OUTSIDE_TILE : leaf;
  }
}

/** Makes background of the voxels past the grid's end. */
function clip({ active, positive }: Masks, leaf: number, room: Int32Array): void {
  const row = (1 << Math.min(room[2], BRICK)) - 1;
  for (let word = 0; word < MASK_WORDS; word++) {
    const rows = word >> 1 < room[0] ? Math.min(room[1] - 4 * (word & 1), 4) : 0;
    const within = rows > 0 ? Math.imul(row, 0x01010101) >>> (32 - 8 * rows) : 0;
    active[leaf * MASK_WORDS + word] &= within;
    positive[leaf * MASK_WORDS + word] |= ~within;
  }
}

function packer({ values, inside }: Volume, shift: Vec3, records: Int32Array, active: Int32Array): Leaves['pack'] {
  const bits = bitsOf(values);
  const [insideBits] = bitsOf(Float32Array.of(inside));
  /** For each voxel of a leaf, its piece times 512 plus its place in that. */
  const sources = new Int32Array(BRICK_VOXELS).map((_, voxel) => {
    const x = (voxel >> 6) + BRICK - shift[0];
    const y = ((voxel >> 3) & 7) + BRICK - shift[1];
    const z = (voxel & 7) + BRICK - shift[2];
    return (4 * (x >> 3) + 2 * (y >> 3) + (z >> 3)) * BRICK_VOXELS + voxelIndex(x, y, z);
  });
  return (leaf, target, at) => pack(bits, insideBits, sources, records, active, leaf, target, at);
}

function pack(
  bits: Int32Array,
  inside: number,
  sources: Int32Array,
  records: Int32Array,
  active: Int32Array,
  leaf: number,
  target: Int32Array,
  at: number,
): void {
  const record = leaf * RECORD;
  for (let word = 0; word < MASK_WORDS; word++) {
    for (let on = active[leaf * MASK_WORDS + word]; on !== 0;) {
      const lowest = on & (0 - on);
      const source = sources[32 * word + 31 - Math.clz32(lowest)];
      const slot = records[record + (source >> 9)];
      target[at++] = slot < 0 ? inside : bits[slot * BRICK_VOXELS + (source & 511)];
      on ^= lowest;
    }
  }
}
