import type { Sources } from '../summation/backend.ts';
import { sourceCountOf } from '../summation/tree/layout.ts';

/** Two halves that lie apart in space, so that a query near one of them sees the other from afar. */
export function halve<S extends Sources>(sources: S): S[] {
  const count = sourceCountOf(sources);
  const middle = count >> 1;
  const arrangement = new Arrangement(sources);
  arrangement.split(0, middle, count);
  const order = arrangement.order();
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

/** An order of sources, refined by splits. Each one's centre moves with its index, so that a split reads straight on. */
export class Arrangement {
  /** Two views of the same records: x, y, z and the index. */
  readonly #floats: Float32Array;
  readonly #words: Uint32Array;

  constructor(sources: Sources) {
    const count = sourceCountOf(sources);
    const floats = (this.#floats = new Float32Array(4 * count));
    this.#words = new Uint32Array(floats.buffer);
    const { positions } = sources;
    const corners = sources.kind === 'triangles' ? sources.triangles : undefined;
    for (let i = 0; i < count; i++) {
      this.#words[4 * i + 3] = i;
      // The sum of a triangle's corners sorts as its centre does.
      for (let corner = 0; corner < (corners ? 3 : 1); corner++) {
        const point = corners ? corners[3 * i + corner] : i;
        for (let axis = 0; axis < 3; axis++) floats[4 * i + axis] += positions[3 * point + axis];
      }
    }
  }

  order(): Uint32Array {
    const order = new Uint32Array(this.#words.length / 4);
    for (let i = 0; i < order.length; i++) order[i] = this.#words[4 * i + 3];
    return order;
  }

  /** Rearranges `start` to `end`, so that a plane across their longest side parts them at `middle`. */
  split(start: number, middle: number, end: number): void {
    let chosen = 0;
    let longest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const length = this.#spread(axis, start, end);
      if (length > longest) chosen = axis;
      longest = Math.max(longest, length);
    }
    this.#select(chosen, start, middle, end - 1);
  }

  #spread(axis: number, start: number, end: number): number {
    const floats = this.#floats;
    let low = Infinity;
    let high = -Infinity;
    for (let at = 4 * start + axis; at < 4 * end; at += 4) {
      if (floats[at] < low) low = floats[at];
      if (floats[at] > high) high = floats[at];
    }
    return high - low;
  }

  /** Hoare's selection. The pivot's place is scrambled, because meshes come in orders that defeat a fixed one. */
  #select(axis: number, first: number, wanted: number, last: number): void {
    const floats = this.#floats;
    const words = this.#words;
    while (first < last) {
      const pivot = floats[4 * (first + ((Math.imul(first + 3 * last, 0x9e3779b1) >>> 2) % (last - first + 1))) + axis];
      let i = first;
      let j = last;
      for (; i <= j; i++, j--) {
        while (floats[4 * i + axis] < pivot) i++;
        while (floats[4 * j + axis] > pivot) j--;
        if (i > j) break;
        for (let word = 0; word < 4; word++) {
          const moved = words[4 * i + word];
          words[4 * i + word] = words[4 * j + word];
          words[4 * j + word] = moved;
        }
      }
      if (j < wanted) first = i;
      if (wanted < i) last = j;
    }
  }
}
