// Which points and faces belong together. A function that lists items appends them at `count`, and returns the new count.
import {
  CHUNK,
  crossX,
  crossY,
  crossZ,
  distanceSquared,
  nextSide,
  pointAt,
  previousSide,
  setWord,
  squared,
  word,
} from './mesh';

/** 0 and −0 are one place with different bits. */
// @inline
function bitsOf(value: f64): u32 {
  const bits = reinterpret<u64>(value == 0 ? 0 : value);
  return <u32>bits ^ <u32>(bits >> 32);
}

/** `slots` is a hash table of `mask` + 1 points, each plus 1. Counts the points that repeat an earlier one. */
export function weldPoints(
  from: u32,
  to: u32,
  count: u32,
  positions: usize,
  slots: usize,
  mask: u32,
  first: usize,
): u32 {
  const shift = clz(mask);
  for (let point = from; point < to; point++) {
    const at = positions + 24 * point;
    const x = load<f64>(at),
      y = load<f64>(at, 8),
      z = load<f64>(at, 16);
    let hash = bitsOf(x) * 0x9e3779b1;
    hash = (hash ^ (hash >> 15) ^ bitsOf(y)) * 0x85ebca6b;
    hash = (hash ^ (hash >> 15) ^ bitsOf(z)) * 0xc2b2ae35;
    let slot = hash >> shift;
    let held = word(slots, slot);
    while (held != 0) {
      const other = positions + 24 * (held - 1);
      if (load<f64>(other) == x && load<f64>(other, 8) == y && load<f64>(other, 16) == z) break;
      slot = (slot + 1) & mask;
      held = word(slots, slot);
    }
    if (held == 0) setWord(slots, slot, point + 1);
    else count++;
    setWord(first, point, held == 0 ? point : held - 1);
  }
  return count;
}

/**
 * Moves the faces that stay to the front of `triangles`, `sources`, `copies` and `votes`, and lists the sources of the others.
 * Faces are their own sources unless they are `traced`. `target` and `marked` may be 0.
 */
export function keepFaces(
  from: u32,
  to: u32,
  count: u32,
  triangles: usize,
  target: usize,
  marked: usize,
  traced: bool,
  sources: usize,
  copies: usize,
  votes: usize,
  dropped: usize,
): u32 {
  for (let face = from; face < to; face++) {
    let a = word(triangles, 3 * face),
      b = word(triangles, 3 * face + 1),
      c = word(triangles, 3 * face + 2);
    if (target) {
      a = word(target, a);
      b = word(target, b);
      c = word(target, c);
    }
    const source = traced ? word(sources, face) : face;
    if (a == b || b == c || c == a || (marked != 0 && load<u8>(marked + face) != 0)) {
      setWord(dropped, face - count, source);
      continue;
    }
    setWord(triangles, 3 * count, a);
    setWord(triangles, 3 * count + 1, b);
    setWord(triangles, 3 * count + 2, c);
    store<u8>(copies + count, load<u8>(copies + face));
    store<u8>(votes + count, load<u8>(votes + face));
    setWord(sources, count++, source);
  }
  return count;
}

/** `heads` and `chain` hold side + 1. The hash keeps nearby indices in nearby buckets, which the cache likes. */
export function linkSides(
  from: u32,
  to: u32,
  triangles: usize,
  rings: usize,
  heads: usize,
  mask: u32,
  chain: usize,
): void {
  for (let side = from; side < to; side++) {
    const a = word(triangles, side),
      b = word(triangles, nextSide(side));
    const bucket = (a + b + 3 * min(a, b)) & mask;
    let held = word(heads, bucket);
    while (held != 0) {
      const c = word(triangles, held - 1);
      if ((c == a || c == b) && c + word(triangles, nextSide(held - 1)) == a + b) break;
      held = word(chain, held - 1);
    }
    if (held == 0) {
      setWord(rings, side, side);
      setWord(chain, side, word(heads, bucket));
      setWord(heads, bucket, side + 1);
    } else {
      setWord(rings, side, word(rings, held - 1));
      setWord(rings, held - 1, side);
    }
  }
}

export function listIrregular(from: u32, to: u32, count: u32, triangles: usize, rings: usize, list: usize): u32 {
  for (let side = from; side < to; side++) {
    const other = word(rings, side);
    if (word(rings, other) != side || word(triangles, other) == word(triangles, side)) setWord(list, count++, side);
  }
  return count;
}

/** Thins a list of sides out to the open ones. */
export function listOpen(from: u32, to: u32, count: u32, rings: usize, list: usize): u32 {
  for (let at = from; at < to; at++) {
    const side = word(list, at);
    if (word(rings, side) == side) setWord(list, count++, side);
  }
  return count;
}

/** Marks each later face on the same three points as `spare`, and lists pairs: a side of the first, and that of the copy. */
export function markCopies(
  from: u32,
  to: u32,
  count: u32,
  triangles: usize,
  rings: usize,
  spare: usize,
  list: usize,
): u32 {
  for (let face = from; face < to; face++) {
    if (load<u8>(spare + face)) continue;
    const side = 3 * face;
    for (let other = word(rings, side); other != side; other = word(rings, other)) {
      if (word(triangles, previousSide(other)) != word(triangles, side + 2)) continue;
      store<u8>(spare + other / 3, 1);
      setWord(list, count++, side);
      setWord(list, count++, other);
    }
  }
  return count;
}

/** Marks the faces whose height is lost in the rounding of their length (as float32) or of their place (as float64). */
export function markDegenerates(
  chunk: u32,
  _thread: u32,
  faces: u32,
  positions: usize,
  triangles: usize,
  marks: usize,
): void {
  for (let face = CHUNK * chunk, end = min(faces, face + CHUNK); face < end; face++) {
    const a = pointAt(positions, triangles, 3 * face);
    const b = pointAt(positions, triangles, 3 * face + 1);
    const c = pointAt(positions, triangles, 3 * face + 2);
    const length = sqrt(max(distanceSquared(a, b), max(distanceSquared(b, c), distanceSquared(c, a))));
    const farness = abs(load<f64>(a)) + abs(load<f64>(a, 8)) + abs(load<f64>(a, 16));
    const rounding = (<f64>f32.EPSILON / 2) * length + 2 * f64.EPSILON * farness;
    store<bool>(marks + face, sqrt(squared(crossX(a, b, c), crossY(a, b, c), crossZ(a, b, c))) <= length * rounding);
  }
}
