import type { Task } from '../../core/task.ts';

/** Gives the next of a seeded sequence of numbers between 0 and 1. */
export type Random = () => number;

/** Signed distances to the solid. Here all points and lengths are in the frame where the longest side spans −1 to 1. */
export type Distances = (points: Float64Array, task: Task) => Promise<Float32Array>;

/** Some of a surface, or of its edges, from which points are drawn evenly. */
export interface Source {
  /** Its area or length, with the parts that turn out not to lie on the solid. */
  readonly size: number;
  /** Tries `count` points, and gives x, y, z and the outward normal of those that lie on the solid. */
  draw(count: number, random: Random, task: Task): Promise<number[]>;
}

/** How far from a face its two sides are probed. It is well above the rounding of float32, and below any wall worth the name. */
export const PROBE = 2e-4;

/** Chooses an index with a chance in proportion to its size. */
export function chooser(sizes: ArrayLike<number>): { total: number; choose(this: void, fraction: number): number } {
  let total = 0;
  const ends = Float64Array.from(sizes, (size) => (total += size));
  return {
    total,
    choose(fraction) {
      let [low, high] = [0, ends.length - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (ends[middle] > fraction * total) high = middle;
        else low = middle + 1;
      }
      return low;
    },
  };
}

/** Keeps the rows of x, y, z and a direction for which `outward` gives 1 or −1, from the distances a probe ahead and behind. */
export async function probed(
  rows: Float64Array,
  distances: Distances,
  outward: (ahead: number, behind: number) => number,
  task: Task,
): Promise<number[]> {
  const probes = rows.map((_, at) => {
    const place = at - (at % 6) + (at % 3);
    return rows[place] + (at % 6 < 3 ? PROBE : -PROBE) * rows[place + 3];
  });
  const found = await distances(probes, task);
  const kept: number[] = [];
  for (let at = 0; at < rows.length; at += 6) {
    const sign = outward(found[at / 3] / PROBE, found[at / 3 + 1] / PROBE);
    for (let k = 0; k < 6 && sign !== 0; k++) kept.push(k < 3 ? rows[at + k] : sign * rows[at + k]);
  }
  return kept;
}

/** Points tried at once. */
const BATCH = 2 ** 17;
/** If none of this many points lies on the solid, none is taken to. */
const PATIENCE = 2 ** 16;

/** `count` rows in a random order, from all sources at one density. Nothing if they hardly touch the solid. */
export async function drawFrom(
  sources: readonly Source[],
  count: number,
  random: Random,
  task: Task,
): Promise<Float32Array | undefined> {
  const { total, choose } = chooser(sources.map(({ size }) => size));
  if (!(total > 0)) return undefined;
  const rows = new Float32Array(6 * count);
  for (let [made, tried] = [0, 0]; made < count;) {
    // One in a thousand is too few to fill the array in any good time.
    if (tried >= PATIENCE && made < tried / 1000) return undefined;
    const tries = Math.min(Math.ceil((1.1 * (count - made) * (tried + 1)) / (made + 1)) + 256, BATCH);
    const shares = sources.map(() => 0);
    for (let n = 0; n < tries; n++) shares[choose(random())]++;
    const part = task.part(made / count, made / count);
    let found: number[] = [];
    for (const [n, source] of sources.entries())
      if (shares[n] > 0) found = found.concat(await source.draw(shares[n], random, part));
    for (let left = found.length / 6; left > 0 && made < count; left--, made++) {
      const pick = 6 * Math.floor(random() * left);
      for (let k = 0; k < 6; k++) [rows[6 * made + k], found[pick + k]] = [found[pick + k], found[6 * (left - 1) + k]];
    }
    tried += tries;
    task.progress(made / count);
  }
  return rows;
}
