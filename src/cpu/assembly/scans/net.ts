// Surface nets over bricks: a vertex in each cube whose corners differ in sign, and a quad across each edge whose ends
// do. A cube belongs to the brick of its lowest corner. `table` gives the brick at each place, or −1.
import { add, mul, splat } from '../shared/lanes';
import { storeVector, vectorAt } from './tree';

/** 9 × 9 × 9 values, and then a row of signs for each x and y. */
const BLOCK_BYTES = 4096;
const SIGNS = 2944;

// @inline
function brickAt(table: usize, bricksY: i32, bricksZ: i32, x: i32, y: i32, z: i32): i32 {
  return load<i32>(table + ((((x >> 3) * bricksY + (y >> 3)) * bricksZ + (z >> 3)) << 2));
}

/** The bricks hold every node of every cube that the surface crosses, so any other node has the sign of the nearest one. */
function loadBlock(
  brick: i32,
  corners: usize,
  table: usize,
  bricksY: i32,
  bricksZ: i32,
  values: usize,
  block: usize,
): void {
  const lowX = load<i32>(corners + brick * 12);
  const lowY = load<i32>(corners + brick * 12, 4);
  const lowZ = load<i32>(corners + brick * 12, 8);
  for (let x = 0; x < 9; x++) {
    for (let y = 0; y < 9; y++) {
      const own = brickAt(table, bricksY, bricksZ, lowX + x, lowY + y, lowZ);
      const next = brickAt(table, bricksY, bricksZ, lowX + x, lowY + y, lowZ + 8);
      const row = ((x & 7) << 8) | ((y & 7) << 5);
      const from = own < 0 ? values + (brick << 11) + (min(x, 7) << 8) + (min(y, 7) << 5) : values + (own << 11) + row;
      const last = next < 0 ? load<f32>(from, 28) : load<f32>(values + (next << 11) + row);
      const to = block + (x * 9 + y) * 36;
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      store<f32>(to, last, 32);
      const signs = i32x4.bitmask(v128.load(from)) | (i32x4.bitmask(v128.load(from, 16)) << 4);
      store<i32>(block + SIGNS + ((x * 9 + y) << 2), signs | ((reinterpret<u32>(last) >> 31) << 8));
    }
  }
}

/**
 * For each row along z, `marks` gets four bytes of bits (the crossed cubes, and the crossed edges along x, y and z),
 * then the signs, and in the last two bytes the crossed cubes of the rows before. `counts` gets vertices and quads.
 */
export function countNet(
  chunk: i32,
  thread: i32,
  corners: usize,
  table: usize,
  bricksY: i32,
  bricksZ: i32,
  values: usize,
  scratches: usize,
  marks: usize,
  counts: usize,
): void {
  const block = scratches + thread * BLOCK_BYTES;
  loadBlock(chunk, corners, table, bricksY, bricksZ, values, block);
  let vertices = 0;
  let quads = 0;
  for (let row = 0; row < 64; row++) {
    const at = block + SIGNS + (((row >> 3) * 9 + (row & 7)) << 2);
    const own = load<i32>(at);
    const any = own | load<i32>(at, 4) | load<i32>(at, 36) | load<i32>(at, 40);
    const all = own & load<i32>(at, 4) & load<i32>(at, 36) & load<i32>(at, 40);
    const cubes = (any | (any >> 1)) & ~(all & (all >> 1)) & 255;
    const edges =
      ((own ^ load<i32>(at, 36)) & 255) | (((own ^ load<i32>(at, 4)) & 255) << 8) | (((own ^ (own >> 1)) & 255) << 16);
    const mark = marks + (chunk << 9) + (row << 3);
    store<i32>(mark, cubes | (edges << 8));
    store<i32>(mark, (own & 255) | (vertices << 16), 4);
    vertices += popcnt(cubes);
    quads += popcnt(edges);
  }
  store<i32>(counts + (chunk << 3), vertices);
  store<i32>(counts + (chunk << 3), quads, 4);
}

