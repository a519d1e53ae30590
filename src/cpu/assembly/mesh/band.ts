// A narrow band of squared distances: each triangle lowers the voxels around it. Vertices are in voxels.
import { add, least, mul, splat, sub } from '../shared/lanes';
import { claimBrick, INSIDE_TILE } from './slots';
import { FRAME_BYTES, halfLength, linear, OUTWARD, squaredDistance, writeFrame } from './triangle-distance';
import { combine, corner, highest, lowest, xOf, yOf, zOf } from './vertices';

/** Lowers `rows` runs of four voxels along z, for each of `planes` values of x. This is the hot loop of a level set.
 * In a `signed` band they are distances, less the growth. */
// @inline
function lower(
  frame: usize,
  voxels: usize,
  x: f32,
  y: f32,
  z: f32,
  planes: i32,
  rows: i32,
  growth: f32,
  signed: bool,
): void {
  const ys = splat(y);
  const zs = add(splat(z), f32x4(0, 1, 2, 3));
  const half0 = halfLength(frame, 0);
  const half1 = halfLength(frame, 1);
  const half2 = halfLength(frame, 2);
  const xs = splat(x);
  let firstHeight = linear(frame + 12, xs, ys, zs);
  let firstAlong0 = linear(frame, xs, ys, zs);
  let firstAlong1 = linear(frame + 4, xs, ys, zs);
  let firstAlong2 = linear(frame + 8, xs, ys, zs);
  let firstOut0 = linear(frame + OUTWARD, xs, ys, zs);
  let firstOut1 = linear(frame + OUTWARD + 4, xs, ys, zs);
  let firstOut2 = linear(frame + OUTWARD + 8, xs, ys, zs);
  for (let plane = voxels; plane < voxels + (planes << 8); plane += 256) {
    let height = firstHeight;
    let along0 = firstAlong0;
    let along1 = firstAlong1;
    let along2 = firstAlong2;
    let out0 = firstOut0;
    let out1 = firstOut1;
    let out2 = firstOut2;
    const end = plane + (rows << 5);
    let at = plane;
    do {
      const square = squaredDistance(height, along0, along1, along2, out0, out1, out2, half0, half1, half2);
      v128.store(at, least(v128.load(at), signed ? sub(f32x4.sqrt(square), splat(growth)) : square));
      height = add(height, v128.load32_splat(frame, 28));
      along0 = add(along0, v128.load32_splat(frame, 16));
      along1 = add(along1, v128.load32_splat(frame, 20));
      along2 = add(along2, v128.load32_splat(frame, 24));
      out0 = add(out0, v128.load32_splat(frame, OUTWARD + 16));
      out1 = add(out1, v128.load32_splat(frame, OUTWARD + 20));
      out2 = add(out2, v128.load32_splat(frame, OUTWARD + 24));
      at += 32;
    } while (at < end);
    firstHeight = add(firstHeight, v128.load32_splat(frame, 12));
    firstAlong0 = add(firstAlong0, v128.load32_splat(frame, 0));
    firstAlong1 = add(firstAlong1, v128.load32_splat(frame, 4));
    firstAlong2 = add(firstAlong2, v128.load32_splat(frame, 8));
    firstOut0 = add(firstOut0, v128.load32_splat(frame, OUTWARD));
    firstOut1 = add(firstOut1, v128.load32_splat(frame, OUTWARD + 4));
    firstOut2 = add(firstOut2, v128.load32_splat(frame, OUTWARD + 8));
  }
}

/** Three linear functions and the height at a box's centre, and how much each varies over the box. */
// @inline
function valuesAt(rows: usize, centre: v128): v128 {
  return add(combine(v128.load(rows), v128.load(rows, 16), v128.load(rows, 32), centre), v128.load(rows, 48));
}

// @inline
function spreadOver(rows: usize, extent: v128): v128 {
  return combine(f32x4.abs(v128.load(rows)), f32x4.abs(v128.load(rows, 16)), f32x4.abs(v128.load(rows, 32)), extent);
}

