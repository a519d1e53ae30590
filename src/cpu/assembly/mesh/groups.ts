// Puts a chunk's points in an order in which neighbours mostly lie in one small box.

/** Boxes along each axis. */
const BOXES = 16;
/** A thread's scratch: a u16 for each box, and then one for each of at most 8192 points. */
export const GROUP_SCRATCH = 24576;
export const ORDER = 8192;

/** The address of a point's x in blocks of four x, four y and four z. */
// @inline
export function addressOf(points: usize, n: i32): usize {
  return points + (n >> 2) * 48 + ((n & 3) << 2);
}

// @inline
function boxOf(at: usize, scale: f32): usize {
  const place = f32x4.mul(f32x4(load<f32>(at), load<f32>(at, 16), load<f32>(at, 32), 0), f32x4.splat(scale));
  const steps = i32x4.trunc_sat_f32x4_s(f32x4.pmin(f32x4.pmax(place, f32x4.splat(0)), f32x4.splat(<f32>(BOXES - 1))));
  return (i32x4.extract_lane(steps, 0) * BOXES + i32x4.extract_lane(steps, 1)) * BOXES + i32x4.extract_lane(steps, 2);
}

/** Leaves the points' numbers at ORDER in the scratch. Most points lie between 0 and `span` on each axis. */
export function groupPoints(scratch: usize, points: usize, count: i32, span: f32): void {
  const scale = <f32>BOXES / span;
  memory.fill(scratch, 0, ORDER);
  for (let n = 0; n < count; n++) {
    const counter = scratch + (boxOf(addressOf(points, n), scale) << 1);
    store<u16>(counter, load<u16>(counter) + 1);
  }
  for (let counter = scratch, total = 0; counter < scratch + ORDER; counter += 2) {
    const held = <i32>load<u16>(counter);
    store<u16>(counter, total);
    total += held;
  }
  for (let n = 0; n < count; n++) {
    const counter = scratch + (boxOf(addressOf(points, n), scale) << 1);
    const place = <usize>load<u16>(counter);
    store<u16>(counter, place + 1);
    store<u16>(scratch + (place << 1), n, ORDER);
  }
}
