// Joins the points of matching banks into clusters, and finds the place where each cluster meets.
import { WIDEST } from './edge-tree';
import { PAIR } from './match';
import { CHUNK, crossX, crossY, crossZ, nextSide, pointAt, setWord, squared, stepX, stepY, stepZ, word } from './mesh';

/** Where more than two faces meet at a crack, all pairs within this factor of the best, and this margin, are closed. */
const NEARLY_BEST = 1.3;
const NEARLY_EQUAL = 1e-3;
/** Pulls towards the mean of the points, where their planes leave a direction free. */
const STIFFNESS = 0.003;
/** Nearly parallel planes cross far away, so a cluster meets within this many times its own radius. */
const LEASH = 3;

/** Writes the point at each end, and lists the ends at each point. `firstEnds` and `nextEnds` hold end + 1. */
export function listEnds(
  from: u32,
  to: u32,
  triangles: usize,
  open: usize,
  points: usize,
  firstEnds: usize,
  nextEnds: usize,
): void {
  for (let end = from; end < to; end++) {
    const side = word(open, end >> 1);
    const point = word(triangles, end & 1 ? nextSide(side) : side);
    setWord(points, end, point);
    setWord(nextEnds, end, word(firstEnds, point));
    setWord(firstEnds, point, end + 1);
  }
}

/** Lowers each edge's `best` misfit, a float32. */
export function rateBanks(from: u32, to: u32, pairs: usize, best: usize): void {
  for (let pair = pairs + PAIR * from; pair < pairs + PAIR * to; pair += PAIR) {
    const misfit = <f32>load<f64>(pair, 8);
    if (misfit < 0) continue;
    for (let k: u32 = 0; k < 2; k++) {
      const at = best + 4 * (word(pair, k) >> 1);
      store<f32>(at, min(load<f32>(at), misfit));
    }
  }
}

/** `parents` holds parent + 1, and 0 at a root, which is the lowest point of its cluster. */
function rootOf(parents: usize, point: u32): u32 {
  for (let held = word(parents, point); held != 0; held = word(parents, point)) {
    const above = word(parents, held - 1);
    if (above != 0) setWord(parents, point, above);
    point = (above != 0 ? above : held) - 1;
  }
  return point;
}

export function joinBanks(from: u32, to: u32, pairs: usize, best: usize, points: usize, parents: usize): void {
  for (let pair = pairs + PAIR * from; pair < pairs + PAIR * to; pair += PAIR) {
    const misfit = max(0, load<f64>(pair, 8));
    let bestFor = 0;
    for (let k: u32 = 0; k < 2; k++) {
      if (misfit <= NEARLY_BEST * load<f32>(best + 4 * (word(pair, k) >> 1)) + NEARLY_EQUAL) bestFor++;
    }
    // A third face at a crack joins the other two, but only if it fits well.
    if (bestFor < (misfit < WIDEST / 2 ? 1 : 2)) continue;
    for (let k: u32 = 0; k < 2; k++) {
      const a = rootOf(parents, word(points, word(pair, 0) ^ k));
      const b = rootOf(parents, word(points, word(pair, 1) ^ k));
      if (a != b) setWord(parents, max(a, b), min(a, b) + 1);
    }
  }
}

/** Writes each point's root to `target`, and chains the points of a cluster in rising order, from the root to a 0. */
export function listMembers(from: u32, to: u32, total: u32, parents: usize, target: usize, nextMembers: usize): void {
  for (let at = from; at < to; at++) {
    const point = total - 1 - at;
    const root = rootOf(parents, point);
    setWord(target, point, root);
    if (root == point) continue;
    setWord(nextMembers, point, word(nextMembers, root));
    setWord(nextMembers, root, point);
  }
}

/** Moves each cluster to where the planes of its faces meet, so closing the cracks of a box gives back its corners. */
export function meetPoints(
  chunk: u32,
  _thread: u32,
  total: u32,
  positions: usize,
  triangles: usize,
  open: usize,
  firstEnds: usize,
  nextEnds: usize,
  target: usize,
  nextMembers: usize,
  moved: usize,
): void {
  for (let root = CHUNK * chunk, last = min(total, root + CHUNK); root < last; root++) {
    if (word(target, root) != root || word(nextMembers, root) == 0) continue;
    const origin = positions + 24 * root;
    let size: f64 = 1;
    for (let point = word(nextMembers, root); point != 0; point = word(nextMembers, point)) size++;
    let meanX: f64 = 0,
      meanY: f64 = 0,
      meanZ: f64 = 0;
    for (let point = word(nextMembers, root); point != 0; point = word(nextMembers, point)) {
      meanX += stepX(origin, positions + 24 * point) / size;
      meanY += stepY(origin, positions + 24 * point) / size;
      meanZ += stepZ(origin, positions + 24 * point) / size;
    }

    // The normal equations of the least squared distance to the planes, about the mean.
    let xx: f64 = 0,
      yy: f64 = 0,
      zz: f64 = 0,
      xy: f64 = 0,
      xz: f64 = 0,
      yz: f64 = 0;
    let pullX: f64 = 0,
      pullY: f64 = 0,
      pullZ: f64 = 0;
    let spread: f64 = 0;
    let member = root;
    do {
      const at = positions + 24 * member;
      const u = stepX(origin, at) - meanX,
        v = stepY(origin, at) - meanY,
        w = stepZ(origin, at) - meanZ;
      spread = max(spread, squared(u, v, w));
      for (let held = word(firstEnds, member); held != 0; held = word(nextEnds, held - 1)) {
        const corner = 3 * (word(open, (held - 1) >> 1) / 3);
        const a = pointAt(positions, triangles, corner);
        const b = pointAt(positions, triangles, corner + 1);
        const c = pointAt(positions, triangles, corner + 2);
        const length = sqrt(squared(crossX(a, b, c), crossY(a, b, c), crossZ(a, b, c)));
        const scale = length > 0 ? 1 / length : 0;
        const x = crossX(a, b, c) * scale,
          y = crossY(a, b, c) * scale,
          z = crossZ(a, b, c) * scale;
        xx += x * x;
        yy += y * y;
        zz += z * z;
        xy += x * y;
        xz += x * z;
        yz += y * z;
        const height = x * u + y * v + z * w;
        pullX += x * height;
        pullY += y * height;
        pullZ += z * height;
      }
      member = word(nextMembers, member);
    } while (member != 0);

    // Cramer's rule.
    const extra = STIFFNESS * (xx + yy + zz > 0 ? xx + yy + zz : 1);
    xx += extra;
    yy += extra;
    zz += extra;
    const a = yy * zz - yz * yz,
      b = xz * yz - xy * zz,
      c = xy * yz - xz * yy;
    const d = xx * zz - xz * xz,
      e = xy * xz - xx * yz,
      f = xx * yy - xy * xy;
    const determinant = xx * a + xy * b + xz * c;
    const x = (a * pullX + b * pullY + c * pullZ) / determinant;
    const y = (b * pullX + d * pullY + e * pullZ) / determinant;
    const z = (c * pullX + e * pullY + f * pullZ) / determinant;
    const leash = min(1, LEASH * sqrt(spread / (squared(x, y, z) > 0 ? squared(x, y, z) : 1)));
    member = root;
    do {
      store<f64>(moved + 24 * member, load<f64>(origin) + meanX + leash * x);
      store<f64>(moved + 24 * member, load<f64>(origin, 8) + meanY + leash * y, 8);
      store<f64>(moved + 24 * member, load<f64>(origin, 16) + meanZ + leash * z, 16);
      member = word(nextMembers, member);
    } while (member != 0);
  }
}
