import type { Backend, PointSources, SumSettings } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { gather } from '../gather.ts';
import { groupBy, membersOf } from '../groups.ts';
import { checkNormals } from './check-normals.ts';
import type { Scan } from './even-out.ts';
import { fluxOf } from './flux.ts';
import { openSidesOf, type Discs } from './sight.ts';
import { spreadSigns, type Signs } from './spread-signs.ts';

/** The scan's own normals, or where they are not sound what there is to orient, which is then said. */
export function directionsOf(scan: Scan, task: Task): { directions: Float32Array; sound: boolean } {
  const verdict = scan.normals && checkNormals(scan, scan.normals);
  if (scan.normals && verdict === 'sound') return { directions: scan.normals, sound: true };
  if (scan.normals && verdict === 'unoriented') {
    task.note('The normals pointed either way, and were turned outward');
    return { directions: scan.normals, sound: false };
  }
  task.note(
    verdict
      ? 'The normals do not stand across the points, and may be lines of sight or colours, so others were estimated'
      : 'The points had no normals, so they were estimated',
  );
  return { directions: scan.planes, sound: false };
}

/** The normals, each with the sign that makes it point outward. */
export async function turnedOutward(discs: Discs, { scans, backend }: Compute, task: Task): Promise<Float32Array> {
  const { around, normals } = discs;
  const sides = await openSidesOf(discs, scans, task.part(0, 0.6));
  const agreements = await scans.agreements(around, normals, task.part(0.6, 0.7));
  const found = await spreadSigns(around.neighbours, agreements, sides, task);
  const turned = new Float32Array(normals.length);
  for (let at = 0; at < normals.length; at++) turned[at] = normals[at] * found.signs[(at / 3) | 0];
  if (found.pieceCount > 1) await turnHiddenPieces({ ...discs, normals: turned }, found, backend, task.part(0.9, 1));
  return turned;
}

const PROBES = 16;
const SETTINGS: SumSettings = {
  method: 'barnes-hut',
  beta: 2,
  order: 1,
  paths: 1,
  frontier: 0,
  roulette: 'ratio',
  seed: 0,
};

/**
 * Turns each piece that no ray reached away from its own middle, or towards it where it bounds a cavity. With all
 * pieces facing outward, the winding number on one is ½ plus the number of pieces around it.
 */
async function turnHiddenPieces(
  { around: { points }, normals, areas }: Discs,
  { pieces, pieceCount }: Signs,
  backend: Backend,
  task: Task,
): Promise<void> {
  const groups = groupBy(pieces, pieceCount);
  const hidden = Array.from({ length: pieceCount - 1 }, (_, piece) => membersOf(groups, piece + 1));
  const turn = (members: Uint32Array): void => {
    for (const point of members) for (let axis = 0; axis < 3; axis++) normals[3 * point + axis] *= -1;
  };
  for (const members of hidden) if (fluxOf(points, normals, areas, members).volume < 0) turn(members);

  const sources: PointSources = { kind: 'points', positions: points, masses: areas, normals: normals.slice() };
  const probes = hidden.flatMap((members) =>
    Array.from({ length: PROBES }, (_, k) => members[Math.floor((k * members.length) / PROBES)]),
  );
  const softening = Math.sqrt(areas.reduce((sum, area) => sum + area, 0) / areas.length) || 1;
  try {
    const { values } = await backend.sum(
      sources,
      { name: 'winding', softening },
      SETTINGS,
      gather(points, probes, 3),
      task,
    );
    hidden.forEach((members, piece) => {
      const median = values.subarray(piece * PROBES, (piece + 1) * PROBES).sort()[PROBES / 2];
      if (Math.floor(median) % 2 === 1) turn(members);
    });
  } finally {
    backend.release(sources);
  }
}
