import {
  cosineBetween,
  crossX,
  crossY,
  crossZ,
  nextSide,
  pointAt,
  setWord,
  squared,
  stepX,
  stepY,
  stepZ,
  word,
} from './mesh';

// `Parting` of src/compute/repair-kernels.ts.
const COPIES = 1;
const FOLDS = 2;
const SIDEDNESS = 3;
const DIRECTION = 4;

/** Faces that meet at less than 45° lie back to back, as at the rim of a double-sided sheet. */
const FOLDED = -0.7;
/** 2⁶⁴ over the golden ratio, whose products scatter well. */
const MIX: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

// @inline
function parts(
  parting: i32,
  side: u32,
  other: u32,
  positions: usize,
  triangles: usize,
  copies: usize,
  votes: usize,
): bool {
  const face = side / 3,
    neighbour = other / 3;
  const disagree = word(triangles, side) == word(triangles, other);
  if (parting == COPIES) return load<u8>(copies + face) != load<u8>(copies + neighbour);
  if (parting == FOLDS) return (disagree ? -1.0 : 1.0) * cosineBetween(positions, triangles, face, neighbour) < FOLDED;
  if (parting < SIDEDNESS) return false;
  const sided = load<i8>(votes + face) != 0;
  return sided != (load<i8>(votes + neighbour) != 0) || (parting == DIRECTION && disagree && sided);
}

/**
 * A breadth-first search whose queue, `items`, ends up holding the faces patch by patch. Counts the patches. Sides whose
 * neighbour points the other way wait in `waiting` and are crossed last, so a one-sided surface keeps the seam it has.
 * `state` holds the length of the queue, the number that wait, and the first face that may be unreached.
 */
export function spread(
  from: u32,
  to: u32,
  count: u32,
  parting: i32,
  positions: usize,
  triangles: usize,
  rings: usize,
  copies: usize,
  votes: usize,
  ofFace: usize,
  signs: usize,
  items: usize,
  starts: usize,
  waiting: usize,
  state: usize,
): u32 {
  let reached = word(state, 0),
    pending = word(state, 1),
    seed = word(state, 2);
  for (let at = from; at < to; at++) {
    while (at == reached && pending > 0) {
      const side = word(waiting, --pending);
      const across = word(rings, side) / 3;
      if (load<i8>(signs + across)) continue;
      store<i8>(signs + across, -load<i8>(signs + side / 3));
      setWord(items, reached++, across);
    }
    if (at == reached) {
      while (load<i8>(signs + seed)) seed++;
      setWord(starts, count++, at);
      store<i8>(signs + seed, 1);
      setWord(items, reached++, seed);
    }
    const face = word(items, at);
    setWord(ofFace, face, count - 1);
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      const other = word(rings, side);
      const neighbour = other / 3;
      if (load<i8>(signs + neighbour) != 0 || word(rings, other) != side) continue;
      if (parts(parting, side, other, positions, triangles, copies, votes)) continue;
      if (word(triangles, other) == word(triangles, side)) {
        setWord(waiting, pending++, side);
      } else {
        store<i8>(signs + neighbour, load<i8>(signs + face));
        setWord(items, reached++, neighbour);
      }
    }
  }
  setWord(state, 0, reached);
  setWord(state, 1, pending);
  setWord(state, 2, seed);
  return count;
}

/** Whether the side's edge has one other face, and that is of the same patch. */
// @inline
export function isInner(side: u32, rings: usize, ofFace: usize): bool {
  const other = word(rings, side);
  return other != side && word(rings, other) == side && word(ofFace, side / 3) == word(ofFace, other / 3);
}

/** Marks the patches in which two neighbours disagree, turned as they are, and counts such sides. */
export function markOneSided(
  from: u32,
  to: u32,
  count: u32,
  triangles: usize,
  rings: usize,
  ofFace: usize,
  signs: usize,
  oneSided: usize,
): u32 {
  for (let side = from; side < to; side++) {
    const other = word(rings, side);
    const disagree = word(triangles, side) == word(triangles, other);
    const turned = load<i8>(signs + side / 3) != load<i8>(signs + other / 3);
    if (disagree == turned || !isInner(side, rings, ofFace)) continue;
    store<u8>(oneSided + word(ofFace, side / 3), 1);
    count++;
  }
  return count;
}

/** For each patch: adds up hashes of the edges of its outline, counts those, and marks it if one has three faces or more. */
export function traceOutlines(
  from: u32,
  to: u32,
  triangles: usize,
  rings: usize,
  ofFace: usize,
  hashes: usize,
  corners: usize,
  attached: usize,
): void {
  for (let side = from; side < to; side++) {
    if (isInner(side, rings, ofFace)) continue;
    const patch = word(ofFace, side / 3);
    if (word(rings, word(rings, side)) != side) store<u8>(attached + patch, 1);
    const a = word(triangles, side),
      b = word(triangles, nextSide(side));
    let hash = ((<u64>min(a, b)) << 32) | max(a, b);
    for (let round = 0; round < 3; round++) hash = (hash ^ (hash >> 32)) * MIX;
    // Fractions of 52 bits add up exactly, and so in any order.
    const sum = load<f64>(hashes + 8 * patch) + <f64>(hash >> 12) * f64.EPSILON;
    store<f64>(hashes + 8 * patch, sum - floor(sum));
    setWord(corners, patch, word(corners, patch) + 1);
  }
}

// @inline
function addPair(at: usize, first: f64, second: f64): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2(first, second)));
}

/** Adds each face to its patch's sums, at the offsets of `Sum`, and to its lowest and highest x, y and z. */
export function addUp(
  from: u32,
  to: u32,
  positions: usize,
  triangles: usize,
  votes: usize,
  ofFace: usize,
  signs: usize,
  sums: usize,
  lows: usize,
  highs: usize,
): void {
  const origin = pointAt(positions, triangles, 0);
  for (let face = from; face < to; face++) {
    const a = pointAt(positions, triangles, 3 * face);
    const b = pointAt(positions, triangles, 3 * face + 1);
    const c = pointAt(positions, triangles, 3 * face + 2);
    const half = 0.5 * <f64>load<i8>(signs + face);
    const nx = half * crossX(a, b, c),
      ny = half * crossY(a, b, c),
      nz = half * crossZ(a, b, c);
    const x = stepX(origin, a) + (stepX(a, b) + stepX(a, c)) / 3;
    const y = stepY(origin, a) + (stepY(a, b) + stepY(a, c)) / 3;
    const z = stepZ(origin, a) + (stepZ(a, b) + stepZ(a, c)) / 3;
    const area = sqrt(squared(nx, ny, nz));
    const given = load<i8>(votes + face);
    const say = given == 0 ? 0 : sqrt(area);
    const patch = word(ofFace, face);
    const at = sums + 80 * patch;
    addPair(at, area, area * x);
    addPair(at + 16, area * y, area * z);
    addPair(at + 32, say, 2 * half * (given < 0 ? -say : say));
    addPair(at + 48, (nx * x + ny * y + nz * z) / 3, nx);
    addPair(at + 64, ny, nz);
    // x and y, then y and z.
    for (let offset: usize = 0; offset <= 8; offset += 8) {
      const p = v128.load(a + offset),
        q = v128.load(b + offset),
        r = v128.load(c + offset);
      const low = lows + 24 * patch + offset,
        high = highs + 24 * patch + offset;
      v128.store(low, f64x2.pmin(v128.load(low), f64x2.pmin(p, f64x2.pmin(q, r))));
      v128.store(high, f64x2.pmax(v128.load(high), f64x2.pmax(p, f64x2.pmax(q, r))));
    }
  }
}
