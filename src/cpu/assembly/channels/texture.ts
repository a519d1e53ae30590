// Reads textures in linear light. A level of an image is the address of its texels, its width and its height. Each is followed
// by one of half the size, down to a single texel.
import { dot3, xOf, yOf } from '../mesh/vertices';
import { add, mul, splat, sub } from '../shared/lanes';
import { linearOf, packedOf } from './srgb';
import { within } from './target';

const LEVEL_BYTES = 12;
const WIDTH = 4;
const HEIGHT = 8;
/** In the order of `WRAPS` in src/cpu/channels/paint.ts. */
const MIRROR = 1;
const CLAMP = 2;
/**
 * Texels weigh as much as their alpha byte: the colour of clear ones is often black or white, and must not fringe the rest.
 * This is added to it, so that a wholly clear place still has its colour.
 */
const CLEAR_WEIGHT: f32 = 1e-4;

/** The texture in hand. */
let finest: usize = 0;
let level: usize = 0;
let wrapU = 0;
let wrapV = 0;
let span: f64 = 0;
let sharpness: f64 = 0;

/** Colours will be means over a square of `texels` of the finest level. Texels are squares too, so pixel art stays crisp. */
export function useTexture(levels: usize, alongU: i32, alongV: i32, texels: f64): void {
  finest = levels;
  wrapU = alongU;
  wrapV = alongV;
  span = texels;
  let left = texels;
  for (level = levels; left > Math.SQRT2 && (load<i32>(level, WIDTH) | load<i32>(level, HEIGHT)) > 1; left /= 2)
    level += LEVEL_BYTES;
  sharpness = left >= 1 ? 1 : left > 1e-6 ? 1 / left : 1e6;
}

// @inline
export function sideOf(levels: usize, axis: i32): f64 {
  return <f64>load<i32>(levels + (axis << 2), WIDTH);
}

function folded(place: f64, side: i32, wrap: i32): i32 {
  if (wrap == CLAMP || !(abs(place) < 1e18)) return place > 0 ? side - 1 : 0;
  const period = <i64>(wrap == MIRROR ? 2 * side : side);
  const remainder = <i64>place % period;
  const index = <i32>(remainder < 0 ? remainder + period : remainder);
  return index < side ? index : <i32>period - 1 - index;
}

/** The texel that a whole number stands for, also beyond the image's side. */
// @inline
function wrapped(place: f64, side: i32, wrap: i32): i32 {
  return place >= 0 && place < <f64>side ? <i32>place : folded(place, side, wrap);
}

export function clearAlpha(chunk: u32, _thread: u32, chunkSize: u32, texels: usize, count: u32): void {
  const end = texels + (min((chunk + 1) * chunkSize, count) << 2);
  for (let at = texels + ((chunk * chunkSize) << 2); at < end; at += 16)
    v128.store(at, v128.and(v128.load(at), i32x4.splat(0xffffff)));
}

/** Sets these bits in the alpha of `count` texels of a row, in the finest level of the texture in hand. Threads may do so in any order. */
export function markRun(row: f64, first: f64, count: i32, alpha: u8): void {
  const width = load<i32>(finest, WIDTH);
  const texels = load<usize>(finest) + ((wrapped(row, load<i32>(finest, HEIGHT), wrapV) * width) << 2);
  if (alpha == 255 && first >= 0 && first + count <= <f64>width) {
    for (let at = texels + ((<i32>first) << 2), end = at + (count << 2); at < end; at += 4) store<u8>(at, 255, 3);
    return;
  }
  for (let n = 0; n < count; n++) {
    const at = texels + (wrapped(first + n, width, wrapU) << 2) + 3;
    if (alpha == 255) store<u8>(at, alpha);
    else atomic.or<u8>(at, alpha);
  }
}

/** A texel's colour times its weight, with that weight in lane 3. */
// @inline
function weighed(tables: usize, texel: u32, share: f32): v128 {
  return mul(linearOf(tables, texel), splat(share * (<f32>(texel >> 24) + CLEAR_WEIGHT)));
}

// @inline
function meanOf(sum: v128): v128 {
  return f32x4.div(sum, v128.shuffle<f32>(sum, sum, 3, 3, 3, 3));
}

