// Tells a room that was scanned from within from an object that was scanned from outside. Their walls are the same, so
// the evidence is where the scanner stood, and what stands inside: no scanner outside could have seen that.
import type { ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { fluxOf } from '../../geometry/scan/flux.ts';
import { someOf, type Discs } from '../../geometry/scan/sight.ts';
import { stationsOf } from '../../geometry/scan/stations.ts';
import { escapingShares, isFurnished, OPEN } from './furniture.ts';
import { areaOf, flatnessOf, meanOf, storeyOf } from './walls.ts';

/** Why the points are a room's. With `doubt` they may as well be an object's: a crate has the shape of an empty room. */
export type RoomSign = 'stations' | 'furniture' | 'doubt';
/** The share of a room's walls that faces those ways. A ball has 0.14, and a can 0.67. */
const FLAT = 0.75;
/** Volume over area^1.5. A cube has 0.068, a corridor of 20 × 2 × 2.5 has 0.038, and a plate of 20 × 20 × 1 has 0.015. */
const ROOMY = 0.025;
const MOST_STATIONS = 6;
const LOOKED_AT = 2400;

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
