// A one-sided patch must have a seam, and a search through randomly flipped faces leaves it anywhere. These passes turn the
// faces of such patches anew: clusters of faces merge across their longest and flattest borders first, so the seam ends up
// at the few weak edges that made the patch one-sided.
//
// Link n joins the clusters at `ends` 2n and 2n + 1. Its bond, a float64, is negative where one must turn to fit the other.
// `parents` holds twice (parent + 1), plus 1 for a face that is turned relative to its parent, and 0 at a root.
import { cosineBetween, distanceSquared, nextSide, pointAt, setWord, word } from './mesh';
import { isInner } from './patches';

/** A fold holds two faces together with this share of the strength of a flat edge. */
const FOLD = 0.05;

/** Appends a link for each inner edge of the one-sided patches. */
export function listLinks(
  from: u32,
  to: u32,
  count: u32,
  positions: usize,
  triangles: usize,
  rings: usize,
  ofFace: usize,
  oneSided: usize,
  ends: usize,
  bonds: usize,
): u32 {
  for (let side = from; side < to; side++) {
    const other = word(rings, side);
    if (!load<u8>(oneSided + word(ofFace, side / 3)) || other <= side || !isInner(side, rings, ofFace)) continue;
    const agreement: f64 = word(triangles, side) == word(triangles, other) ? -1 : 1;
    const flatness = (1 + agreement * cosineBetween(positions, triangles, side / 3, other / 3)) / 2;
    const length = sqrt(
      distanceSquared(pointAt(positions, triangles, side), pointAt(positions, triangles, nextSide(side))),
    );
    setWord(ends, 2 * count, side / 3);
    setWord(ends, 2 * count + 1, other / 3);
    store<f64>(bonds + 8 * count++, agreement * length * (FOLD + flatness));
  }
  return count;
}

/** Twice the face's root, plus 1 if it is turned relative to that. */
function rootOf(parents: usize, face: u32): u32 {
  let turned: u32 = 0;
  for (let held = word(parents, face); held != 0; held = word(parents, face)) {
    const above = word(parents, (held >> 1) - 1);
    if (above != 0) setWord(parents, face, (held = above ^ (held & 1)));
    turned ^= held & 1;
    face = (held >> 1) - 1;
  }
  return 2 * face + turned;
}

/** Lists the ends at each cluster, in rising order. `heads` and `chain` hold end + 1. */
export function chainEnds(from: u32, to: u32, total: u32, ends: usize, heads: usize, chain: usize): void {
  for (let at = from; at < to; at++) {
    const end = total - 1 - at;
    setWord(chain, end, word(heads, word(ends, end)));
    setWord(heads, word(ends, end), end + 1);
  }
}

/** Joins each cluster to the neighbour with the strongest bond in sum. It leaves `heads` and `sums` zero. */
export function joinClusters(
  from: u32,
  to: u32,
  ends: usize,
  bonds: usize,
  heads: usize,
  chain: usize,
  sums: usize,
  parents: usize,
): void {
  for (let cluster = from; cluster < to; cluster++) {
    const head = word(heads, cluster);
    if (head == 0) continue;
    setWord(heads, cluster, 0);
    for (let held = head; held != 0; held = word(chain, held - 1)) {
      const sum = sums + 8 * word(ends, (held - 1) ^ 1);
      store<f64>(sum, load<f64>(sum) + load<f64>(bonds + 8 * ((held - 1) >> 1)));
    }
    let partner = cluster;
    let strongest: f64 = 0;
    for (let held = head; held != 0; held = word(chain, held - 1)) {
      const other = word(ends, (held - 1) ^ 1);
      const sum = load<f64>(sums + 8 * other);
      store<f64>(sums + 8 * other, 0);
      if (partner != cluster && !(abs(sum) > abs(strongest))) continue;
      strongest = sum;
      partner = other;
    }
    const a = rootOf(parents, cluster),
      b = rootOf(parents, partner);
    if (a >> 1 != b >> 1) setWord(parents, a >> 1, (b + 2) ^ (a & 1) ^ <u32>(strongest < 0));
  }
}

/** Moves the links from clusters to their roots, and counts those that are not inside one. */
export function relink(from: u32, to: u32, count: u32, ends: usize, bonds: usize, parents: usize): u32 {
  for (let link = from; link < to; link++) {
    const a = rootOf(parents, word(ends, 2 * link)),
      b = rootOf(parents, word(ends, 2 * link + 1));
    if (a >> 1 == b >> 1) continue;
    const bond = load<f64>(bonds + 8 * link);
    setWord(ends, 2 * count, a >> 1);
    setWord(ends, 2 * count + 1, b >> 1);
    store<f64>(bonds + 8 * count++, (a ^ b) & 1 ? -bond : bond);
  }
  return count;
}

export function turnClusters(from: u32, to: u32, ofFace: usize, oneSided: usize, parents: usize, signs: usize): void {
  for (let face = from; face < to; face++)
    if (load<u8>(oneSided + word(ofFace, face))) store<i8>(signs + face, rootOf(parents, face) & 1 ? -1 : 1);
}
