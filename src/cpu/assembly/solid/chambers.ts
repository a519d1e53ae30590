// A chamber is a set of nodes of one level that unmarked edges join. A node's level is its winding number, rounded, up to 1.
import { INSIDE_TILE, OUTSIDE_TILE } from '../mesh/slots';
import { ALL, recordOf, slotAddress, storeAt } from './cells';
import { FACE_BITS, FACES_DOWN, FACES_UP, OPEN, TWO_SIDED } from './marks';

/** The i32 of a chamber's tally, as `Tally` in src/compute/solid-kernels.ts. */
const NODES = 0;
const BORDER = 4;
const BACKS = 8;
const OPEN_FRONTS = 12;
const OTHER_FRONTS = 16;
const EITHER = 20;
const LEVEL = 24;
const FIRST = 28;

/** A winding number this near above a half counts as below it, so that noise cannot speckle the plane of a flat hole. */
export const TIE = 1e-4;

/** A chunk is 65,536 nodes. */
export function levelNodes(chunk: i32, _thread: i32, total: i32, windings: usize, levels: usize): void {
  for (let node = chunk << 16; node < min((chunk + 1) << 16, total); node += 4) {
    const rounded = f32x4.nearest(f32x4.sub(v128.load(windings + (node << 2)), f32x4.splat(<f32>TIE)));
    const level = i32x4.min_s(i32x4.trunc_sat_f32x4_s(rounded), i32x4.splat(1));
    const short = i16x8.narrow_i32x4_s(level, level);
    v128.store32_lane(levels + node, i8x16.narrow_i16x8_s(short, short), 0);
  }
}

// @inline
function rootOf(parents: usize, run: i32): i32 {
  let member = run;
  for (let parent = load<i32>(parents + (member << 2)); parent != member; parent = load<i32>(parents + (member << 2))) {
    const next = load<i32>(parents + (parent << 2));
    store<i32>(parents + (member << 2), next);
    member = next;
  }
  return member;
}

/** A bit for each of 16 nodes that its edge does not join to the node `stride` further on. */
// @inline
function breaksAmong(edges: usize, levels: usize, first: i32, stride: i32): i32 {
  const apart = v128.or(
    v128.load(edges + first),
    v128.xor(v128.load(levels + first), v128.load(levels + first + stride)),
  );
  return i8x16.bitmask(i8x16.ne(apart, i8x16.splat(0)));
}

/** Runs only rise along a row, so this sum tells one pair of neighbouring runs from the next. */
// @inline
function pairAt(labels: usize, node: i32, stride: i32): i32 {
  return load<i32>(labels + (node << 2)) + load<i32>(labels + ((node - stride) << 2));
}

/**
 * A run of joined nodes along z is one member of the union-find `parents`. Gives each node of plane x its run in `labels`,
 * after the `before` of earlier planes, and joins them to their neighbours'. Returns the number of runs so far.
 */
export function joinRuns(
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  marks: usize,
  levels: usize,
  labels: usize,
  parents: usize,
  x: i32,
  before: i32,
): i32 {
  const total = sizeX * sizeY * sizeZ;
  let runs = before;
  for (let y = 0; y < sizeY; y++) {
    const first = (x * sizeY + y) * sizeZ;
    const end = first + sizeZ;
    for (let node = first; node < end;) {
      store<i32>(parents + (runs << 2), runs);
      // Stores run ahead, and later runs write over them.
      for (let more = true; more && node < end;) {
        const breaks = breaksAmong(marks + 2 * total, levels, node, 1);
        for (let at = 0; at < 64; at += 16) v128.store(labels + (node << 2) + at, i32x4.splat(runs));
        more = !breaks;
        node += more ? 16 : ctz(breaks) + 1;
      }
      runs++;
    }
    for (let axis = x > 0 ? 0 : 1; axis < (y > 0 ? 2 : 1); axis++) {
      const stride = axis == 0 ? sizeY * sizeZ : sizeZ;
      let joined = -1;
      for (let start = first; start < end; start += 16) {
        const last = min(start + 15, end - 1);
        if (pairAt(labels, last, stride) == joined) continue;
        for (
          let left = ~breaksAmong(marks + axis * total, levels, start - stride, stride) & ((2 << (last - start)) - 1);
          left;
          left &= left - 1
        ) {
          const node = start + ctz(left);
          if (pairAt(labels, node, stride) == joined) continue;
          joined = pairAt(labels, node, stride);
          const a = rootOf(parents, load<i32>(labels + (node << 2)));
          const b = rootOf(parents, load<i32>(labels + ((node - stride) << 2)));
          store<i32>(parents + (max(a, b) << 2), min(a, b));
        }
      }
    }
  }
  return runs;
}

