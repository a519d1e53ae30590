import type { Compute } from '../../compute/compute.ts';
import { NEIGHBOURS } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { pointBothWays } from '../../geometry/scan/check-normals.ts';
import type { Scan } from '../../geometry/scan/even-out.ts';
import { fluxOf } from '../../geometry/scan/flux.ts';
import type { PointRole } from '../../geometry/scan/hints.ts';
import { directionsOf, turnedOutward } from '../../geometry/scan/orient.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import { escapingShare, type Discs } from '../../geometry/scan/sight.ts';
import { straysAmong } from './outliers.ts';
import { loneStationOf, roomSignOf, type RoomSign } from './room.ts';
import { skinOf } from './skin.ts';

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
  /** Whether every sealed hollow is to be solid, a room too. */
  readonly fillCavities: boolean;
  /** The axis that points up. */
  readonly up: number;
  /** Of the cloud's box. */
  readonly sides: Vec3;
}

/** Normals point into a body when fewer than this share of the rays from their fronts escape. More do from a room's door. */
const INWARD = 0.15;

const reasons = {
  stations: 'they thin out with the distance from a scanner inside',
  furniture: 'things stand inside',
  normals: 'their normals point into it',
};

export async function surveyOf(scan: Scan, options: SurveyOptions, compute: Compute, task: Task): Promise<Survey> {
  const { role, trusted, up, sides } = options;
  const { scans } = compute;
  const { directions, sound: agree } =
    role === 'sheet' || (trusted && scan.normals)
      ? { directions: scan.normals ?? scan.planes, sound: role !== 'sheet' }
      : directionsOf(scan, task);
  const { areas, outliers, rings } = await scans.cells(scan, agree ? directions : undefined, task.part(0, 0.2));
  const strays = straysAmong(outliers, scan, sides);
  for (let sample = 0; sample < areas.length && !trusted; sample++) if (strays[sample]) areas[sample] = 0;
  const given: Discs = { around: scan, normals: directions, areas };
  if (role === 'sheet') return { ...given, rings, outliers, skin: new Uint8Array(areas.length) };

  const isSplit = agree && !trusted && (await pointBothWays(given, scans, task.part(0.2, 0.2)));
  if (isSplit) task.note('Some normals pointed inward, as if towards a scanner, and were turned outward');
  const sound = agree && !isSplit;
  const { normals, sign } = await oriented(
    given,
    { weights: scan.weights, outliers },
    sound,
    options,
    compute,
    task.part(0.2, 0.7),
  );
  const discs = { ...given, normals };
  const isRoom = sign !== undefined && sign !== 'doubt';
  const skin =
    role === 'skin'
      ? Uint8Array.from(areas, (area) => Number(area > 0))
      : await skinOf(discs, sound || isRoom ? undefined : up, scans, task.part(0.7, 1));
  if (isRoom) {
    task.note(`The points are taken for a room that was scanned from within, since ${reasons[sign]}`, {
      parameter: 'points',
      value: 'skin',
      effect: 'fills it',
    });
  } else if (sign && skin.reduce((sum, each) => sum + each, 0) > skin.length / 2) {
    task.warn('The points are taken for a solid, though that is a guess: they may be the walls of a room', {
      parameter: 'points',
      value: 'sheet',
      effect: 'leaves it hollow',
    });
  }
  return { ...discs, rings, outliers, skin };
}

/** Normals that point at the air: away from a body, and into a room. `sound` ones all lie on one side already. */
async function oriented(
  discs: Discs,
  { weights, outliers }: { weights: Float32Array; outliers: Uint8Array },
  sound: boolean,
  { role, trusted, fillCavities, up }: SurveyOptions,
  compute: Compute,
  task: Task,
): Promise<{ normals: Float32Array; sign?: RoomSign | 'normals' }> {
  const { scans } = compute;
  const { around, areas } = discs;
  const mayBeRoom = role === 'auto' && !trusted && !fillCavities;
  const isInward = sound && fluxOf(around.points, discs.normals, areas).volume < 0;
  // The wide discs of a few stray reflections would block every view across a room.
  const firm = { ...discs, areas: areas.map((area, sample) => (outliers[sample] ? 0 : area)) };
  const lone = mayBeRoom ? await loneStationOf(firm, weights, scans, task.part(0, 0)) : undefined;
  if (lone?.isSure) return { normals: facing(lone.station, discs), sign: 'stations' };
  if (sound && !(isInward && (role === 'skin' || (await escapingShare(discs, 1, scans, task.part(0, 0.1))) < INWARD)))
    return { normals: discs.normals };

  const normals = sound ? negated(discs.normals) : await turnedOutward(discs, compute, task.part(0.1, 0.9));
  const sign = mayBeRoom ? await roomSignOf({ ...firm, normals }, weights, up, scans, task.part(0.9, 1)) : undefined;
  if (sign && sound) return { normals: discs.normals, sign: 'normals' };
  if (sound) {
    task.note('The normals pointed inward, and were turned', {
      parameter: 'points',
      value: 'sheet',
      effect: 'keeps a room hollow',
    });
  }
  return {
    normals: sign && sign !== 'doubt' ? negated(normals) : normals,
    sign: sign ?? (lone && !sound ? 'doubt' : undefined),
  };
}

function negated(normals: Float32Array): Float32Array {
  return normals.map((value) => -value);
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