/** Puts each vertex at the mean of its cube's crossings. `firsts` is `counts`, summed over the bricks before. */
export function placeNet(
  chunk: i32,
  thread: i32,
  corners: usize,
  table: usize,
  bricksY: i32,
  bricksZ: i32,
  values: usize,
  scratches: usize,
  marks: usize,
  firsts: usize,
  vertices: usize,
): void {
  let vertex = load<u32>(firsts + (chunk << 3));
  if (vertex == load<u32>(firsts + (chunk << 3), 8)) return;
  const block = scratches + thread * BLOCK_BYTES;
  loadBlock(chunk, corners, table, bricksY, bricksZ, values, block);
  const low = f32x4.convert_i32x4_s(vectorAt(corners, chunk));
  for (let row = 0; row < 64; row++) {
    for (let cubes = <i32>load<u8>(marks + (chunk << 9) + (row << 3)); cubes; cubes &= cubes - 1) {
      const at = block + ((row >> 3) * 9 + (row & 7)) * 36 + (ctz(cubes) << 2);
      // The four corners of the face at low z, and of that at high z, in the order (x, y) = 00, 01, 10, 11.
      const lower = f32x4(load<f32>(at), load<f32>(at, 36), load<f32>(at, 324), load<f32>(at, 360));
      const upper = f32x4(load<f32>(at, 4), load<f32>(at, 40), load<f32>(at, 328), load<f32>(at, 364));
      const lowX = v128.shuffle<f32>(lower, upper, 0, 1, 4, 5);
      const highX = v128.shuffle<f32>(lower, upper, 2, 3, 6, 7);
      const lowY = v128.shuffle<f32>(lower, upper, 0, 2, 4, 6);
      const highY = v128.shuffle<f32>(lower, upper, 1, 3, 5, 7);
      const onX = crossed(lowX, highX);
      const onY = crossed(lowY, highY);
      const onZ = crossed(lower, upper);
      const odd = f32x4(0, 1, 0, 1);
      const late = f32x4(0, 0, 1, 1);
      const x = total(add(add(crossing(lowX, highX), mul(onY, odd)), mul(onZ, late)));
      const y = total(add(add(crossing(lowY, highY), mul(onX, odd)), mul(onZ, odd)));
      const z = total(add(crossing(lower, upper), mul(add(onX, onY), late)));
      const mean = mul(f32x4(x, y, z, 0), splat(1 / total(add(add(onX, onY), onZ))));
      const cube = f32x4(<f32>(row >> 3), <f32>(row & 7), <f32>ctz(cubes), 0);
      storeVector(vertices, vertex++, add(add(low, cube), mean));
    }
  }
}

/** 1 in each lane whose edge is crossed. */
// @inline
function crossed(from: v128, to: v128): v128 {
  return v128.and(i32x4.shr_s(v128.xor(from, to), 31), splat(1));
}

/** How far along each edge it is crossed, or 0. */
// @inline
function crossing(from: v128, to: v128): v128 {
  const span = add(add(f32x4.abs(from), f32x4.abs(to)), splat(1e-20));
  return mul(crossed(from, to), f32x4.div(f32x4.abs(from), span));
}

// @inline
function total(lanes: v128): f32 {
  const pairs = add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

// @inline
function vertexAt(table: usize, bricksY: i32, bricksZ: i32, marks: usize, firsts: usize, node: v128): u32 {
  const x = i32x4.extract_lane(node, 0);
  const y = i32x4.extract_lane(node, 1);
  const z = i32x4.extract_lane(node, 2);
  const brick = brickAt(table, bricksY, bricksZ, x, y, z);
  const mark = marks + (brick << 9) + ((x & 7) << 6) + ((y & 7) << 3);
  return load<u32>(firsts + (brick << 3)) + load<u16>(mark, 6) + popcnt(<u32>load<u8>(mark) & ((1 << (z & 7)) - 1));
}

// @inline
function stepAlong(axis: i32): v128 {
  return i32x4(<i32>(axis == 0), <i32>(axis == 1), <i32>(axis == 2), 0);
}

/** Two triangles for each quad, facing outward. */
export function joinNet(
  chunk: i32,
  _thread: i32,
  corners: usize,
  table: usize,
  bricksY: i32,
  bricksZ: i32,
  marks: usize,
  firsts: usize,
  triangles: usize,
): void {
  let to = triangles + load<u32>(firsts + (chunk << 3), 4) * 24;
  for (let row = 0; row < 64; row++) {
    const mark = marks + (chunk << 9) + (row << 3);
    for (let edges = load<u32>(mark) >> 8; edges; edges &= edges - 1, to += 24) {
      const axis = <i32>ctz(edges) >> 3;
      const z = <i32>ctz(edges) & 7;
      const node = i32x4.add(vectorAt(corners, chunk), i32x4(row >> 3, row & 7, z, 0));
      const leavesInside = (load<u8>(mark, 4) >> <u8>z) & 1;
      const u = stepAlong((axis + (leavesInside ? 1 : 2)) % 3);
      const v = stepAlong((axis + (leavesInside ? 2 : 1)) % 3);
      const a = vertexAt(table, bricksY, bricksZ, marks, firsts, node);
      const b = vertexAt(table, bricksY, bricksZ, marks, firsts, i32x4.sub(node, u));
      const c = vertexAt(table, bricksY, bricksZ, marks, firsts, i32x4.sub(i32x4.sub(node, u), v));
      const d = vertexAt(table, bricksY, bricksZ, marks, firsts, i32x4.sub(node, v));
      v128.store(to, i32x4(a, b, c, a));
      store<u32>(to, c, 16);
      store<u32>(to, d, 20);
    }
  }
}
