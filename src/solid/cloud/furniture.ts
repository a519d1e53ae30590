// What stands inside a scan's walls, as rays find it.
import { NEIGHBOURS, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import { castRays, raysFrom, type Discs } from '../../geometry/scan/sight.ts';
import { ALIKE, along, areaOf, type Storey } from './walls.ts';

/** From each side of a sample. */
const RAYS = 12;
/** Rays that go on from where they strike, and how often. They find the mouth of a deep pocket. */
const [WALKS, BOUNCES] = [1500, 12];
/** A sample is on the outer walls when more than this share of the rays from its front escape. */
export const OPEN = 0.5;
/** In the walls' area. Less may be hidden by chance, in a crevice. A table has 0.012 of a room of 5 × 4 m. */
const LEAST_TOPS = 0.004;

/** Samples from all over the cloud, the share of rays that escape from the front of each, and those that lie open. */
interface Sight {
  readonly picked: Uint32Array;
  readonly fronts: Float32Array;
  readonly walls: Uint32Array;
}

/**
 * For each sample, the share of rays that escape from the front, or with a `side` of −1 from the back. Its neighbours cast
 * them, since at an edge one sample may lie wholly under another's disc.
 */
export async function escapingShares(
  discs: Discs,
  samples: Uint32Array,
  side: number,
  scans: ScanKernels,
  task: Task,
): Promise<Float32Array> {
  const sources = Uint32Array.from(
    { length: RAYS * samples.length },
    (_, ray) => discs.around.neighbours[NEIGHBOURS * samples[Math.floor(ray / RAYS)] + (ray % RAYS)],
  );
  const hits = await castRays(discs, raysFrom(discs.normals, sources, side, 1), scans, task);
  const shares = new Float32Array(samples.length);
  hits.forEach((hit, ray) => (shares[Math.floor(ray / RAYS)] += Number(hit < 0) / RAYS));
  return shares;
}

/** The share of the rays from one side of the samples that get out in the end. */
async function walkingOut(
  discs: Discs,
  samples: Uint32Array,
  side: number,
  scans: ScanKernels,
  task: Task,
): Promise<number> {
  const { normals } = discs;
  let walks = Array.from({ length: WALKS }, (_, n) => ({ at: samples[n % samples.length], side }));
  for (let bounce = 0; bounce < BOUNCES && walks.length > 0; bounce++) {
    const sources = Uint32Array.from(walks, ({ at }) => at);
    const { directions } = raysFrom(normals, sources, 1, 1, bounce * WALKS);
    for (let at = 0; at < directions.length; at++) directions[at] *= walks[Math.floor(at / 3)].side;
    const hits = await castRays(discs, { sources, directions }, scans, task);
    walks = Array.from(hits, (at, ray) => {
      const way = perAxis((axis) => directions[3 * ray + axis]);
      return { at, side: along(way, normals, at) < 0 ? 1 : -1 };
    }).filter(({ at }) => at >= 0);
  }
  return 1 - walks.length / WALKS;
}

/**
 * Whether there are tops of tables, beds or crates: level samples that are shut in, and keep low, unlike the two sides
 * of a cavity. Rays get out from them, through doors and windows, hardly more often than from the inside of the walls.
 */
export async function isFurnished(
  discs: Discs,
  { picked, fronts, walls }: Sight,
  storeys: readonly Storey[],
  scans: ScanKernels,
  task: Task,
): Promise<boolean> {
  const backs = await escapingShares(discs, picked, -1, scans, task.part(0, 0.5));
  const leak = backs.reduce((sum, share, n) => sum + (fronts[n] > OPEN ? share : 0), 0) / walls.length;
  const hidden = picked.filter((_, n) => Math.max(fronts[n], backs[n]) < 2 * leak + 0.1);
  // Few files say which of y and z is up.
  for (const { way, floor, ceiling } of storeys.filter((storey) => Math.max(storey.way[1], storey.way[2]) > ALIKE)) {
    const tops = hidden.filter((sample) => Math.abs(along(way, discs.normals, sample)) > 0.5);
    const heights = Float32Array.from(tops, (sample) => along(way, discs.around.points, sample) - floor);
    if (areaOf(discs, tops) < LEAST_TOPS * areaOf(discs, walls) || quantileOf(heights, 0.75) > (ceiling - floor) / 2)
      continue;
    const ofWalls = await walkingOut(discs, walls, -1, scans, task.part(0.5, 0.5));
    // Far more get out than the openings account for where parts are too fine for their samples, and nothing is sure.
    if (ofWalls > 3 * BOUNCES * leak + 0.1) return false;
    if ((await walkingOut(discs, tops, 1, scans, task.part(0.5, 0.5))) < 1.5 * ofWalls + 0.05) return true;
  }
  return false;
}