// @inline
export function filtered(tables: usize, place: v128): v128 {
  const width = load<i32>(level, WIDTH);
  const height = load<i32>(level, HEIGHT);
  const x = <f64>xOf(place) * width - 0.5;
  const y = <f64>yOf(place) * height - 0.5;
  const across = <f32>within((x - floor(x) - 0.5) * sharpness + 0.5);
  const down = <f32>within((y - floor(y) - 0.5) * sharpness + 0.5);
  const left = wrapped(floor(x), width, wrapU) << 2;
  const right = wrapped(floor(x) + 1, width, wrapU) << 2;
  const upper = load<usize>(level) + ((wrapped(floor(y), height, wrapV) * width) << 2);
  const lower = load<usize>(level) + ((wrapped(floor(y) + 1, height, wrapV) * width) << 2);
  const a = load<u32>(upper + left);
  const b = load<u32>(upper + right);
  const c = load<u32>(lower + left);
  const d = load<u32>(lower + right);
  if (!((a ^ b) | (a ^ c) | (a ^ d))) return linearOf(tables, a);
  const above = add(weighed(tables, a, (1 - across) * (1 - down)), weighed(tables, b, across * (1 - down)));
  const below = add(weighed(tables, c, (1 - across) * down), weighed(tables, d, across * down));
  return meanOf(add(above, below));
}

/** The colour of one texel: of five within the square, the nearest to its `mean`. */
export function picked(tables: usize, place: v128, mean: v128): v128 {
  const width = load<i32>(finest, WIDTH);
  const height = load<i32>(finest, HEIGHT);
  let best = mean;
  let least: f32 = Infinity;
  // The middle, then a rotated grid, so that the taps do not all fall on one stripe.
  let across: f64 = 0;
  let down: f64 = 0;
  for (let tap = 0; tap < 5 && least > 0; tap++) {
    const column = wrapped(floor(<f64>xOf(place) * width + across * span), width, wrapU);
    const row = wrapped(floor(<f64>yOf(place) * height + down * span), height, wrapV);
    const texel = load<u32>(load<usize>(finest) + ((row * width + column) << 2));
    const colour = linearOf(tables, texel);
    const clearness: f32 = 1 - <f32>(texel >> 24) / 255;
    const error = dot3(sub(colour, mean), sub(colour, mean)) + 3 * clearness;
    if (error < least) {
      least = error;
      best = colour;
    }
    const turned = tap ? -across : 0.375;
    across = tap ? down : 0.125;
    down = turned;
  }
  return best;
}

/** The nth of the texels that are paired off. An odd side is spread evenly, so that the image does not drift from level to level. */
// @inline
function paired(n: i32, side: i32): i32 {
  return side & 1 ? <i32>(((<f64>n + 0.5) * side) / (side + 1)) : n;
}

/** Makes `rows` rows of the level after `source`. */
export function halveImage(chunk: i32, _thread: i32, rows: i32, source: usize, tables: usize): void {
  const width = load<i32>(source, WIDTH);
  const height = load<i32>(source, HEIGHT);
  const columns = (width + 1) >> 1;
  for (let y = chunk * rows; y < min((chunk + 1) * rows, (height + 1) >> 1); y++) {
    const upper = load<usize>(source) + ((paired(2 * y, height) * width) << 2);
    const lower = load<usize>(source) + ((paired(2 * y + 1, height) * width) << 2);
    const row = load<usize>(source, LEVEL_BYTES) + ((y * columns) << 2);
    for (let x = 0; x < columns; x++) {
      const left = paired(2 * x, width) << 2;
      const right = paired(2 * x + 1, width) << 2;
      const a = load<u32>(upper + left);
      const b = load<u32>(upper + right);
      const c = load<u32>(lower + left);
      const d = load<u32>(lower + right);
      let mean = a;
      if ((a ^ b) | (a ^ c) | (a ^ d)) {
        const above = add(weighed(tables, a, 1), weighed(tables, b, 1));
        const below = add(weighed(tables, c, 1), weighed(tables, d, 1));
        const alpha = ((a >> 24) + (b >> 24) + (c >> 24) + (d >> 24) + 3) >> 2;
        mean = packedOf(tables, meanOf(add(above, below))) | (alpha << 24);
      }
      store<u32>(row + (x << 2), mean);
    }
  }
}
