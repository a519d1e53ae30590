import type { Backend, PointSources, SumSettings } from '../compute/backend.ts';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { attribute, normalsOf, valuesOf, withAttributes } from '../geometry/attributes.ts';
import { boundsOfPoints } from '../geometry/bounds.ts';
import { fitPlane } from '../geometry/fit-plane.ts';
import { frameOf, toLocal } from '../geometry/frame.ts';
import { gather } from '../geometry/gather.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { groupBy, membersOf } from '../geometry/groups.ts';
import { HEAVY, inChunks } from '../geometry/in-chunks.ts';
import { findNeighbourhoods, type Neighbourhoods } from '../geometry/neighbours.ts';
import { placeAreas, shareAreas } from '../geometry/point-areas.ts';
import { fluxOf } from '../geometry/scan/flux.ts';
import { openSidesOf } from '../geometry/scan/open-sides.ts';
import { spreadSigns, type Signs } from '../geometry/scan/spread-signs.ts';

/** A cloud that is more open than this has no inside. A hemisphere has 0.5. */
const FLAT = 0.8;
/** Where this share of points disagrees with the nearest neighbour, the normals were never oriented. */
const DISORDERED = 0.15;

/**
 * The cloud with an outward normal and an area for each point. Missing ones are estimated, and normals that point
 * inward or either way are turned. A cloud that comes with both is taken at its word.
 */
export async function orientCloud(cloud: Geometry, backend: Backend, task: Task): Promise<Geometry> {
  const given = normalsOf(cloud);
  let normals = given;
  let area = valuesOf(cloud, 'point', 'area');
  if (normals && area) return warnIfFlat(cloud, fluxOf(cloud.positions, normals, area).openness, task);

  const around = await findNeighbourhoods(cloud.positions, task.part(0, 0.3));
  let directions = normals && gather(normals, around.pointAt, 3);
  if (!directions && around.size < 2)
    throw new InputError('Fewer than three distinct points have no surface to give them normals');
  if (!directions || disorderOf(around, directions) > DISORDERED) {
    task.note(
      normals
        ? 'The normals pointed either way, and were turned outward'
        : 'The points had no normals, so they were estimated',
    );
    directions ??= await fitNormals(around, task);
    await turnOutward(around, directions, backend, task.part(0.3, 0.9));
    normals = undefined;
  }
  normals ??= gather(directions, around.placeOf, 3);
  area ??= shareAreas(around, await placeAreas(around, directions, task));

  const { volume, openness } = fluxOf(cloud.positions, normals, area);
  if (volume < 0 && openness <= FLAT && normals === given) {
    task.note('The normals pointed inward, and were turned');
    normals = normals.map((value) => -value);
  }
  return warnIfFlat(
    withAttributes(cloud, attribute('point', 'normal', normals, 3), attribute('point', 'area', area)),
    openness,
    task,
  );
}

function warnIfFlat(cloud: Geometry, openness: number, task: Task): Geometry {
  if (openness > FLAT)
    task.warn('The points form a flat patch, which has no inside', { parameter: 'thickness', effect: 'gives it one' });
  return cloud;
}

/** Neighbours off the tangent plane are left out: they may be the other side of a thin wall. */
function disorderOf({ places, neighbours, size, radii }: Neighbourhoods, normals: Float32Array): number {
  let [compared, opposed] = [0, 0];
  for (let place = 0; size > 0 && place < radii.length; place += Math.ceil(radii.length / 10_000)) {
    const other = neighbours[place * size];
    let [alike, off, square] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const step = places[3 * other + axis] - places[3 * place + axis];
      alike += normals[3 * place + axis] * normals[3 * other + axis];
      off += normals[3 * place + axis] * step;
      square += step * step;
    }
    if (off * off > 0.01 * square) continue;
    compared++;
    if (alike < -0.7) opposed++;
  }
  return compared < 32 ? 0 : opposed / compared;
}

async function fitNormals(around: Neighbourhoods, task: Task): Promise<Float32Array> {
  const normals = new Float32Array(around.places.length);
  const normal = new Float64Array(3);
  await inChunks(around.radii.length, 4 * HEAVY, task, (from, to) => {
    for (let place = from; place < to; place++) {
      fitPlane(around, place, normal);
      for (let axis = 0; axis < 3; axis++) normals[3 * place + axis] = normal[axis];
    }
  });
  return normals;
}

async function turnOutward(around: Neighbourhoods, normals: Float32Array, backend: Backend, task: Task): Promise<void> {
  const areas = await placeAreas(around, undefined, task);
  const found = await spreadSigns(around, normals, await openSidesOf(around, normals, areas, task), task);
  for (let at = 0; at < normals.length; at++) normals[at] *= found.signs[(at / 3) | 0];
  if (found.pieceCount > 1) await turnHiddenPieces(around.places, normals, areas, found, backend, task);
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
  places: Float64Array,
  normals: Float32Array,
  areas: Float64Array,
  { pieces, pieceCount }: Signs,
  backend: Backend,
  task: Task,
): Promise<void> {
  const groups = groupBy(pieces, pieceCount);
  const hidden = Array.from({ length: pieceCount - 1 }, (_, piece) => membersOf(groups, piece + 1));
  const turn = (members: Uint32Array): void => {
    for (const place of members) for (let axis = 0; axis < 3; axis++) normals[3 * place + axis] *= -1;
  };
  for (const members of hidden) if (fluxOf(places, normals, areas, members).volume < 0) turn(members);

  const frame = frameOf(boundsOfPoints(places));
  const positions = toLocal(frame, places);
  const masses = new Float32Array(areas.map((area) => area / frame.unit ** 2));
  const sources: PointSources = { kind: 'points', positions, masses, normals: normals.slice() };
  const probes = hidden.flatMap((members) =>
    Array.from({ length: PROBES }, (_, k) => members[Math.floor((k * members.length) / PROBES)]),
  );
  const softening = Math.sqrt(masses.reduce((sum, mass) => sum + mass, 0) / masses.length) || 1;
  try {
    const { values } = await backend.sum(
      sources,
      { name: 'winding', softening },
      SETTINGS,
      gather(positions, probes, 3),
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
