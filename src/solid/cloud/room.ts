// Tells a room that was scanned from within from an object that was scanned from outside. Their walls are the same, so
// the evidence is where the scanner stood, and what stands inside: no scanner outside could have seen that.
import { NEIGHBOURS, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { fluxOf } from '../../geometry/scan/flux.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import { castRays, raysFrom, someOf, type Discs } from '../../geometry/scan/sight.ts';
import { stationsOf } from '../../geometry/scan/stations.ts';

/** Why the points are a room's. With `doubt` they may as well be an object's: a crate has the shape of an empty room. */
export type RoomSign = 'stations' | 'furniture' | 'doubt';

/** Walls, floor and ceiling face a few ways: the ways that are counted, and the cosine, at 15°, of what is one way. */
const [WAYS, ALIKE] = [4, 0.966];
/** The share of a room's walls that faces those ways. A ball has 0.14, and a can 0.67. */
const FLAT = 0.75;
/** Volume over area^1.5. A cube has 0.068, a corridor of 20 × 2 × 2.5 has 0.038, and a plate of 20 × 20 × 1 has 0.015. */
const ROOMY = 0.025;
const MOST_STATIONS = 6;
const LOOKED_AT = 2400;
/** From each side of a sample. */
const RAYS = 12;
/** Rays that go on from where they strike, and how often. They find the mouth of a pocket six times as deep as wide. */
const [WALKS, BOUNCES] = [1500, 12];
/** A sample is on the outer walls when more than this share of the rays from its front escape. */
const OPEN = 0.5;
/** Of all that faces down, a floor is at least this share, and so is a ceiling of all that faces up. */
const LEVEL = 0.7;
/** In the walls' area. Less may be hidden by chance, in a crevice. A table has 0.012 of a room of 5 × 4 m. */
const LEAST_TOPS = 0.004;

/** Samples from all over the cloud, the share of rays that escape from the front of each, and those that lie open. */
interface Sight {
  readonly picked: Uint32Array;
  readonly fronts: Float32Array;
  readonly walls: Uint32Array;
}

/**
 * The one place within the points from which they were scanned. A shape that was computed along rays from its middle has
 * the density of a scan too, so without flat walls it is sure only well off the middle, or if the density is very uneven.
 */
export async function loneStationOf(
  discs: Discs,
  weights: Float32Array,
  scans: ScanKernels,
  task: Task,
): Promise<{ station: Vec3; isSure: boolean } | undefined> {
  const found = await stationsOf(discs, weights, 1, scans, task);
  if (!found) return undefined;
  const [station] = found.places;
  const picked = someOf(discs, LOOKED_AT);
  const placeOf = (sample: number): Vec3 => perAxis((axis) => discs.around.points[3 * sample + axis] - station[axis]);
  const offset = Math.hypot(...perAxis((axis) => meanOf(discs, picked, (sample) => placeOf(sample)[axis])));
  const radius = meanOf(discs, picked, (sample) => Math.hypot(...placeOf(sample)));
  const isSure = offset > 0.2 * radius || found.contrast > 1.2 || flatnessOf(discs, picked).share > FLAT;
  return isSure || found.contrast > 0.5 ? { station, isSure } : undefined;
}

/** The normals point away from what the points enclose. `up` is the axis that points up. */
export async function roomSignOf(
  discs: Discs,
  weights: Float32Array,
  up: number,
  scans: ScanKernels,
  task: Task,
): Promise<RoomSign | undefined> {
  const { around, normals, areas } = discs;
  const picked = someOf(discs, LOOKED_AT);
  // Furniture need not be flat, but it is the lesser part.
  if (!(flatnessOf(discs, picked).share > 0.7 * FLAT)) return undefined;
  const fronts = await escapingShares(discs, picked, 1, scans, task.part(0, 0.2));
  const walls = picked.filter((_, n) => fronts[n] > OPEN);
  const wallArea = areaOf(discs, walls);
  const area = (wallArea / areaOf(discs, picked)) * areas.reduce((sum, each) => sum + each, 0);
  const volume = (fluxOf(around.points, normals, areas, walls).volume * area) / wallArea;
  // What stands on the ground is scanned without its underside, and a room with its floor.
  const lacksFloor = meanOf(discs, walls, (sample) => normals[3 * sample + up]) > 0.12;
  const { share, ways } = flatnessOf(discs, walls);
  if (!(share > FLAT && volume > ROOMY * area ** 1.5) || lacksFloor) return undefined;
  const storeys = ways.flatMap((way) => storeyOf(discs, walls, way) ?? []);
  if (storeys.length === 0) return undefined;

  if (await isFurnished(discs, { picked, fronts, walls }, storeys, scans, task.part(0.2, 0.8))) return 'furniture';
  for (let count = 2; count <= MOST_STATIONS; count++)
    if (await stationsOf(discs, weights, count, scans, task.part(0.8, 0.8))) return 'stations';
  return 'doubt';
}

/**
 * For each sample, the share of rays that escape from the front, or with a `side` of −1 from the back. Its neighbours cast
 * them, since at an edge one sample may lie wholly under another's disc.
 */
async function escapingShares(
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
async function isFurnished(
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

/** The heights of a floor and a ceiling along `way`. */
interface Storey {
  readonly way: Vec3;
  readonly floor: number;
  readonly ceiling: number;
}

/** Unless the walls are stepped at either end of `way`, as those of a machined part or a vehicle are. */
function storeyOf(discs: Discs, walls: Uint32Array, way: Vec3): Storey | undefined {
  const heightOf = (sample: number): number => along(way, discs.around.points, sample);
  const [floor, ceiling] = [0.02, 0.98].map((share) => quantileOf(Float32Array.from(walls, heightOf), share));
  const isLevel = (height: number, side: number): boolean => {
    const facing = (sample: number): number => Math.max(side * along(way, discs.normals, sample) - 0.3, 0);
    const there = walls.filter((sample) => Math.abs(heightOf(sample) - height) < 0.06 * (ceiling - floor));
    const all = meanOf(discs, walls, facing);
    // One end may be missing.
    return all < 0.02 || meanOf(discs, there, facing) * areaOf(discs, there) > LEVEL * all * areaOf(discs, walls);
  };
  return isLevel(floor, -1) && isLevel(ceiling, 1) ? { way, floor, ceiling } : undefined;
}

/** The few commonest ways that the samples face, of either sign, and the share of their area that does. */
function flatnessOf(discs: Discs, samples: Uint32Array): { ways: Vec3[]; share: number } {
  const { normals } = discs;
  const faces = (way: Vec3, sample: number): boolean => Math.abs(along(way, normals, sample)) > ALIKE;
  const ways: Vec3[] = [];
  let rest = samples;
  while (ways.length < WAYS && rest.length > 0) {
    const tried = Array.from({ length: 24 }, (_, n) => {
      const leader = rest[Math.floor((n * rest.length) / 24)];
      const way = perAxis((axis) => normals[3 * leader + axis]);
      return { way, members: rest.filter((sample) => faces(way, sample)) };
    });
    const { way, members } = tried.reduce((best, each) => (each.members.length > best.members.length ? each : best));
    const mean = perAxis((axis) =>
      meanOf(discs, members, (sample) => Math.sign(along(way, normals, sample)) * normals[3 * sample + axis]),
    );
    // Its largest part is made positive, so that an upright way points up.
    const length = Math.hypot(...mean) * Math.sign(Math.max(...mean) + Math.min(...mean) || 1);
    ways.push(perAxis((axis) => mean[axis] / length));
    rest = rest.filter((sample) => !faces(way, sample));
  }
  return { ways, share: 1 - areaOf(discs, rest) / areaOf(discs, samples) };
}

function along(way: Vec3, vectors: Float32Array, sample: number): number {
  return way[0] * vectors[3 * sample] + way[1] * vectors[3 * sample + 1] + way[2] * vectors[3 * sample + 2];
}

function areaOf({ areas }: Discs, samples: Uint32Array): number {
  return samples.reduce((sum, sample) => sum + areas[sample], 0);
}

/** Over the samples' area. */
function meanOf(discs: Discs, samples: Uint32Array, valueAt: (sample: number) => number): number {
  return samples.reduce((sum, sample) => sum + discs.areas[sample] * valueAt(sample), 0) / areaOf(discs, samples);
}
