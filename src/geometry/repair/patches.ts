import { Parting, Sum, SUMS, type Patches } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Bounds } from '../../core/vector.ts';
import type { WorkMesh } from './work-mesh.ts';

export { Parting, Sum, SUMS, type Patches };

/** The sums from here on change sign with the patch. */
export const FIRST_SIGNED_SUM = Sum.votes;

export function findPatches(work: WorkMesh, task: Task, parting: number = Parting.nothing): Promise<Patches> {
  return work.kernels.findPatches(work, parting, task);
}

/** The volume that a patch encloses, if its holes are closed by a cone to its own middle. */
export function volumeOf(sums: Float64Array, patch: number): number {
  const at = SUMS * patch;
  let shift = 0;
  for (let axis = 0; axis < 3; axis++) shift += sums[at + Sum.moment + axis] * sums[at + Sum.normal + axis];
  return sums[at + Sum.volume] - shift / (3 * sums[at + Sum.area] || 1);
}

export function areaOf(sums: Float64Array, patch: number): number {
  return sums[SUMS * patch + Sum.area];
}

export function vectorAreaOf(sums: Float64Array, patch: number): Float64Array {
  return sums.subarray(SUMS * patch + Sum.normal, SUMS * patch + Sum.normal + 3);
}

/** A surface that is more open than this has no inside of its own. A hemisphere has 0.5. */
export const SHEET = 0.75;

/** 1 for a flat sheet, and 0 for a closed surface. */
export function opennessOf(sums: Float64Array, patch: number): number {
  const at = SUMS * patch + Sum.normal;
  return Math.hypot(sums[at], sums[at + 1], sums[at + 2]) / (areaOf(sums, patch) || 1);
}

/** A volume below this share of area^1.5 is rounding. A cube has 0.068. */
export const FLAT = 1e-6;

export function isFlat(sums: Float64Array, patch: number): boolean {
  return Math.abs(volumeOf(sums, patch)) <= FLAT * areaOf(sums, patch) ** 1.5;
}

/** The box of each of `count` sets of patches. */
export function boxesOf({ lows, highs }: Patches, labels: Uint32Array, count: number): Bounds[] {
  const [low, high] = [new Float64Array(3 * count).fill(Infinity), new Float64Array(3 * count).fill(-Infinity)];
  for (let at = 0; at < lows.length; at++) {
    const to = 3 * labels[(at / 3) | 0] + (at % 3);
    low[to] = Math.min(low[to], lows[at]);
    high[to] = Math.max(high[to], highs[at]);
  }
  return Array.from({ length: count }, (_, piece) => ({
    min: [low[3 * piece], low[3 * piece + 1], low[3 * piece + 2]],
    max: [high[3 * piece], high[3 * piece + 1], high[3 * piece + 2]],
  }));
}
