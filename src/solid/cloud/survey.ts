import type { Compute } from '../../compute/compute.ts';
import { NEIGHBOURS } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import type { Scan } from '../../geometry/scan/even-out.ts';
import { fluxOf } from '../../geometry/scan/flux.ts';
import type { PointRole } from '../../geometry/scan/hints.ts';
import { directionsOf, turnedOutward } from '../../geometry/scan/orient.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import type { Discs } from '../../geometry/scan/sight.ts';
import { stationOf } from '../../geometry/scan/station.ts';
import { straysAmong } from './outliers.ts';
import { escapingShare, skinOf } from './skin.ts';

/** What the samples of a surface are. The normals of the skin point outward, and strays have no area. */
export interface Survey extends Discs {
  /** 1 for each sample on the skin of a body. */
  readonly skin: Uint8Array;
  /** See `Cells`. */
  readonly rings: Uint8Array;
  readonly outliers: Uint8Array;
}

export interface SurveyOptions {
  readonly role: PointRole;
  /** Whether the normals are beyond doubt, as those of a mesh's samples are. */
  readonly trusted: boolean;
  /** The axis that points up. */
  readonly up: number;
  /** Of the cloud's box. */
  readonly sides: Vec3;
}

/** Normals point into a body when fewer than this share of the rays from their fronts escape. More do from a room's door. */
const INWARD = 0.15;

export async function surveyOf(scan: Scan, options: SurveyOptions, compute: Compute, task: Task): Promise<Survey> {
  const { role, trusted, up, sides } = options;
  const { scans } = compute;
  const { directions, sound } =
    role === 'sheet' || (trusted && scan.normals)
      ? { directions: scan.normals ?? scan.planes, sound: role !== 'sheet' }
      : directionsOf(scan, task);
  const { areas, outliers, rings } = await scans.cells(scan, sound ? directions : undefined, task.part(0, 0.2));
  const strays = straysAmong(outliers, scan, sides);
  for (let sample = 0; sample < areas.length && !trusted; sample++) if (strays[sample]) areas[sample] = 0;
  let discs: Discs = { around: scan, normals: directions, areas };
  if (role === 'sheet') return { ...discs, rings, outliers, skin: new Uint8Array(areas.length) };

  const station =
    role === 'auto' && !trusted ? await stationOf(discs, scan.weights, scans, task.part(0.2, 0.2)) : undefined;
  if (station) {
    task.note('The points were scanned from within, so they are taken for the walls of a room', {
      parameter: 'points',
      value: 'skin',
      effect: 'fills it',
    });
    discs = { ...discs, normals: facing(station, discs) };
  } else if (!sound) {
    discs = { ...discs, normals: await turnedOutward(discs, compute, task.part(0.2, 0.7)) };
  } else if (
    fluxOf(scan.points, directions, areas).volume < 0 &&
    (role === 'skin' || (await escapingShare(discs, 1, scans, task.part(0.2, 0.3))) < INWARD)
  ) {
    task.note('The normals pointed inward, and were turned', {
      parameter: 'points',
      value: 'sheet',
      effect: 'keeps a room hollow',
    });
    discs = { ...discs, normals: directions.map((value) => -value) };
  }
  const skin =
    role === 'skin'
      ? Uint8Array.from(areas, (area) => Number(area > 0))
      : await skinOf(discs, sound || station ? undefined : up, scans, task.part(0.7, 1));
  return { ...discs, rings, outliers, skin };
}

/**
 * About the standard deviation of the samples across their surface, in radii of a neighbourhood. The step to a neighbour
 * is at right angles to the sum of their normals wherever the surface is smooth, however it curves.
 */
export function noiseOf({ around: { points, neighbours, radii }, normals }: Discs): number {
  const count = Math.min(radii.length, 2000);
  const heights = Array.from({ length: count }, (_, n) => {
    const own = Math.floor((n * radii.length) / count);
    const other = neighbours[own * NEIGHBOURS + (n % 6)];
    let [alike, overOwn, overOther] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const step = points[3 * other + axis] - points[3 * own + axis];
      alike += normals[3 * own + axis] * normals[3 * other + axis];
      overOwn += step * normals[3 * own + axis];
      overOther += step * normals[3 * other + axis];
    }
    return Math.abs(overOwn + Math.sign(alike) * overOther) / (2 * radii[own] || 1);
  });
  return quantileOf(heights, 0.5);
}

function facing(station: Vec3, { around: { points }, normals }: Discs): Float32Array {
  const turned = normals.slice();
  for (let at = 0; at < turned.length; at += 3) {
    let towards = 0;
    for (let axis = 0; axis < 3; axis++) towards += normals[at + axis] * (station[axis] - points[at + axis]);
    for (let axis = 0; axis < 3 && towards < 0; axis++) turned[at + axis] *= -1;
  }
  return turned;
}
