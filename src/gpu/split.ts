import type { Sources } from '../summation/backend.ts';
import { countUp } from '../summation/morton.ts';
import { sourceCountOf } from '../summation/tree/layout.ts';

/** Two halves that lie apart in space, so that a query near one of them sees the other from afar. */
export function halve<S extends Sources>(sources: S): S[] {
  const order = countUp(sourceCountOf(sources));
  const middle = order.length >> 1;
  splitAt(order, centresOf(sources), 0, middle, order.length);
  return [order.subarray(0, middle), order.subarray(middle)].map((chosen) => {
    if (sources.kind === 'triangles') {
      return { ...sources, triangles: gather(sources.triangles, chosen, new Uint32Array(3 * chosen.length)) };
    }
    return {
      ...sources,
      positions: gather(sources.positions, chosen, new Float32Array(3 * chosen.length)),
      masses: gather(sources.masses, chosen, new Float32Array(chosen.length)),
      normals: sources.normals && gather(sources.normals, chosen, new Float32Array(3 * chosen.length)),
    };
  });
}

function gather<A extends Float32Array | Uint32Array>(all: Float32Array | Uint32Array, chosen: Uint32Array, out: A): A {
  const width = out.length / chosen.length;
  for (let i = 0; i < chosen.length; i++) {
    for (let k = 0; k < width; k++) out[width * i + k] = all[width * chosen[i] + k];
  }
  return out;
}

/** Where each source lies, as an array for each axis. */
export function centresOf(sources: Sources): Float32Array[] {
  const { positions } = sources;
  return [0, 1, 2].map((axis) => {
    const centres = new Float32Array(sourceCountOf(sources));
    if (sources.kind === 'points') return centres.map((_, i) => positions[3 * i + axis]);
    const { triangles } = sources;
    for (let i = 0; i < triangles.length; i++) centres[(i / 3) | 0] += positions[3 * triangles[i] + axis] / 3;
    return centres;
  });
}

/** Rearranges `order` from `start` to `end`, so that a plane across their longest side parts them at `middle`. */
export function splitAt(order: Uint32Array, centres: Float32Array[], start: number, middle: number, end: number): void {
  let keys = centres[0];
  let longest = 0;
  for (const along of centres) {
    const length = spread(order, along, start, end);
    if (length > longest) [keys, longest] = [along, length];
  }
  select(order, keys, start, middle, end - 1);
}

function spread(order: Uint32Array, keys: Float32Array, start: number, end: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let i = start; i < end; i++) {
    const key = keys[order[i]];
    if (key < low) low = key;
    if (key > high) high = key;
  }
  return high - low;
}

/** Hoare's selection. The pivot's place is scrambled, because meshes come in orders that defeat a fixed one. */
function select(order: Uint32Array, keys: Float32Array, first: number, wanted: number, last: number): void {
  while (first < last) {
    const pivot = keys[order[first + ((Math.imul(first + 3 * last, 0x9e3779b1) >>> 2) % (last - first + 1))]];
    let i = first;
    let j = last;
    while (i <= j) {
      while (keys[order[i]] < pivot) i++;
      while (keys[order[j]] > pivot) j--;
      if (i > j) break;
      const moved = order[i];
      order[i++] = order[j];
      order[j--] = moved;
    }
    if (j < wanted) first = i;
    if (wanted < i) last = j;
  }
}
