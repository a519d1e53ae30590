import { add, dot, least, most, mul, splat } from '../shared/lanes';
import { BOXES, cast, COLUMNS, ITEMS, RIM, RIM_NODES, SCALE, STARTS } from './columns';
import { addressOf, GROUP_SCRATCH, groupPoints, ORDER } from './groups';
import { curtain } from './rim';

/** A column is cut into this many layers. In a gap, a run of layers that no triangle touches, all rays count alike. */
const LAYERS = 64;
/** A layer's byte is its count of crossings, or this. */
const TOUCHED = -128;
/** Marks a column's number where a count of crossings is still wanted. */
const UNKNOWN = 1 << 30;
/** Further away than this, the winding number is zero to float32, and squares would overflow. */
const FAR: f32 = 1e8;

/** Counts the crossings under each gap of one row of columns. `rimStarts` tells the columns that the rim passes through. */
export function measureGaps(chunk: i32, _thread: i32, mesh: usize, rimStarts: usize, layers: usize): void {
  const columns = load<i32>(mesh, COLUMNS);
  const scale = load<f32>(mesh, SCALE);
  const perHeight = (scale * <f32>LAYERS) / <f32>columns;
  for (let y = 0; y < columns; y++) {
    const column = chunk * columns + y;
    const list = load<usize>(mesh, STARTS) + (column << 2);
    let touched: u64 =
      load<u32>(rimStarts + (column << 2)) == load<u32>(rimStarts + (column << 2), 4) ? 0 : u64.MAX_VALUE;
    for (let item = load<u32>(list); item < load<u32>(list, 4); item++) {
      const box = load<usize>(mesh, BOXES) + (load<usize>(load<usize>(mesh, ITEMS) + (item << 2)) << 5);
      const first = <u64>(load<f32>(box, 8) * perHeight);
      const last = <u64>(load<f32>(box, 24) * perHeight);
      touched |= (u64.MAX_VALUE << first) & (u64.MAX_VALUE >> (63 - last));
    }
    let count = 0;
    for (let layer = 0; layer < LAYERS; layer++) {
      const height = (<f32>layer + 0.5) / perHeight;
      if ((touched >> <u64>layer) & 1) count = TOUCHED;
      else if (count == TOUCHED)
        count = cast(mesh, column, f32x4((<f32>chunk + 0.5) / scale, (<f32>y + 0.5) / scale, 0, 0), height, height);
      if (abs(count) > 127) count = TOUCHED;
      store<i8>(layers + column * LAYERS + layer, count);
    }
  }
}

/** One of three rows of four f32, applied to four points. */
// @inline
function along(row: usize, x: v128, y: v128, z: v128): v128 {
  const turned = dot(v128.load32_splat(row), v128.load32_splat(row, 4), v128.load32_splat(row, 8), x, y, z);
  return least(most(add(turned, v128.load32_splat(row, 12)), splat(-FAR)), splat(FAR));
}

/**
 * The winding number at packed points, which are overwritten. `matrix` takes them into the mesh's frame. `layers` may be 0.
 * Each step is a loop of its own, so that the lookups of many points wait for memory together.
 */
export function castFromPoints(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  points: usize,
  count: i32,
  values: usize,
  matrix: usize,
  mesh: usize,
  layers: usize,
  scratches: usize,
): void {
  const start = chunk * chunkSize;
  const end = min(start + chunkSize, (count + 3) & ~3);
  const columns = load<i32>(mesh, COLUMNS);
  const scale = v128.load32_splat(mesh, SCALE);
  const perHeight = mul(scale, splat(<f32>LAYERS / <f32>columns));
  const last = splat(<f32>(columns - 1));
  for (let first = start; first < end; first += 4) {
    const at = points + first * 12;
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const px = v128.shuffle<f32>(v128.shuffle<f32>(a, b, 0, 3, 6, 0), c, 0, 1, 2, 5);
    const py = v128.shuffle<f32>(v128.shuffle<f32>(a, b, 1, 4, 7, 0), c, 0, 1, 2, 6);
    const pz = v128.shuffle<f32>(v128.shuffle<f32>(a, b, 2, 5, 0, 0), c, 0, 1, 4, 7);
    const x = along(matrix, px, py, pz);
    const y = along(matrix + 16, px, py, pz);
    const z = along(matrix + 32, px, py, pz);
    v128.store(at, x);
    v128.store(at, y, 16);
    v128.store(at, z, 32);
    // A point beside the columns takes the nearest one. No triangle lies under it there either, and no gap counts any.
    const column = i32x4.add(i32x4.mul(stepOf(mul(x, scale), last), i32x4.splat(columns)), stepOf(mul(y, scale), last));
    v128.store(
      values + (first << 2),
      i32x4.add(i32x4.mul(column, i32x4.splat(LAYERS)), stepOf(mul(z, perHeight), splat(<f32>(LAYERS - 1)))),
    );
  }
  for (let at = values + (start << 2); at < values + (end << 2); at += 4) {
    const place = load<i32>(at);
    const known = layers ? <i32>load<i8>(layers + place) : TOUCHED;
    store<i32>(at, select<i32>((place / LAYERS) | UNKNOWN, known, known == TOUCHED));
  }
  finishPoints(scratches + thread * GROUP_SCRATCH, points + start * 12, end - start, values + (start << 2), mesh);
}

/** Casts the rays that are still wanted, and adds the curtain, to four nearby points at a time. */
function finishPoints(scratch: usize, points: usize, count: i32, values: usize, mesh: usize): void {
  groupPoints(scratch, points, count, <f32>load<i32>(mesh, COLUMNS) / load<f32>(mesh, SCALE));
  for (let packet = scratch + ORDER; packet < scratch + ORDER + (count << 1); packet += 8) {
    let x = splat(0);
    let y = x;
    let z = x;
    let sums = x;
    for (let lane = 0; lane < 8; lane += 2) {
      const n = <i32>load<u16>(packet + lane);
      const at = addressOf(points, n);
      let found = load<i32>(values + (n << 2));
      if (found >= UNKNOWN)
        found = cast(
          mesh,
          found - UNKNOWN,
          f32x4(load<f32>(at), load<f32>(at, 16), 0, 0),
          load<f32>(at, 32),
          load<f32>(at, 32),
        );
      x = v128.shuffle<f32>(x, v128.load32_splat(at), 1, 2, 3, 4);
      y = v128.shuffle<f32>(y, v128.load32_splat(at, 16), 1, 2, 3, 4);
      z = v128.shuffle<f32>(z, v128.load32_splat(at, 32), 1, 2, 3, 4);
      sums = v128.shuffle<f32>(sums, i32x4.splat(found), 1, 2, 3, 4);
    }
    sums = add(f32x4.convert_i32x4_s(sums), curtain(load<usize>(mesh, RIM), load<i32>(mesh, RIM_NODES), x, y, z));
    for (let lane = 0; lane < 8; lane += 2) {
      v128.store32_lane(values + ((<usize>load<u16>(packet + lane)) << 2), sums, 0);
      sums = v128.shuffle<f32>(sums, sums, 1, 2, 3, 0);
    }
  }
}

// @inline
function stepOf(value: v128, last: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(least(most(value, splat(0)), last));
}
