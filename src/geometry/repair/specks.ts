import type { Task } from '../../core/task.ts';
import { faceOf, isNonManifold, leadsRing, ringAt } from '../edges.ts';
import { FEW_FACES, SPECK } from './flaps.ts';
import { areaOf, findPatches, opennessOf, SHEET, volumeOf } from './patches.ts';
import type { WorkMesh } from './work-mesh.ts';

/** The share of the area that the one body must have. */
const BODY = 0.95;

/**
 * Whether the mesh is one body that faces outward, with nothing amiss but folded specks, as a decimated scan is. Their
 * faces cancel or enclose next to nothing, so they can stay as they are, which spares the rays that sort out junctions.
 */
export async function hasOnlySpecks(work: WorkMesh, task: Task): Promise<boolean> {
  const { triangles, rings, irregular, copies } = work;
  const branching = irregular.filter((side) => isNonManifold(rings, side));
  if (branching.length === 0 || branching.length > copies.length / 2 || copies.some((count) => count > 1)) return false;
  const { count, ofFace, signs, starts, sums } = await findPatches(work, task);
  if (signs.includes(-1)) return false;

  // Where a hole's rim meets a speck, one face is left over. More than that is a flipped patch.
  const spare = work.open.length > 0 ? 1 : 0;
  const attached = new Uint8Array(count);
  for (const side of branching) {
    attached[ofFace[faceOf(side)]] = 1;
    if (!leadsRing(rings, side)) continue;
    const run = ringAt(rings, side).reduce((sum, other) => sum + (triangles[other] === triangles[side] ? 1 : -1), 0);
    if (Math.abs(run) > spare) return false;
  }

  const areas = Array.from({ length: count }, (_, patch) => areaOf(sums, patch));
  const total = areas.reduce((sum, area) => sum + area);
  const facesOutward = (patch: number): boolean => volumeOf(sums, patch) > 0 && opennessOf(sums, patch) < SHEET;
  const body = areas.findIndex((area) => area > BODY * total);
  const isHarmless = (patch: number): boolean =>
    areas[patch] < SPECK * total &&
    (attached[patch] === 1 || starts[patch + 1] - starts[patch] < FEW_FACES || facesOutward(patch));
  return body >= 0 && facesOutward(body) && areas.every((_, patch) => patch === body || isHarmless(patch));
}