/** No voxel of the box is nearer to the triangle than this. */
// @inline
function clearance(frame: usize, centre: v128, extent: v128): f32 {
  const height = sub(f32x4.abs(valuesAt(frame, centre)), spreadOver(frame, extent));
  const outward = sub(valuesAt(frame + OUTWARD, centre), spreadOver(frame + OUTWARD, extent));
  const each = v128.shuffle<f32>(outward, height, 0, 1, 2, 7);
  const pairs = f32x4.pmax(each, v128.shuffle<f32>(each, each, 2, 3, 0, 1));
  return xOf(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 1, 1, 1)));
}

export function newBrick(slot: usize, bricks: usize, counter: usize, capacity: i32, far: f32): i32 {
  const brick = claimBrick(counter, capacity);
  if (brick < 0) return brick;
  store<i32>(slot, brick);
  for (let at = 0; at < 2048; at += 16) v128.store(bricks + (brick << 11) + at, splat(far));
  return brick;
}

/** A cell whose slot is the inside tile is passed over. With `growths`, one for each triangle, the band is signed already. */
export function rasterizeBand(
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
  width: f32,
  growths: usize,
  frames: usize,
  slots: usize,
  bricks: usize,
  counter: usize,
  capacity: i32,
): void {
  const frame = frames + thread * 2 * FRAME_BYTES;
  const end = min((chunk + 1) * chunkSize, cellsX * cellsY);
  for (let column = chunk * chunkSize; column < end; column++) {
    const columnLow = f32x4(<f32>((column / cellsY) << 3), <f32>((column % cellsY) << 3), 0, 0);
    const columnHigh = add(columnLow, f32x4(7, 7, <f32>((cellsZ << 3) - 1), 0));
    for (let item = load<u32>(starts + (column << 2)); item < load<u32>(starts + (column << 2), 4); item++) {
      const triangle = triangles + load<usize>(items + (item << 2)) * 12;
      const growth: f32 = growths ? load<f32>(growths + (load<usize>(items + (item << 2)) << 2)) : 0;
      const reach = width + growth;
      const a = corner(vertices, triangle, 0);
      const b = corner(vertices, triangle, 1);
      const c = corner(vertices, triangle, 2);
      const low = f32x4.pmax(f32x4.ceil(sub(lowest(a, b, c), splat(reach))), columnLow);
      const high = least(f32x4.floor(add(highest(a, b, c), splat(reach))), columnHigh);
      if (v128.any_true(f32x4.gt(low, high))) continue;
      writeFrame(frame, a, b, c, low);
      const extent = f32x4.replace_lane(mul(sub(high, low), splat(0.5)), 2, 1.5);
      const offset = ((<i32>xOf(low) & 7) << 8) | ((<i32>yOf(low) & 7) << 5);
      const planes = <i32>(xOf(high) - xOf(low)) + 1;
      const rows = <i32>(yOf(high) - yOf(low)) + 1;
      const lastZ = <i32>zOf(high);
      for (let z = <i32>zOf(low) & ~3; z <= lastZ; z += 4) {
        const rise = <f32>z - zOf(low);
        const spare = clearance(frame, f32x4.replace_lane(extent, 2, rise + 1.5), extent) - reach;
        if (spare >= 0) {
          z += <i32>spare & ~3;
          continue;
        }
        const slot = slots + ((column * cellsZ + (z >> 3)) << 2);
        let brick = load<i32>(slot);
        if (brick == INSIDE_TILE) continue;
        if (brick < 0) brick = newBrick(slot, bricks, counter, capacity, growths ? width : width * width);
        if (brick < 0) return;
        const voxels = bricks + (brick << 11) + offset + ((z & 4) << 2);
        if (growths) lower(frame, voxels, 0, 0, rise, planes, rows, growth, true);
        else lower(frame, voxels, 0, 0, rise, planes, rows, 0, false);
      }
    }
  }
}
