import type { Task } from '../core/task.ts';
import { inChunks, LIGHT } from './in-chunks.ts';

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

export function ringsOf(triangles: Uint32Array): Rings {
  const table = createTable(triangles.length);
  link(triangles, table.rings, table.heads, table.chain, 0, triangles.length);
  return table.rings;
}

export async function findRings(triangles: Uint32Array, task: Task): Promise<Rings> {
  const { rings, heads, chain } = createTable(triangles.length);
  await inChunks(triangles.length, LIGHT, task, (from, to) => link(triangles, rings, heads, chain, from, to));
  return rings;
}

function createTable(sides: number): { rings: Rings; heads: Int32Array; chain: Int32Array } {
  const buckets = 2 ** Math.ceil(Math.log2(sides + 1));
  return { rings: new Int32Array(sides), heads: new Int32Array(buckets), chain: new Int32Array(sides) };
}

/** `heads` and `chain` hold side + 1. The hash keeps nearby indices in nearby buckets, which the cache likes. */
function link(
  triangles: Uint32Array,
  rings: Rings,
  heads: Int32Array,
  chain: Int32Array,
  from: number,
  to: number,
): void {
  const mask = heads.length - 1;
  for (let side = from; side < to; side++) {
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
