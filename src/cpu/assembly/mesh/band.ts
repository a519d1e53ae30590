// A narrow band of squared distances: each triangle lowers the voxels around it. Vertices are in voxels.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { CONE_BYTES } from './cones';
import { claimBrick, INSIDE_TILE } from './slots';
import { FRAME_BYTES, halfLength, OUTWARD, squaredDistance, writeFrame } from './triangle-distance';
import { combine, corner, highest, lowest, xOf, yOf, zOf } from './vertices';

/** In voxels: more than rounding moves a linear function within a column. */
const GRACE: f32 = 0.002;

/** Lowers `rows` runs of four voxels along z, for each of `planes` values of x. This is the hot loop of a level set.
 * In a `signed` band they are distances, less the growth. */
// @inline
function lower(frame: usize, voxels: usize, z: f32, planes: i32, rows: i32, growth: f32, signed: bool): void {
  const zs = add(splat(z), f32x4(0, 1, 2, 3));
  const half0 = halfLength(frame, 0);
  const half1 = halfLength(frame, 1);
  const half2 = halfLength(frame, 2);
  let firstHeight = upward(frame + 12, zs);
  let firstAlong0 = upward(frame, zs);
  let firstAlong1 = upward(frame + 4, zs);
  let firstAlong2 = upward(frame + 8, zs);
  let firstOut0 = upward(frame + OUTWARD, zs);
  let firstOut1 = upward(frame + OUTWARD + 4, zs);
  let firstOut2 = upward(frame + OUTWARD + 8, zs);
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

/** The same where the voxels all lie over the triangle's inside, and their height is their distance. */
// @inline
function lowerOver(frame: usize, voxels: usize, z: f32, planes: i32, rows: i32, growth: f32, signed: bool): void {
  let firstHeight = upward(frame + 12, add(splat(z), f32x4(0, 1, 2, 3)));
  const rowStep = v128.load32_splat(frame, 28);
  for (let plane = voxels; plane < voxels + (planes << 8); plane += 256) {
    for (let at = plane, height = firstHeight; at < plane + (rows << 5); at += 32, height = add(height, rowStep))
      v128.store(at, least(v128.load(at), signed ? sub(f32x4.abs(height), splat(growth)) : mul(height, height)));
    firstHeight = add(firstHeight, v128.load32_splat(frame, 12));
  }
}

/** How much four linear functions vary over a box, from its centre. */
// @inline
function spreadOver(alongX: v128, alongY: v128, alongZ: v128, extent: v128): v128 {
  return combine(f32x4.abs(alongX), f32x4.abs(alongY), f32x4.abs(alongZ), extent);
}

// @inline
function greatestOf(lanes: v128): f32 {
  const pairs = most(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return xOf(most(pairs, v128.shuffle<f32>(pairs, pairs, 1, 1, 1, 1)));
}

/** One linear function at four voxels above the frame's origin. */
// @inline
function upward(at: usize, zs: v128): v128 {
  return add(mul(v128.load32_splat(at, 32), zs), v128.load32_splat(at, 48));
}

/** The x, y, z or constant of the three functions `outward` and of the height. */
// @inline
function boundsRow(frame: usize, row: i32): v128 {
  return v128.shuffle<f32>(v128.load(frame + OUTWARD + (row << 4)), v128.load(frame + (row << 4)), 0, 1, 2, 7);
}

// @inline
function coneOf(cones: usize, triangle: usize, which: i32, side: i32): v128 {
  return v128.load(cones + load<usize>(triangle + (which << 2)) * CONE_BYTES + (side << 4));
}

/** How far a cone reaches along each axis. Sixteenths keep a box's corners exact in every window. */
// @inline
function marginOf(low: v128, high: v128, reach: f32): v128 {
  return mul(f32x4.ceil(mul(most(f32x4.neg(low), high), splat(16 * reach))), splat(1.0 / 16));
}

export function newBrick(slot: usize, bricks: usize, counter: usize, capacity: i32, far: f32): i32 {
  const brick = claimBrick(counter, capacity);
  if (brick < 0) return brick;
  store<i32>(slot, brick);
  for (let at = 0; at < 2048; at += 16) v128.store(bricks + (brick << 11) + at, splat(far));
  return brick;
}

/** A cell whose slot is the inside tile is passed over. With `growths`, one for each triangle, the band is signed already.
 * With `cones`, one for each vertex, a triangle passes over the voxels that must be nearer to its neighbours. */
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
  cones: usize,
  frames: usize,
  slots: usize,
  bricks: usize,
  counter: usize,
  capacity: i32,
): void {
  const frame = frames + thread * FRAME_BYTES;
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
      const coneLow = cones
        ? lowest(coneOf(cones, triangle, 0, 0), coneOf(cones, triangle, 1, 0), coneOf(cones, triangle, 2, 0))
        : f32x4(-1, -1, -1, 0);
      const coneHigh = cones
        ? highest(coneOf(cones, triangle, 0, 1), coneOf(cones, triangle, 1, 1), coneOf(cones, triangle, 2, 1))
        : f32x4(1, 1, 1, 0);
      const margin = marginOf(coneLow, coneHigh, reach);
      const low = f32x4.pmax(f32x4.ceil(sub(lowest(a, b, c), margin)), columnLow);
      const high = least(f32x4.floor(add(highest(a, b, c), margin)), columnHigh);
      if (v128.any_true(f32x4.gt(low, high))) continue;
      writeFrame(frame, a, b, c, low);
      const alongX = boundsRow(frame, 0),
        alongY = boundsRow(frame, 1),
        alongZ = boundsRow(frame, 2);
      // How far beyond each edge, and how high, a voxel may lie and still be nearest to this triangle.
      const leaning = add(
        f32x4.abs(combine(alongX, alongY, alongZ, add(coneLow, coneHigh))),
        spreadOver(alongX, alongY, alongZ, sub(coneHigh, coneLow)),
      );
      const shares = f32x4.replace_lane(least(mul(leaning, splat(0.5)), splat(1)), 3, 1);
      const extent = f32x4.replace_lane(mul(sub(high, low), splat(0.5)), 2, 1.5);
      const spread = add(spreadOver(alongX, alongY, alongZ, extent), splat(GRACE));
      // Those four functions at the centre of the first four layers, and where they put all of a slab out of reach.
      const centre = add(combine(alongX, alongY, alongZ, extent), boundsRow(frame, 3));
      const limits = add(mul(shares, splat(reach)), spread);
      const planes = <i32>(xOf(high) - xOf(low)) + 1;
      const rows = <i32>(yOf(high) - yOf(low)) + 1;
      const offset = ((<i32>xOf(low) & 7) << 8) | ((<i32>yOf(low) & 7) << 5);
      const lastZ = <i32>zOf(high);
      for (let z = <i32>zOf(low) & ~3; z <= lastZ; z += 4) {
        const rise = <f32>z - zOf(low);
        const values = v128.andnot(add(centre, mul(alongZ, splat(rise))), f32x4(0, 0, 0, -0.0));
        if (v128.any_true(f32x4.gt(values, limits))) {
          z += <i32>greatestOf(sub(values, limits)) & ~3;
          continue;
        }
        const slot = slots + ((column * cellsZ + (z >> 3)) << 2);
        let brick = load<i32>(slot);
        if (brick == INSIDE_TILE) continue;
        if (brick < 0) brick = newBrick(slot, bricks, counter, capacity, growths ? width : width * width);
        if (brick < 0) return;
        const voxels = bricks + (brick << 11) + offset + ((z & 4) << 2);
        // The three edges of a point all face one way, and it has no inside.
        const isOver = (i32x4.bitmask(add(values, spread)) & 7) == 7 && xOf(halfLength(frame, 0)) > 1;
        if (isOver) lowerOver(frame, voxels, rise, planes, rows, growth, growths != 0);
        else if (growths) lower(frame, voxels, rise, planes, rows, growth, true);
        else lower(frame, voxels, rise, planes, rows, 0, false);
      }
    }
  }
}
