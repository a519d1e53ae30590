// The k-d tree that sorted points imply. Node n has children 2n and 2n + 1, the root is 1, and a node's points follow
// from its number. A box is two v128, low and high, with 0 in lane 3.
import { endOf, firstOf } from '../mesh/tree-build';
import { add, least, most, mul, splat, sub } from '../shared/lanes';

export const NEIGHBOURS = 16;
/** Points to a chunk. */
export const CHUNK = 512;

/** One of packed x, y, z, with 0 in lane 3. */
// @inline
export function vectorAt(vectors: usize, index: u32): v128 {
  return v128.and(v128.load(vectors + index * 12), i32x4(-1, -1, -1, 0));
}

// @inline
export function storeVector(vectors: usize, index: u32, vector: v128): void {
  v128.store64_lane(vectors + index * 12, vector, 0);
  v128.store32_lane(vectors + index * 12 + 8, vector, 2);
}

// @inline
export function neighbourOf(neighbours: usize, point: u32, rank: i32): u32 {
  return load<u32>(neighbours + ((point * NEIGHBOURS + rank) << 2));
}

/** Bounds the points, or with `discs` a disc of that radius across each one's normal. */
export function boundTree(points: usize, count: i32, leaves: i32, normals: usize, discs: usize, boxes: usize): void {
  for (let node = leaves; node < 2 * leaves; node++) {
    let low = f32x4(Infinity, Infinity, Infinity, 0);
    let high = f32x4(-Infinity, -Infinity, -Infinity, 0);
    for (let point = firstOf(node, count); point < endOf(node, count); point++) {
      let reach = splat(0);
      if (discs) {
        const normal = vectorAt(normals, point);
        const sines = f32x4.sqrt(most(sub(f32x4(1, 1, 1, 0), mul(normal, normal)), splat(0)));
        reach = mul(sines, v128.load32_splat(discs + (point << 2)));
      }
      low = least(low, sub(vectorAt(points, point), reach));
      high = most(high, add(vectorAt(points, point), reach));
    }
    v128.store(boxes + (node << 5), low);
    v128.store(boxes + (node << 5), high, 16);
  }
  for (let node = leaves - 1; node > 0; node--) {
    const pair = boxes + (node << 6);
    v128.store(boxes + (node << 5), least(v128.load(pair), v128.load(pair, 32)));
    v128.store(boxes + (node << 5), most(v128.load(pair, 16), v128.load(pair, 48)), 16);
  }
}

/** The node that follows a subtree in depth-first order, or 1 after the last. */
// @inline
export function nodeAfter(node: u32): u32 {
  return (node + 1) >> ctz(node + 1);
}
