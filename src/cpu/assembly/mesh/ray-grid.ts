// Inside and outside for a whole grid: one ray serves a row of voxels, and a column is 8 × 8 rows.
//
// A voxel's winding number, rounded, is its row's crossings so far plus a whole correction from the curtain. The
// correction can change only where the winding number passes a half, so it is evaluated there and carried elsewhere.
// Vertices are in voxels, and `above` says that some may lie under the grid, whose first layer the curtain then cuts.
import { add, splat } from '../shared/lanes';
import { crossing, crossingHeight } from './crossing';
import { doubtfulChildren } from './doubt';
import { curtain } from './rim';
import { claimBrick, INSIDE_TILE, OUTSIDE_TILE } from './slots';
import { corner, highest, lowest, xOf, yOf } from './vertices';

// A thread's scratch, zero between columns where it matters. A layer is one i16 for each of the 64 rows.
const LAYER = 128;
const CROSSINGS = 0;
const CORRECTIONS = 128;
const MASK = 256;
/** A byte for each layer of a cell and each row: whether CURTAINS holds its value. */
const EVALUATED = 320;
const CURTAINS = 832;
/** A byte for each cell of the column: whether a ray crosses a triangle in it. */
const CROSSED = 2880;
/** A layer for each z: the steps that the crossings take there. */
const STEPS = 4096;

/** A winding number this near a half is rounded toward zero, so that noise cannot speckle the plane of a flat hole. */
const TIE: f32 = 2e-5;

function deposit(scratch: usize, a: v128, b: v128, c: v128, x0: i32, y0: i32, layers: i32): void {
  const low = f32x4.ceil(lowest(a, b, c));
  const high = f32x4.floor(highest(a, b, c));
  const firstY = max(<i32>yOf(low), y0);
  const lastY = min(<i32>yOf(high), y0 + 7);
  const lastX = min(<i32>xOf(high), x0 + 7);
  for (let x = max(<i32>xOf(low), x0); x <= lastX; x++) {
    for (let y = firstY; y <= lastY; y++) {
      const step = crossing(a, b, c, <f32>x, <f32>y);
      if (!step) continue;
      if (crossingHeight > <f32>(layers - 1)) continue;
      // What lies under the layer that the rows start from counts from the start.
      const z = <i32>ceil(max<f32>(crossingHeight, -1));
      const at = scratch + (z < 0 ? CROSSINGS : STEPS + z * LAYER) + ((((x & 7) << 3) | (y & 7)) << 1);
      store<i16>(at, load<i16>(at) + step);
      if (z >= 0) store<u8>(scratch + (z >> 3), 1, CROSSED);
    }
  }
}

/** Evaluates the curtain at the 2 × 2 voxels from (x, y) in layer z. */
function evaluateSquare(scratch: usize, rim: usize, rimNodes: i32, x: i32, y: i32, z: i32): void {
  const values = curtain(
    rim,
    rimNodes,
    add(splat(<f32>x), f32x4(0, 0, 1, 1)),
    add(splat(<f32>y), f32x4(0, 1, 0, 1)),
    splat(<f32>z),
  );
  const voxel = ((z & 7) << 6) | ((x & 7) << 3) | (y & 7);
  v128.store64_lane(scratch + (voxel << 2), values, 0, CURTAINS);
  v128.store64_lane(scratch + (voxel << 2), values, 1, CURTAINS + 32);
  store<u16>(scratch + voxel, 0x0101, EVALUATED);
  store<u16>(scratch + voxel, 0x0101, EVALUATED + 8);
}

function evaluateDoubtful(scratch: usize, rim: usize, rimNodes: i32, x: i32, y: i32, z: i32, size: i32): void {
  if (size == 2) {
    evaluateSquare(scratch, rim, rimNodes, x, y, z);
    evaluateSquare(scratch, rim, rimNodes, x, y, z + 1);
    return;
  }
  const half = size >> 1;
  for (let left = doubtfulChildren(rim, rimNodes, x, y, z, half); left; left &= left - 1) {
    const child = ctz(left);
    evaluateDoubtful(
      scratch,
      rim,
      rimNodes,
      x + (child >> 2) * half,
      y + ((child >> 1) & 1) * half,
      z + (child & 1) * half,
      half,
    );
  }
}

/** Renews the corrections of the rows that were evaluated in one layer of the cell. */
function correct(scratch: usize, layer: i32): void {
  for (let row = 0; row < 64; row++) {
    const voxel = (layer << 6) | row;
    if (!load<u8>(scratch + voxel, EVALUATED)) continue;
    store<u8>(scratch + voxel, 0, EVALUATED);
    const crossings = <i32>load<i16>(scratch + (row << 1), CROSSINGS);
    const winding = <f32>crossings + load<f32>(scratch + (voxel << 2), CURTAINS);
    const turns = <i32>copysign(floor<f32>(abs(winding) + 0.5 - TIE), winding);
    store<i16>(scratch + (row << 1), turns - crossings, CORRECTIONS);
  }
}

