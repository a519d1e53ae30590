// Which points of a scan lie on the skin of a body, and which on a sheet that bounds nothing. Of the rays that leave the
// backs of a patch as light leaves a matt surface, the share that escapes is the area of its mouth over its own.
import { NEIGHBOURS, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import { castRays, escapingShare, raysFrom, type Discs } from '../../geometry/scan/sight.ts';

/** A box without its bottom has a mouth of 0.2, a dome one of 0.5, and the corner of a room one of 0.6. */
const WIDEST_MOUTH = 0.45;
/** Where nothing tells a room without a ceiling from a box without a lid, the mouth must be below this. */
const WIDEST_DOUBTFUL_MOUTH = 0.23;
/** A point belongs to a patch that may be skin when fewer of the rays around it escape. At a mouth's rim, half do. */
const MOST_ESCAPING = 0.66;
/** Rays slip between the discs of a closed surface less often than this. */
const LEAK = 0.005;
const RAYS = 100_000;
/** Fewer samples than this bound nothing. */
const SMALLEST_PATCH = 24;

/**
 * 1 for each point of a skin. `up` is the axis that points up, where the normals were guessed: a wide mouth then counts
 * only underneath, where things stand on the ground.
 */
export async function skinOf(
  discs: Discs,
  up: number | undefined,
  scans: ScanKernels,
  task: Task,
): Promise<Uint8Array> {
  const { around, areas, normals } = discs;
  const count = areas.length;
  const skin = new Uint8Array(count);
  const casting = indicesWhere(count, (point) => areas[point] > 0);
  if (count >= SMALLEST_PATCH && (await escapingShare(discs, -1, scans, task.part(0, 0.1))) < LEAK) {
    for (const point of casting) skin[point] = 1;
    return skin;
  }

  const each = Math.min(Math.max(Math.floor(RAYS / count), 1), 16);
  const sources = new Uint32Array(each * casting.length);
  for (let ray = 0; ray < sources.length; ray++) sources[ray] = casting[Math.floor(ray / each)];
  const rays = raysFrom(normals, sources, -1, 1);
  const hits = await castRays(discs, rays, scans, task.part(0.1, 0.9));
  // A ray that meets a front has found another body, which says nothing about this one.
  const [escaped, enclosed, rising] = [0, 1, 2].map(() => new Float32Array(count));
  const { directions } = rays;
  for (let ray = 0; ray < hits.length; ray++) {
    const [point, at, hit] = [sources[ray], 3 * ray, 3 * hits[ray]];
    if (hit < 0) {
      escaped[point]++;
      rising[point] += directions[at + (up ?? 0)];
    } else if (
      directions[at] * normals[hit] + directions[at + 1] * normals[hit + 1] + directions[at + 2] * normals[hit + 2] >
      0
    )
      enclosed[point]++;
  }

  let balance: Float32Array = enclosed.map(
    (rest, point) => MOST_ESCAPING * rest - (1 - MOST_ESCAPING) * escaped[point],
  );
  for (let round = 0; round < (each > 4 ? 1 : 2); round++) balance = smoothed(balance, around.neighbours);
  const patches = new DisjointSets(count);
  for (const point of casting) {
    for (let at = point * NEIGHBOURS; at < point * NEIGHBOURS + NEIGHBOURS / 2 && balance[point] > 0; at++) {
      const other = around.neighbours[at];
      if (balance[other] > 0 && areas[other] > 0) patches.join(point, other);
    }
  }
  await task.pause();

  const [members, mouths, walls, rises] = [0, 1, 2, 3].map(() => new Float32Array(count));
  for (const point of casting) {
    const patch = patches.rootOf(point);
    members[patch]++;
    mouths[patch] += areas[point] * escaped[point];
    walls[patch] += areas[point] * enclosed[point];
    rises[patch] += areas[point] * rising[point];
  }
  for (const point of casting) {
    const patch = patches.rootOf(point);
    const widest = up === undefined || rises[patch] < -0.4 * mouths[patch] ? WIDEST_MOUTH : WIDEST_DOUBTFUL_MOUTH;
    skin[point] = Number(members[patch] >= SMALLEST_PATCH && mouths[patch] < widest * (mouths[patch] + walls[patch]));
  }
  return skin;
}

/** Each value, summed with those of its neighbours. */
function smoothed(values: Float32Array, neighbours: Uint32Array): Float32Array {
  const sums = values.slice();
  for (let at = 0; at < neighbours.length; at++) sums[(at / NEIGHBOURS) | 0] += values[neighbours[at]];
  return sums;
}
