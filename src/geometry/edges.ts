/**
 * Side `3f + k` of face f runs from its corner k to the next corner. The sides that join the same two points, either
 * way, form a ring: `rings[side]` is the next one, and a side that is alone on its edge points to itself.
 */
export type Rings = Int32Array;

export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export function previousSide(side: number): number {
  return side % 3 === 0 ? side + 2 : side - 1;
}

export function faceOf(side: number): number {
  return (side / 3) | 0;
}

/** For a caller that cannot wait for `compute.repair.link`. The hash keeps nearby indices in nearby buckets, which the cache likes. */
export function ringsOf(triangles: Uint32Array): Rings {
  const rings = new Int32Array(triangles.length);
  // These hold side + 1.
  const heads = new Int32Array(2 ** Math.ceil(Math.log2(triangles.length + 1)));
  const chain = new Int32Array(triangles.length);
  const mask = heads.length - 1;
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[side % 3 === 2 ? side - 2 : side + 1];
    const bucket = (a + b + 3 * (a < b ? a : b)) & mask;
    let other = heads[bucket] - 1;
    while (other >= 0) {
      const c = triangles[other];
      if ((c === a || c === b) && c + triangles[other % 3 === 2 ? other - 2 : other + 1] === a + b) break;
      other = chain[other] - 1;
    }
    if (other < 0) {
      rings[side] = side;
      chain[side] = heads[bucket];
      heads[bucket] = side + 1;
    } else {
      rings[side] = rings[other];
      rings[other] = side;
    }
  }
  return rings;
}

/** The sides that are not one of a pair running opposite ways. A clean, closed mesh has none. */
export function irregularSides(triangles: Uint32Array, rings: Rings): Uint32Array {
  const found = new Uint32Array(rings.length);
  return found.slice(0, listIrregular(triangles, rings, found));
}

function listIrregular(triangles: Uint32Array, rings: Rings, found: Uint32Array): number {
  let count = 0;
  for (let side = 0; side < rings.length; side++) {
    const other = rings[side];
    // Without a branch: one that is first taken late would throw the compiled loop away.
    found[count] = side;
    count += (rings[other] !== side ? 1 : 0) | (triangles[other] === triangles[side] ? 1 : 0);
  }
  return count;
}

/** True for one side of each ring: the first, since every later one points back to an earlier one. */
export function leadsRing(rings: Rings, side: number): boolean {
  return rings[side] >= side;
}

export function isOpen(rings: Rings, side: number): boolean {
  return rings[side] === side;
}

export function isNonManifold(rings: Rings, side: number): boolean {
  return rings[rings[side]] !== side;
}

export function ringAt(rings: Rings, side: number): number[] {
  const ring = [side];
  for (let other = rings[side]; other !== side; other = rings[other]) ring.push(other);
  return ring;
}
