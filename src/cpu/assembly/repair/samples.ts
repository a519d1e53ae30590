// Spreads points evenly over surfaces, each with a ray. The samples of surface s begin at number `starts[s]`.
import { crossX, crossY, crossZ, pointAt, setWord, squared, word } from './mesh';

// A sample is three vectors of float64: its place, its ray's direction, and the normal of its face's front.
export const DIRECTION = 24;
const NORMAL = 48;
export const SAMPLE = 72;

// Steps of a low-discrepancy sequence in four dimensions: powers of 1 / φ, where φ⁵ = φ + 1.
const OUTWARD_STEP = 0.8566748838545029;
const ACROSS_STEP = 0.733891856627126;
export const HEIGHT_STEP = 0.6287067210378086;
export const TURN_STEP = 0.53859725722361;

/** In the local frame: a ray of float32 starts this far from its face, clear of its rounding. */
const CLEAR = 2e-6;
/** An extreme lies this share of the way to the opposite one, so that a cavity may touch the skin. */
const INSET = 1e-3;
// Until it is placed, an extreme's sample holds the greatest height so far, and the point that has it, plus 1.
const HEIGHT = 24;
const POINT = 32;

// @inline
export function sequence(index: u32, step: f64): f64 {
  const value = 0.5 + <f64>(index + 1) * step;
  return value - floor(value);
}

// @inline
export function setVector(at: usize, x: f64, y: f64, z: f64): void {
  store<f64>(at, x);
  store<f64>(at, y, 8);
  store<f64>(at, z, 16);
}

/** Writes a direction with a cosine distribution about `sign` times the unit vector (x, y, z), and that normal. */
function scatter(sample: usize, index: u32, sign: f64, x: f64, y: f64, z: f64): void {
  const sine = sqrt(sequence(index, HEIGHT_STEP));
  const turn = 2 * Math.PI * sequence(index, TURN_STEP);
  const up = sign * sqrt(1 - sine * sine),
    u = sine * Math.cos(turn),
    v = sine * Math.sin(turn);
  // The tangents are those of `tangentsOf` in src/geometry/measure.ts.
  const side: f64 = z >= 0 ? 1 : -1;
  const a = -1 / (side + z);
  setVector(
    sample + DIRECTION,
    up * x + u * (1 + side * x * x * a) + v * (x * y * a),
    up * y + u * (side * x * y * a) + v * (side + y * y * a),
    up * z - u * side * x - v * y,
  );
  setVector(sample + NORMAL, sign * x, sign * y, sign * z);
}

/** `covered` and `placed` hold each surface's area and samples so far. `order` may be 0. */
export function placeSamples(
  from: u32,
  to: u32,
  positions: usize,
  triangles: usize,
  order: usize,
  ofFace: usize,
  signs: usize,
  areas: usize,
  counts: usize,
  starts: usize,
  covered: usize,
  placed: usize,
  samples: usize,
): void {
  for (let at = from; at < to; at++) {
    const face = order ? word(order, at) : at;
    const surface = word(ofFace, face);
    const count = word(counts, surface);
    let index = word(placed, surface);
    if (index == count) continue;
    const a = pointAt(positions, triangles, 3 * face);
    const b = pointAt(positions, triangles, 3 * face + 1);
    const c = pointAt(positions, triangles, 3 * face + 2);
    const x = crossX(a, b, c),
      y = crossY(a, b, c),
      z = crossZ(a, b, c);
    const length = sqrt(squared(x, y, z));
    const reached = load<f64>(covered + 8 * surface) + length / 2;
    store<f64>(covered + 8 * surface, reached);
    for (; index < count && ((<f64>index + 0.5) / <f64>count) * load<f64>(areas + 8 * surface) < reached; index++) {
      const sample = samples + SAMPLE * (word(starts, surface) + index);
      const outward = sqrt(sequence(index, OUTWARD_STEP)),
        across = sequence(index, ACROSS_STEP);
      for (let axis: usize = 0; axis < 24; axis += 8) {
        const p = load<f64>(a + axis),
          q = load<f64>(b + axis);
        store<f64>(sample + axis, p + outward * (q - p + across * (load<f64>(c + axis) - q)));
      }
      const scale = 1 / length;
      scatter(sample, index, load<i8>(signs + face) < 0 ? -1 : 1, x * scale, y * scale, z * scale);
    }
    setWord(placed, surface, index);
  }
}

/**
 * Writes two rays of assembly/mesh/tree-rays.ts for each sample, from its front and from its back.
 * `frame` is a centre and a unit.
 */
export function localRays(from: u32, to: u32, samples: usize, frame: usize, rays: usize): void {
  for (let index = from; index < to; index++) {
    for (let axis: u32 = 0; axis < 3; axis++) {
      const at = samples + SAMPLE * index + 8 * axis;
      const place = (load<f64>(at) - load<f64>(frame + 8 * axis)) / load<f64>(frame, 24);
      const lift = CLEAR * load<f64>(at, NORMAL),
        step = <f32>(2 * load<f64>(at, DIRECTION));
      const ray = rays + 48 * index + 4 * axis;
      store<f32>(ray, <f32>(place + lift));
      store<f32>(ray, step, 12);
      store<f32>(ray, <f32>(place - lift), 24);
      store<f32>(ray, -step, 36);
    }
  }
}

// @inline
function raise(sample: usize, height: f64, point: u32): void {
  if (load<u32>(sample, POINT) != 0 && height <= load<f64>(sample, HEIGHT)) return;
  store<f64>(sample, height, HEIGHT);
  store<u32>(sample, point + 1, POINT);
}

/** The room that a surface has beyond its `counts` is for its furthest corners, both ways along each of the first `axes`. */
export function findExtremes(
  from: u32,
  to: u32,
  positions: usize,
  triangles: usize,
  ofFace: usize,
  counts: usize,
  starts: usize,
  axes: usize,
  samples: usize,
): void {
  for (let corner = 3 * from; corner < 3 * to; corner++) {
    const surface = word(ofFace, corner / 3);
    const point = word(triangles, corner);
    const at = positions + 24 * point;
    let axis = axes;
    for (let index = word(starts, surface) + word(counts, surface); index < word(starts, surface + 1); index += 2) {
      const height =
        load<f64>(axis) * load<f64>(at) +
        load<f64>(axis, 8) * load<f64>(at, 8) +
        load<f64>(axis, 16) * load<f64>(at, 16);
      raise(samples + SAMPLE * index, -height, point);
      raise(samples + SAMPLE * (index + 1), height, point);
      axis += 24;
    }
  }
}

export function placeExtremes(
  from: u32,
  to: u32,
  positions: usize,
  counts: usize,
  starts: usize,
  samples: usize,
): void {
  for (let surface = from; surface < to; surface++) {
    for (let index = word(starts, surface) + word(counts, surface); index < word(starts, surface + 1); index += 2) {
      const sample = samples + SAMPLE * index;
      const lowest = positions + 24 * (load<u32>(sample, POINT) - 1),
        highest = positions + 24 * (load<u32>(sample + SAMPLE, POINT) - 1);
      for (let axis: usize = 0; axis < 24; axis += 8) {
        const low = load<f64>(lowest + axis),
          high = load<f64>(highest + axis);
        store<f64>(sample + axis, low + INSET * (high - low));
        store<f64>(sample + SAMPLE + axis, high + INSET * (low - high));
      }
    }
  }
}
