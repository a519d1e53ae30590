// The first passes over a mesh, which JavaScript would make while it is still cold.
import { pointAt, stepX, stepY, stepZ } from './mesh';

/** Widens a box, its low x, y and z and then its high ones, to the listed points. */
export function boundPoints(from: u32, to: u32, positions: usize, listed: usize, box: usize): void {
  // x and y, then y and z.
  for (let offset: usize = 0; offset <= 8; offset += 8) {
    let low = v128.load(box + offset),
      high = v128.load(box + offset, 24);
    for (let at = from; at < to; at++) {
      const pair = v128.load(pointAt(positions, listed, at) + offset);
      low = f64x2.pmin(low, pair);
      high = f64x2.pmax(high, pair);
    }
    v128.store(box + offset, low);
    v128.store(box + offset, high, 24);
  }
}

/** `frame` is a centre and a unit. */
export function localPoints(from: u32, to: u32, positions: usize, frame: usize, local: usize): void {
  const scale = 1 / load<f64>(frame, 24);
  for (let point = from; point < to; point++) {
    const at = positions + 24 * point;
    store<f32>(local + 12 * point, <f32>(stepX(frame, at) * scale));
    store<f32>(local + 12 * point, <f32>(stepY(frame, at) * scale), 4);
    store<f32>(local + 12 * point, <f32>(stepZ(frame, at) * scale), 8);
  }
}
