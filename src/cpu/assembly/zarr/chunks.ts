// Cuts a window into the chunks of one level, which have x fastest, and compresses them. Each also leaves its half, with
// the mean of every 2³ voxels, for the next level.
//
// A chunk's record has 16 bytes: its state, its one value if it is uniform, and the address and length of its frame.
import { encodeValues } from '../packing/encode';
import { add, mul, splat } from '../shared/lanes';
import { BLOCK_BYTES, compress, FRAME_ROOM, ZSTD_SCRATCH } from './zstd';

/** As in cpu/zarr/window.ts. An absent chunk lies beyond the grid. */
const ABSENT = 0;
const UNIFORM = 1;
const PACKED = 2;

const OUTSIDE_TILE = -1;
const CHUNK = 32;

/** A thread's scratch begins with the chunk as floats. */
const SAMPLES = BLOCK_BYTES + 64;
const FRAME = SAMPLES + BLOCK_BYTES + 64;
const ZSTD = FRAME + FRAME_ROOM;

export function chunkScratchBytes(): i32 {
  return (ZSTD + ZSTD_SCRATCH + 63) & ~63;
}

/** The place of the chunk in hand, and how many of its voxels lie within the grid. */
let place = i32x4(0, 0, 0, 0);
let extent = i32x4(0, 0, 0, 0);
/** Whether the parts that `meet` has heard of are all one value. */
let state = ABSENT;
let uniform: f32 = 0;

// @inline
function meet(partState: i32, value: f32): void {
  if (partState === ABSENT) return;
  state = partState === PACKED || state === PACKED || (state === UNIFORM && value !== uniform) ? PACKED : UNIFORM;
  uniform = value;
}

/** Fills a cube `side` wide, which is a multiple of 4, within one `width` wide. */
function fillCube(corner: usize, side: i32, width: i32, value: f32): void {
  for (let z = 0; z < side; z++) {
    for (let y = 0; y < side; y++) {
      const row = corner + 4 * width * (y + width * z);
      for (let x = 0; x < side; x += 4) v128.store(row + 4 * x, splat(value));
    }
  }
}

/** A brick has z fastest, so each 4 by 4 of x and z is transposed. */
function copyBrick(brick: usize, corner: usize): void {
  const plane = 4 * CHUNK * CHUNK;
  for (let n = 0; n < 32; n++) {
    const x = 4 * (n & 1);
    const z = 2 * (n & 2);
    const from = brick + 256 * x + 32 * (n >> 2) + 4 * z;
    const to = corner + 4 * x + 4 * CHUNK * (n >> 2) + plane * z;
    const lowAB = v128.shuffle<f32>(v128.load(from), v128.load(from, 256), 0, 4, 1, 5);
    const highAB = v128.shuffle<f32>(v128.load(from), v128.load(from, 256), 2, 6, 3, 7);
    const lowCD = v128.shuffle<f32>(v128.load(from, 512), v128.load(from, 768), 0, 4, 1, 5);
    const highCD = v128.shuffle<f32>(v128.load(from, 512), v128.load(from, 768), 2, 6, 3, 7);
    v128.store(to, v128.shuffle<f32>(lowAB, lowCD, 0, 1, 4, 5));
    v128.store(to + plane, v128.shuffle<f32>(lowAB, lowCD, 2, 3, 6, 7));
    v128.store(to + 2 * plane, v128.shuffle<f32>(highAB, highCD, 0, 1, 4, 5));
    v128.store(to + 3 * plane, v128.shuffle<f32>(highAB, highCD, 2, 3, 6, 7));
  }
}

/** Meets each of the finest chunk's cells; or, given `values`, copies them there. */
function readCells(slots: usize, bricks: usize, size: v128, outside: f32, inside: f32, values: usize): void {
  const cells = i32x4.shr_s(i32x4.add(size, i32x4.splat(7)), 3);
  for (let n = 0; n < 64; n++) {
    const within = i32x4(n >> 4, (n >> 2) & 3, n & 3, 0);
    const cell = i32x4.add(i32x4.shl(place, 2), within);
    const isInGrid = (i32x4.bitmask(i32x4.lt_s(cell, cells)) & 7) === 7;
    const column = i32x4.extract_lane(cell, 0) * i32x4.extract_lane(cells, 1) + i32x4.extract_lane(cell, 1);
    const index = column * i32x4.extract_lane(cells, 2) + i32x4.extract_lane(cell, 2);
    const slot = isInGrid ? load<i32>(slots + 4 * index) : OUTSIDE_TILE;
    const tile = slot === OUTSIDE_TILE ? outside : inside;
    const corner = values + 32 * ((n >> 4) + CHUNK * (((n >> 2) & 3) + CHUNK * (n & 3)));
    if (!values) meet(!isInGrid ? ABSENT : slot < 0 ? UNIFORM : PACKED, tile);
    else if (slot < 0) fillCube(corner, 8, CHUNK, tile);
    else copyBrick(bricks + ((<usize>slot) << 11), corner);
  }
}

