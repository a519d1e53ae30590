// The first triangle along a ray, by the tree of tree-build.ts.
import { add, least, most, mul, splat, sub } from '../shared/lanes';
import { endOf, firstOf } from './tree-build';
import { FRAME_BYTES, OUTWARD } from './triangle-distance';
import { combine, xOf, yOf, zOf } from './vertices';

/** In the mesh's units, which are about 1 across: by this much a ray may miss a triangle's edge and still hit it. */
const GRACE: f32 = 2e-7;

// @inline
function ratesOf(rows: usize, step: v128): v128 {
  return combine(v128.load(rows), v128.load(rows, 16), v128.load(rows, 32), step);
}

// @inline
function valuesOf(rows: usize, start: v128): v128 {
  return add(ratesOf(rows, start), v128.load(rows, 48));
}

/** How far along the ray it enters a box, or Infinity if not before `end`. */
// @inline
function entryOf(box: usize, start: v128, step: v128, end: f32): f32 {
  const half = add(f32x4(load<f32>(box, 12), load<f32>(box, 28), load<f32>(box, 44), 0), splat(4 * GRACE));
  const place = valuesOf(box, start);
  const pace = f32x4.div(splat(1), ratesOf(box, step));
  const one = mul(sub(half, place), pace);
  const other = mul(sub(f32x4.neg(half), place), pace);
  const enters = least(one, other);
  const leaves = most(one, other);
  const first = xOf(f32x4.pmax(f32x4.pmax(enters, splat(yOf(enters))), f32x4.pmax(splat(zOf(enters)), splat(0))));
  const last = xOf(f32x4.pmin(f32x4.pmin(leaves, splat(yOf(leaves))), f32x4.pmin(splat(zOf(leaves)), splat(end))));
  return first <= last ? first : Infinity;
}

/**
 * A ray is six f32: its start, and the step to its end. Its hit is the share of that step, and the triangle's number
 * times two, plus 1 if the ray met its back; or 1 and −1.
 */
export function castRays(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  rays: usize,
  rayCount: i32,
  shares: usize,
  hits: usize,
  nodes: usize,
  frames: usize,
  numbers: usize,
  count: i32,
  firstLeaf: i32,
  scratches: usize,
): void {
  const stack = scratches + (thread << 9);
  for (let ray = chunk * chunkSize; ray < min((chunk + 1) * chunkSize, rayCount); ray++) {
    const start = v128.load(rays + ray * 24);
    const step = v128.load(rays + ray * 24, 12);
    let best: f32 = 1;
    let hit = -1;
    store<u32>(stack, 1);
    store<f32>(stack, 0, 4);
    for (let top = stack + 8; top > stack;) {
      top -= 8;
      const node = load<u32>(top);
      if (load<f32>(top, 4) > best) continue;
      if (node < <u32>firstLeaf) {
        const left = entryOf(nodes + (node << 7), start, step, best);
        const right = entryOf(nodes + (node << 7) + 64, start, step, best);
        // The nearer goes on the stack last.
        const nearer = <u32>(right < left);
        store<u32>(top, 2 * node + (nearer ^ 1));
        store<f32>(top, nearer ? left : right, 4);
        store<u32>(top, 2 * node + nearer, 8);
        store<f32>(top, nearer ? right : left, 12);
        top += 16;
        continue;
      }
      for (let n = firstOf(node, count); n < endOf(node, count); n++) {
        const frame = frames + n * FRAME_BYTES;
        const rate = f32x4.extract_lane(ratesOf(frame, step), 3);
        const share = -f32x4.extract_lane(valuesOf(frame, start), 3) / rate;
        if (!(share > 0 && share < best)) continue;
        const place = add(start, mul(step, splat(share)));
        if ((i32x4.bitmask(f32x4.le(valuesOf(frame + OUTWARD, place), splat(GRACE))) & 7) != 7) continue;
        // A sliver's sides meet far beyond its ends.
        if (abs(xOf(valuesOf(frame, place))) > load<f32>(frame, OUTWARD + 12) + GRACE) continue;
        best = share;
        hit = 2 * load<i32>(numbers + (n << 2)) + <i32>(rate > 0);
      }
    }
    store<f32>(shares + (ray << 2), best);
    store<i32>(hits + (ray << 2), hit);
  }
}