function startRows(scratch: usize, rim: usize, rimNodes: i32, x0: i32, y0: i32, doubtful: bool): void {
  if (doubtful) {
    for (let square = 0; square < 16; square++)
      evaluateSquare(scratch, rim, rimNodes, x0 + ((square >> 2) << 1), y0 + ((square & 3) << 1), -1);
    correct(scratch, 7);
  } else {
    const turns = i16x8.splat(<i16>nearest(xOf(curtain(rim, rimNodes, splat(<f32>x0), splat(<f32>y0), splat(-1)))));
    for (let at = 0; at < LAYER; at += 16) v128.store(scratch + at, turns, CORRECTIONS);
  }
}

/** `rule` counts as in src/volume/rule.ts: nonzero, positive, even-odd. */
// @inline
function insideLanes(rows: usize, rule: i32): v128 {
  const turns = i16x8.add(v128.load(rows, CROSSINGS), v128.load(rows, CORRECTIONS));
  if (rule == 1) return i16x8.gt_s(turns, i16x8.splat(0));
  return i16x8.ne(rule == 2 ? v128.and(turns, i16x8.splat(1)) : turns, i16x8.splat(0));
}

/** Takes the rows through the eight layers of a cell, and leaves its mask in the scratch. */
function advance(scratch: usize, cell: i32, rule: i32, doubtful: bool): void {
  for (let at = 0; at < 64; at += 16) v128.store(scratch + at, i32x4.splat(0), MASK);
  for (let layer = 0; layer < 8; layer++) {
    const steps = scratch + STEPS + ((cell << 3) + layer) * LAYER;
    for (let at = 0; at < LAYER; at += 16) {
      v128.store(scratch + at, i16x8.add(v128.load(scratch + at, CROSSINGS), v128.load(steps + at)), CROSSINGS);
      v128.store(steps + at, i32x4.splat(0));
    }
    if (doubtful) correct(scratch, layer);
    const bit = i8x16.shl(i8x16.splat(1), layer);
    for (let at = 0; at < 64; at += 16) {
      const inside = i8x16.narrow_i16x8_s(
        insideLanes(scratch + 2 * at, rule),
        insideLanes(scratch + 2 * at + 16, rule),
      );
      v128.store(scratch + at, v128.or(v128.load(scratch + at, MASK), v128.and(inside, bit)), MASK);
    }
  }
}

/** The tile that the scratch's mask amounts to, or else a new brick that holds it. */
function slotOfMask(scratch: usize, masks: usize, counter: usize, capacity: i32): i32 {
  let all = i32x4.splat(-1);
  let any = i32x4.splat(0);
  for (let at = 0; at < 64; at += 16) {
    all = v128.and(all, v128.load(scratch + at, MASK));
    any = v128.or(any, v128.load(scratch + at, MASK));
  }
  if (!v128.any_true(any)) return OUTSIDE_TILE;
  if (!v128.any_true(v128.not(all))) return INSIDE_TILE;
  const brick = claimBrick(counter, capacity);
  if (brick >= 0)
    for (let at = 0; at < 64; at += 16) v128.store(masks + (brick << 6) + at, v128.load(scratch + at, MASK));
  return brick;
}

export function castColumns(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  cellsX: i32,
  cellsY: i32,
  cellsZ: i32,
  vertices: usize,
  triangles: usize,
  starts: usize,
  items: usize,
  rim: usize,
  rimNodes: i32,
  doubt: usize,
  rule: i32,
  above: bool,
  scratches: usize,
  slots: usize,
  masks: usize,
  counter: usize,
  capacity: i32,
): void {
  const scratch = scratches + thread * (STEPS + cellsZ * 8 * LAYER);
  const end = min((chunk + 1) * chunkSize, cellsX * cellsY);
  for (let column = chunk * chunkSize; column < end; column++) {
    const x0 = (column / cellsY) << 3;
    const y0 = (column % cellsY) << 3;
    memory.fill(scratch + CROSSINGS, 0, LAYER);
    for (let item = load<u32>(starts + (column << 2)); item < load<u32>(starts + (column << 2), 4); item++) {
      const triangle = triangles + load<usize>(items + (item << 2)) * 12;
      deposit(
        scratch,
        corner(vertices, triangle, 0),
        corner(vertices, triangle, 1),
        corner(vertices, triangle, 2),
        x0,
        y0,
        cellsZ << 3,
      );
    }
    const first = column * cellsZ;
    startRows(scratch, rim, rimNodes, x0, y0, load<bool>(doubt + first) || (above && rimNodes > 0));
    // A cell in which nothing happens repeats the one below it, if nothing happened there either or it is a tile.
    let slot = 0;
    let repeats = false;
    for (let cell = 0; cell < cellsZ; cell++) {
      const doubtful = load<bool>(doubt + first + cell);
      const eventful = doubtful || load<bool>(scratch + cell, CROSSED);
      if (eventful || !repeats) {
        store<u8>(scratch + cell, 0, CROSSED);
        if (doubtful) evaluateDoubtful(scratch, rim, rimNodes, x0, y0, cell << 3, 8);
        advance(scratch, cell, rule, doubtful);
        slot = slotOfMask(scratch, masks, counter, capacity);
        repeats = !eventful || slot < 0;
      }
      store<i32>(slots + ((first + cell) << 2), slot);
    }
  }
}