/** The same for the chunks of the level before, which has `across` of them along a side. Their halves are `side` wide. */
function readHalves(
  records: usize,
  halves: usize,
  across: i32,
  side: i32,
  width: i32,
  outside: f32,
  values: usize,
): void {
  for (let octant = 0; octant < (across > 1 ? 8 : 1); octant++) {
    const x = octant & 1;
    const y = (octant >> 1) & 1;
    const z = octant >> 2;
    const column = 2 * i32x4.extract_lane(place, 1) + y + across * (2 * i32x4.extract_lane(place, 2) + z);
    const index = 2 * i32x4.extract_lane(place, 0) + x + across * column;
    const own = load<i32>(records + 16 * index);
    const value = own === UNIFORM ? load<f32>(records + 16 * index, 4) : outside;
    const corner = values + 4 * side * (x + width * (y + width * z));
    if (!values) meet(own, value);
    else if (own !== PACKED) fillCube(corner, side, width, value);
    else {
      let from = halves + 4 * side * side * side * index;
      for (let k = 0; k < side; k++) {
        for (let j = 0; j < side; j++) {
          for (let i = 0; i < side; i += 4, from += 16)
            v128.store(corner + 4 * (i + width * (j + width * k)), v128.load(from));
        }
      }
    }
  }
}

/** Where the grid ends on an odd voxel, that is repeated, so that only voxels within the grid count in a mean. */
function evenOut(values: usize, width: i32, length: i32, along: i32, first: i32, second: i32): void {
  if (!(length & 1)) return;
  for (let u = 0; u < width; u++) {
    for (let v = 0; v < width; v++) {
      const at = values + 4 * (length * along + u * first + v * second);
      store<f32>(at, load<f32>(at - 4 * along));
    }
  }
}

// @inline
function sumOfRows(at: usize, row: i32, plane: i32): v128 {
  return add(add(v128.load(at), v128.load(at + row)), add(v128.load(at + plane), v128.load(at + plane + row)));
}

/** `width` is 8 at least. */
function halve(values: usize, width: i32, half: usize): void {
  evenOut(values, width, i32x4.extract_lane(extent, 0), 1, width, width * width);
  evenOut(values, width, i32x4.extract_lane(extent, 1), width, width * width, 1);
  evenOut(values, width, i32x4.extract_lane(extent, 2), width * width, width, 1);
  const row = 4 * width;
  for (let z = 0; z < width; z += 2) {
    for (let y = 0; y < width; y += 2) {
      for (let at = values + row * (y + width * z), end = at + row; at < end; at += 32, half += 16) {
        const low = sumOfRows(at, row, row * width);
        const high = sumOfRows(at + 16, row, row * width);
        const pairs = add(v128.shuffle<f32>(low, high, 0, 2, 4, 6), v128.shuffle<f32>(low, high, 1, 3, 5, 7));
        v128.store(half, mul(pairs, splat(0.125)));
      }
    }
  }
}

/** Makes the frame of the floats in `scratch`, as samples of 4 or 2 bytes or as whole bytes, and returns its length. */
function makeFrame(scratch: usize, width: i32, sampleBytes: i32): i32 {
  const count = width * width * width;
  if (sampleBytes === 2) encodeValues(scratch, count, 1, 0, scratch + SAMPLES, 0);
  // A coarse voxel is occupied if half of its fine ones are.
  for (let n = 0; n < count && sampleBytes === 1; n += 4) {
    const rounded = i32x4.trunc_sat_f32x4_s(add(v128.load(scratch + 4 * n), splat(0.5)));
    const halves = i16x8.narrow_i32x4_s(rounded, rounded);
    v128.store32_lane(scratch + SAMPLES + n, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
  return compress(sampleBytes === 4 ? scratch : scratch + SAMPLES, width, sampleBytes, scratch + FRAME, scratch + ZSTD);
}

/** Writes the frame of a chunk of one value, and returns its length. */
export function packUniform(value: f32, width: i32, sampleBytes: i32, scratches: usize, output: usize): i32 {
  fillCube(scratches, width, width, value);
  const length = makeFrame(scratches, width, sampleBytes);
  memory.copy(output, scratches + FRAME, length);
  return length;
}

/**
 * Packs chunk number `first` + `chunk` of a level that is `side` voxels wide, of which the sizes lie within the grid. The
 * finest level is cut from the bricks, and has no `finerRecords`; the coarsest has no `halves`. Frames go to the address
 * that `cursor` holds, which moves on.
 */
export function packChunk(
  chunk: i32,
  thread: i32,
  first: i32,
  side: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  slots: usize,
  bricks: usize,
  outside: f32,
  inside: f32,
  finerRecords: usize,
  finerHalves: usize,
  records: usize,
  halves: usize,
  sampleBytes: i32,
  scratches: usize,
  cursor: usize,
): void {
  const index = first + chunk;
  const width = min(side, CHUNK);
  const across = side / width;
  const size = i32x4(sizeX, sizeY, sizeZ, 0);
  const scratch = scratches + thread * chunkScratchBytes();
  place = i32x4(index % across, (index / across) % across, index / across / across, 0);
  extent = i32x4.min_s(i32x4.sub(size, i32x4.mul(place, i32x4.splat(width))), i32x4.splat(width));
  state = ABSENT;
  const finerWidth = min(2 * side, CHUNK);
  for (let pass = 0; pass === 0 || (pass === 1 && state === PACKED); pass++) {
    const values = pass ? scratch : 0;
    if (!finerRecords) readCells(slots, bricks, size, outside, inside, values);
    else readHalves(finerRecords, finerHalves, (2 * side) / finerWidth, finerWidth / 2, width, outside, values);
  }
  const record = records + 16 * index;
  store<i32>(record, state);
  store<f32>(record, uniform, 4);
  if (state !== PACKED) return;

  if (halves) halve(scratch, width, halves + index * ((width * width * width) >> 1));
  const length = makeFrame(scratch, width, sampleBytes);
  const frame = atomic.add<u32>(cursor, length);
  memory.copy(frame, scratch + FRAME, length);
  store<u32>(record, frame, 8);
  store<i32>(record, length, 12);
}