/** Gives each run its chamber in place of its parent, and returns the number of chambers. */
export function numberChambers(runs: i32, parents: usize): i32 {
  let count = 0;
  for (let run = 0; run < runs; run++) {
    const parent = load<i32>(parents + (run << 2));
    store<i32>(parents + (run << 2), parent == run ? count++ : load<i32>(parents + (parent << 2)));
  }
  return count;
}

/** Gives each node of a plane its chamber in place of its run. */
export function labelNodes(chunk: i32, _thread: i32, sizeY: i32, sizeZ: i32, labels: usize, parents: usize): void {
  const first = labels + ((chunk * sizeY * sizeZ) << 2);
  for (let at = first; at < first + ((sizeY * sizeZ) << 2); at += 4)
    store<i32>(at, load<i32>(parents + (load<i32>(at) << 2)));
}

/** Leaves each node a byte in `bits`, with bit 1, 2 or 4 for an edge that crosses a face along x, y or z; and its label in 16 bits in `short`. */
export function shrinkNodes(
  total: i32,
  first: i32,
  count: i32,
  marks: usize,
  labels: usize,
  bits: usize,
  short: usize,
): void {
  for (let node = first << 4; node < count << 4; node += 16) {
    let packed = i8x16.splat(0);
    for (let axis = 2; axis >= 0; axis--)
      packed = i8x16.add(
        i8x16.add(packed, packed),
        i8x16.min_u(v128.and(v128.load(marks + axis * total + node), i8x16.splat(<i8>FACE_BITS)), i8x16.splat(1)),
      );
    v128.store(bits + node, packed);
    const from = labels + (node << 2);
    v128.store(short + (node << 1), i16x8.narrow_i32x4_u(v128.load(from), v128.load(from, 16)));
    v128.store(short + (node << 1), i16x8.narrow_i32x4_u(v128.load(from, 32), v128.load(from, 48)), 16);
  }
}

// @inline
function count(tallies: usize, chamber: i32, what: i32, amount: i32): void {
  const at = tallies + (chamber << 5) + what;
  store<i32>(at, load<i32>(at) + amount);
}

/** `back` is the direction in which a face shows its back to this end. Faces both ways are a thin wall, which shows its fronts. */
// @inline
function seenOf(mark: i32, back: i32): i32 {
  const directions = mark & (FACES_UP | FACES_DOWN);
  if (!directions) return EITHER;
  if (directions == back) return BACKS;
  return mark & OPEN && directions != (FACES_UP | FACES_DOWN) && !(mark & TWO_SIDED) ? OPEN_FRONTS : OTHER_FRONTS;
}

/**
 * Adds plane x to the tallies. Lists two chambers for each edge between them that crosses no face, after `before` such pairs,
 * and returns their number. `overLids` gets a byte for each pair.
 */
