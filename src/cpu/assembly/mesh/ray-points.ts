import { add, least, most, splat } from '../shared/lanes';
import { BOXES, cast, columnOf, COLUMNS, ITEMS, RIM, RIM_NODES, SCALE, STARTS } from './columns';
import { curtain } from './rim';
import { transformed, zOf } from './vertices';

/** A column is cut into this many layers. In a gap, a run of layers that no triangle touches, all rays count alike. */
const LAYERS = 32;
/** A layer's byte is its count of crossings, or this. */
const TOUCHED = -128;
/** Further away than this, the winding number is zero to float32, and squares would overflow. */
const FAR: f32 = 1e8;

/** Counts the crossings under each gap of one row of columns. `rimStarts` tells the columns that the rim passes through. */
export function measureGaps(row: i32, _thread: i32, mesh: usize, rimStarts: usize, layers: usize): void {
  const columns = load<i32>(mesh, COLUMNS);
  const scale = load<f32>(mesh, SCALE);
  const perHeight = (scale * <f32>LAYERS) / <f32>columns;
  for (let y = 0; y < columns; y++) {
    const column = row * columns + y;
    const list = load<usize>(mesh, STARTS) + (column << 2);
    let touched: u32 =
      load<u32>(rimStarts + (column << 2)) == load<u32>(rimStarts + (column << 2), 4) ? 0 : u32.MAX_VALUE;
    for (let item = load<u32>(list); item < load<u32>(list, 4); item++) {
      const box = load<usize>(mesh, BOXES) + (load<usize>(load<usize>(mesh, ITEMS) + (item << 2)) << 5);
      const first = <u32>(load<f32>(box, 8) * perHeight);
      const last = <u32>(load<f32>(box, 24) * perHeight);
      touched |= (u32.MAX_VALUE << first) & (u32.MAX_VALUE >> (31 - last));
    }
    let count = 0;
    for (let layer = 0; layer < LAYERS; layer++) {
      const height = (<f32>layer + 0.5) / perHeight;
      if ((touched >> layer) & 1) count = TOUCHED;
      else if (count == TOUCHED)
        count = cast(mesh, column, f32x4((<f32>row + 0.5) / scale, (<f32>y + 0.5) / scale, 0, 0), height, height);
      if (abs(count) > 127) count = TOUCHED;
      store<i8>(layers + column * LAYERS + layer, count);
    }
  }
}

/** The exact winding number at packed points. `matrix` takes them into the mesh's frame. `layers` may be 0. */
export function castFromPoints(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  points: usize,
  count: i32,
  values: usize,
  matrix: usize,
  mesh: usize,
  layers: usize,
): void {
  const end = min((chunk + 1) * chunkSize, count);
  const perHeight = (load<f32>(mesh, SCALE) * <f32>LAYERS) / <f32>load<i32>(mesh, COLUMNS);
  for (let first = chunk * chunkSize; first < end; first += 4) {
    let xs = splat(0);
    let ys = xs;
    let zs = xs;
    let sums = xs;
    for (let lane = 0; lane < 4; lane++) {
      const point = least(most(transformed(matrix, points + min(first + lane, end - 1) * 12), splat(-FAR)), splat(FAR));
      const column = columnOf(mesh, point);
      const layer = <i32>min<f32>(max<f32>(zOf(point) * perHeight, 0), <f32>(LAYERS - 1));
      let sum = column < 0 ? 0 : layers ? <i32>load<i8>(layers + column * LAYERS + layer) : TOUCHED;
      if (sum == TOUCHED) sum = cast(mesh, column, point, zOf(point), zOf(point));
      xs = v128.shuffle<f32>(xs, point, 1, 2, 3, 4);
      ys = v128.shuffle<f32>(ys, point, 1, 2, 3, 5);
      zs = v128.shuffle<f32>(zs, point, 1, 2, 3, 6);
      sums = v128.shuffle<f32>(sums, splat(<f32>sum), 1, 2, 3, 4);
    }
    v128.store(
      values + (first << 2),
      add(sums, curtain(load<usize>(mesh, RIM), load<i32>(mesh, RIM_NODES), xs, ys, zs)),
    );
  }
}
