/** Numbers triples of integers in the order that they are first added. As src/cpu/solid/lattice-set.ts writes it. */
@unmanaged
export class LatticeSet {
  /** x, y and z of each member. */
  members!: usize;
  /** Open addressing, at most half full: a member's number plus one. It has 2 to the power of `bits` places. */
  table!: usize;
  bits!: i32;
  size!: i32;
}

export function addTo(address: usize, x: i32, y: i32, z: i32): i32 {
  const set = changetype<LatticeSet>(address);
  const mixed = <u32>x * 0x9e3779b1 + <u32>y * 0x85ebca6b + <u32>z * 0xc2b2ae35;
  let place = mixed >>> (32 - set.bits);
  for (let known = 0; (known = load<i32>(set.table + (place << 2))); place = (place + 1) & ((1 << set.bits) - 1)) {
    const at = set.members + (known - 1) * 12;
    if (load<i32>(at) == x && load<i32>(at, 4) == y && load<i32>(at, 8) == z) return known - 1;
  }
  const at = set.members + set.size * 12;
  store<i32>(at, x);
  store<i32>(at, y, 4);
  store<i32>(at, z, 8);
  store<i32>(set.table + (place << 2), ++set.size);
  return set.size - 1;
}

/**
 * Adds the lowest voxels of the cubes, `side` across, that have one of the edges in them or on them, and start before `end`. An edge
 * is x, y, z and an axis.
 */
export function addCubesAround(
  edges: usize,
  first: i32,
  count: i32,
  side: i32,
  endX: i32,
  endY: i32,
  endZ: i32,
  cubes: usize,
): void {
  const mask = side - 1;
  for (let at = edges + (first << 4); at < edges + (count << 4); at += 16) {
    const x = load<i32>(at),
      y = load<i32>(at, 4),
      z = load<i32>(at, 8);
    const shared = ((x & mask ? 0 : 4) | (y & mask ? 0 : 2) | (z & mask ? 0 : 1)) & ~(4 >> load<i32>(at, 12));
    for (let step = 0; step < 8; step++) {
      if (step & ~shared) continue;
      const i = (x & ~mask) - (step >> 2) * side,
        j = (y & ~mask) - ((step >> 1) & 1) * side,
        k = (z & ~mask) - (step & 1) * side;
      if (<u32>i < <u32>endX && <u32>j < <u32>endY && <u32>k < <u32>endZ) addTo(cubes, i, j, k);
    }
  }
}