export function tallyChambers(
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  marks: usize,
  levels: usize,
  labels: usize,
  tallies: usize,
  contacts: usize,
  overLids: usize,
  x: i32,
  before: i32,
): i32 {
  const total = sizeX * sizeY * sizeZ;
  let found = before;
  for (let y = 0; y < sizeY; y++) {
    const first = (x * sizeY + y) * sizeZ;
    const end = first + sizeZ;
    for (let start = first, node = first + 1; node <= end; node++) {
      const chamber = load<i32>(labels + (start << 2));
      while (node + 4 < end && i32x4.all_true(i32x4.eq(v128.load(labels + (node << 2)), i32x4.splat(chamber))))
        node += 4;
      if (node < end && load<i32>(labels + (node << 2)) == chamber) continue;
      if (!load<i32>(tallies + (chamber << 5), NODES)) {
        store<i32>(tallies + (chamber << 5), load<i8>(levels + start), LEVEL);
        store<i32>(tallies + (chamber << 5), start, FIRST);
      }
      count(tallies, chamber, NODES, node - start);
      count(
        tallies,
        chamber,
        BORDER,
        x == 0 || y == 0 || x == sizeX - 1 || y == sizeY - 1
          ? node - start
          : <i32>(start == first) + <i32>(node == end),
      );
      start = node;
    }
    for (let axis = 0; axis < 3; axis++) {
      if (axis == 0 ? x == sizeX - 1 : axis == 1 && y == sizeY - 1) continue;
      const stride = axis == 0 ? sizeY * sizeZ : axis == 1 ? sizeZ : 1;
      const edges = marks + axis * total;
      const last = axis == 2 ? end - 1 : end;
      for (let node = first; node < last; node++) {
        // Most edges lie within a chamber.
        while (
          node + 4 < last &&
          !load<u32>(edges + node) &&
          !v128.any_true(v128.xor(v128.load(labels + (node << 2)), v128.load(labels + ((node + stride) << 2))))
        )
          node += 4;
        const low = load<i32>(labels + (node << 2));
        const high = load<i32>(labels + ((node + stride) << 2));
        const mark = <i32>load<u8>(edges + node);
        if (mark & FACE_BITS) {
          count(tallies, low, seenOf(mark, FACES_UP), 1);
          count(tallies, high, seenOf(mark, FACES_DOWN), 1);
        } else if (low != high) {
          store<u8>(overLids + found, mark != 0);
          store<i32>(contacts + (found << 3), low);
          store<i32>(contacts + (found++ << 3), high, 4);
        }
      }
    }
  }
  return found;
}

/** A chunk is a layer of cells. `sides` has a mask for each cell, and `solid` a byte for each chamber. */
export function packSides(
  chunk: i32,
  _thread: i32,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  labels: usize,
  solid: usize,
  sides: usize,
): void {
  const cells = storeAt(sides);
  for (let y = 0; y < cells.cellsY; y++) {
    for (let z = 0; z < cells.cellsZ; z++) {
      const slot = (chunk * cells.cellsY + y) * cells.cellsZ + z;
      let any: u64 = 0;
      let all = ALL;
      for (let i = 0; i < 8; i++) {
        let plane: u64 = 0;
        for (let j = 0; j < min(8, sizeY - (y << 3)) && (chunk << 3) + i < sizeX; j++) {
          const row = labels + (((((chunk << 3) + i) * sizeY + (y << 3) + j) * sizeZ + (z << 3)) << 2);
          const label = v128.load32_splat(row);
          if (
            sizeZ - (z << 3) >= 8 &&
            !v128.any_true(v128.or(v128.xor(v128.load(row), label), v128.xor(v128.load(row, 16), label)))
          ) {
            plane |= (<u64>load<u8>(solid + load<usize>(row)) * 255) << (<u64>(j << 3));
            continue;
          }
          for (let k = 0; k < min(8, sizeZ - (z << 3)); k++)
            plane |= (<u64>load<u8>(solid + load<usize>(row + (k << 2)))) << (<u64>((j << 3) | k));
        }
        store<u64>(recordOf(cells, slot) + (i << 3), plane);
        any |= plane;
        all &= plane;
      }
      store<i32>(slotAddress(cells, chunk, y, z), !any ? OUTSIDE_TILE : all == ALL ? INSIDE_TILE : slot);
    }
  }
}
