import { endOf, firstOf } from '../mesh/tree-build';
import { xOf, yOf, zOf } from '../mesh/vertices';
import { dot, least, most, mul, splat, sub } from '../shared/lanes';
import { CHUNK, vectorAt } from './tree';

/** A ray ignores discs nearer than this share of its own disc's radius, which belong to its own surface. */
const OWN_SURFACE: f32 = 0.22;
const STACK_BYTES = 256;

/** Where the ray enters the box, or Infinity if it does not before `end`. */
// @inline
function entryOf(box: usize, origin: v128, inverse: v128, end: f32): f32 {
  const low = mul(sub(v128.load(box), origin), inverse);
  const high = mul(sub(v128.load(box, 16), origin), inverse);
  const enters = least(low, high);
  const leaves = f32x4.replace_lane(most(low, high), 3, end);
  const first = most(enters, v128.shuffle<f32>(enters, enters, 2, 3, 0, 1));
  const last = least(leaves, v128.shuffle<f32>(leaves, leaves, 2, 3, 0, 1));
  const entry = xOf(most(first, v128.shuffle<f32>(first, first, 1, 1, 1, 1)));
  return entry <= xOf(least(last, v128.shuffle<f32>(last, last, 1, 1, 1, 1))) ? entry : Infinity;
}

/** `columns` holds x, y and z, and `normalColumns` the normals' x, y and z, each for all points. */
export function castRays(
  chunk: i32,
  thread: i32,
  points: usize,
  columns: usize,
  normalColumns: usize,
  discs: usize,
  count: i32,
  leaves: i32,
  boxes: usize,
  rayCount: i32,
  sources: usize,
  directions: usize,
  stacks: usize,
  hits: usize,
): void {
  const stack = stacks + thread * STACK_BYTES;
  const column = (<usize>count) << 2;
  for (let ray = chunk * CHUNK; ray < min((chunk + 1) * CHUNK, rayCount); ray++) {
    const source = load<u32>(sources + (ray << 2));
    const origin = vectorAt(points, source);
    const direction = vectorAt(directions, ray);
    const inverse = f32x4.div(f32x4(1, 1, 1, 0), f32x4.add(direction, splat(1e-20)));
    const aheadX = splat(xOf(direction));
    const aheadY = splat(yOf(direction));
    const aheadZ = splat(zOf(direction));
    const start = splat(OWN_SURFACE * load<f32>(discs + (source << 2)));
    let nearest: f32 = 1e30;
    let hit = -1;
    let top = stack;
    for (let node = 1; ;) {
      if (node < leaves) {
        const left = entryOf(boxes + (node << 6), origin, inverse, nearest);
        const right = entryOf(boxes + (node << 6) + 32, origin, inverse, nearest);
        if (left < Infinity || right < Infinity) {
          node = 2 * node + <i32>(right < left);
          store<i32>(top, node ^ 1);
          store<f32>(top, right < left ? left : right, 4);
          top += 8;
          continue;
        }
      } else {
        const stop = endOf(node, count);
        for (let first = firstOf(node, count); first < stop; first += 4) {
          const at = (<usize>first) << 2;
          const x = sub(v128.load(columns + at), splat(xOf(origin)));
          const y = sub(v128.load(columns + column + at), splat(yOf(origin)));
          const z = sub(v128.load(columns + 2 * column + at), splat(zOf(origin)));
          const nx = v128.load(normalColumns + at);
          const ny = v128.load(normalColumns + column + at);
          const nz = v128.load(normalColumns + 2 * column + at);
          const t = f32x4.div(dot(nx, ny, nz, x, y, z), dot(nx, ny, nz, aheadX, aheadY, aheadZ));
          const missX = sub(mul(t, aheadX), x);
          const missY = sub(mul(t, aheadY), y);
          const missZ = sub(mul(t, aheadZ), z);
          const disc = v128.load(discs + at);
          const within = f32x4.lt(dot(missX, missY, missZ, missX, missY, missZ), mul(disc, disc));
          let struck = i32x4.bitmask(v128.and(within, f32x4.gt(t, start))) & ((1 << min(stop - first, 4)) - 1);
          v128.store(top, t);
          for (; struck; struck &= struck - 1) {
            const distance = load<f32>(top + (ctz(struck) << 2));
            if (distance >= nearest) continue;
            nearest = distance;
            hit = first + ctz(struck);
          }
        }
      }
      while (top > stack && load<f32>(top - 4) >= nearest) top -= 8;
      if (top == stack) break;
      top -= 8;
      node = load<i32>(top);
    }
    store<i32>(hits + (ray << 2), hit);
  }
}
