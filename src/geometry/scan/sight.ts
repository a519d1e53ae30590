// Rays from the points of a scan, which each block them with a disc.
import { NEIGHBOURS, type Neighbourhoods, type Rays, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../gather.ts';
import { tangentsOf } from '../measure.ts';
import { randomFraction } from '../random-fraction.ts';

/** A disc's radius, as a share of its neighbourhood's. About one ray in a hundred slips by. */
const DISC = 0.55;
/** In a larger cloud, only some points cast rays to find their open side. */
const MOST_CASTING = 60_000;
const TRIAL_RAYS = 4000;

/** Oriented points. Those without area block nothing. */
export interface Discs {
  readonly around: Neighbourhoods;
  readonly normals: Float32Array;
  readonly areas: Float32Array;
}

/** Up to `count` points that have an area, from all over the cloud. */
export function someOf({ areas }: Discs, count: number): Uint32Array {
  return Uint32Array.from({ length: count }, (_, n) => randomFraction(n, 4) * areas.length)
    .filter((point) => areas[point] > 0)
    .sort();
}

/** The point that each ray meets first, or −1. */
export function castRays(
  { around, normals, areas }: Discs,
  rays: Rays,
  scans: ScanKernels,
  task: Task,
): Promise<Int32Array> {
  const radii = new Float32Array(areas.length);
  for (let point = 0; point < radii.length; point++) radii[point] = areas[point] > 0 ? DISC * around.radii[point] : 0;
  return scans.cast(around.points, normals, radii, rays, task);
}

/**
 * A ray from the front of each source, or with a `side` of −1 from its back. A `spread` of 1 scatters them as a matt
 * surface does light, and less keeps them nearer to the normal. The rays take their chances by their numbers, from `first` on.
 */
export function raysFrom(normals: Float32Array, sources: Uint32Array, side: number, spread: number, first = 0): Rays {
  const directions = new Float32Array(3 * sources.length);
  const tangents = new Float64Array(6);
  for (let ray = 0; ray < sources.length; ray++) {
    const at = 3 * sources[ray];
    tangentsOf(normals[at], normals[at + 1], normals[at + 2], tangents);
    const sine = spread * Math.sqrt(randomFraction(first + ray, 1));
    const angle = 2 * Math.PI * randomFraction(first + ray, 2);
    const u = sine * Math.cos(angle);
    const v = sine * Math.sin(angle);
    const w = Math.sqrt(1 - sine * sine);
    for (let axis = 0; axis < 3; axis++)
      directions[3 * ray + axis] = side * (w * normals[at + axis] + u * tangents[axis] + v * tangents[3 + axis]);
  }
  return { sources, directions };
}

/**
 * Casts a line through each point, near its normal. Gives 1 where only the front reaches the open, −1 where only the
 * back does, and otherwise 0.
 */
export async function openSidesOf(discs: Discs, scans: ScanKernels, task: Task): Promise<Int8Array> {
  const { around, normals, areas } = discs;
  // Whole runs of nearby points cast or rest together, so that those which cast can back each other up.
  const share = MOST_CASTING / areas.length;
  const casting = indicesWhere(areas.length, (point) => areas[point] > 0 && randomFraction(point >> 6, 3) <= share);
  const { length } = casting;
  const ahead = raysFrom(normals, casting, 1, 0.5).directions;
  const rays = { sources: new Uint32Array(2 * length), directions: new Float32Array(6 * length) };
  for (const half of [0, 1]) rays.sources.set(casting, half * length);
  rays.directions.set(ahead);
  for (let at = 0; at < ahead.length; at++) rays.directions[ahead.length + at] = -ahead[at];
  const hits = await castRays(discs, rays, scans, task);

  const bothOpen = new Uint8Array(areas.length);
  for (let ray = 0; ray < length; ray++) bothOpen[casting[ray]] = Number(hits[ray] < 0 && hits[length + ray] < 0);
  const sides = new Int8Array(areas.length);
  for (let ray = 0; ray < length; ray++) {
    const point = casting[ray];
    // On a noisy sheet, the points of either skin hide one side from each other, which says nothing about an inside.
    let open = 0;
    for (let at = point * NEIGHBOURS; at < (point + 1) * NEIGHBOURS; at++) open += bothOpen[around.neighbours[at]];
    sides[point] = open > 1 ? 0 : Number(hits[ray] < 0) - Number(hits[length + ray] < 0);
  }
  return sides;
}

/** The share of the rays from the fronts of the sources, or with a `side` of −1 from their backs, that escape. */
export async function escapingShare(
  discs: Discs,
  side: number,
  scans: ScanKernels,
  task: Task,
  sources = someOf(discs, TRIAL_RAYS),
): Promise<number> {
  const hits = await castRays(discs, raysFrom(discs.normals, sources, side, 1), scans, task);
  return hits.filter((hit) => hit < 0).length / (hits.length || 1);
}
