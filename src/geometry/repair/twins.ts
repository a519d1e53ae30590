import type { Task } from '../../core/task.ts';
import { membersOf } from '../groups.ts';
import { dot } from '../measure.ts';
import { areaOf, findPatches, FLAT, Parting, Sum, SUMS, vectorAreaOf, type Patches } from './patches.ts';
import { absorb, Fate, without, type WorkMesh } from './work-mesh.ts';

/** The most volume, as a share of area^1.5, between two splits of a warped polygon. A regular tetrahedron has 0.146. */
const WARPED = 0.12;

/** Of the copies of a polygon that were split into triangles in different ways, keeps one. */
export async function mergeTwins(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const patches = await findPatches(work, task, Parting.folds);
  const { count, ofFace, starts, sums } = patches;
  // Twins have the same outline.
  const { hashes, corners, attached } = await work.kernels.traceOutlines(work, patches, task);
  const isPolygon = (patch: number): boolean =>
    attached[patch] === 1 && starts[patch + 1] - starts[patch] === corners[patch] - 2;
  const alike = new Map<number, number[]>();
  for (let patch = 0; patch < count; patch++) {
    if (corners[patch] === 0) continue;
    const others = alike.get(hashes[patch]);
    if (others) others.push(patch);
    else alike.set(hashes[patch], [patch]);
  }
  const spare = new Uint8Array(ofFace.length);
  for (const group of alike.values()) {
    if (group.length === 1) continue;
    const kept: number[] = [];
    for (const patch of group.sort((a, b) => areaOf(sums, a) - areaOf(sums, b))) {
      const twin = kept.find((other) =>
        coincide(sums, other, patch, isPolygon(patch) && isPolygon(other) ? WARPED : FLAT),
      );
      if (twin === undefined) kept.push(patch);
      else mergeInto(work, patches, twin, patch, spare);
    }
  }
  return without(work, spare, Fate.doubled, task);
}

function directionOf(sums: Float64Array, a: number, b: number): number {
  return Math.sign(dot(vectorAreaOf(sums, a), vectorAreaOf(sums, b)));
}

function coincide(sums: Float64Array, small: number, large: number, tolerance: number): boolean {
  const area = areaOf(sums, small);
  const enclosed = sums[SUMS * small + Sum.volume] - directionOf(sums, small, large) * sums[SUMS * large + Sum.volume];
  return areaOf(sums, large) <= 1.5 * area && Math.abs(enclosed) <= tolerance * area ** 1.5;
}

function mergeInto(work: WorkMesh, patches: Patches, kept: number, copy: number, spare: Uint8Array): void {
  const faces = membersOf(patches, copy);
  const vote = Math.sign(patches.sums[SUMS * copy + Sum.votes]) * directionOf(patches.sums, kept, copy);
  for (const face of membersOf(patches, kept)) absorb(work, face, work.copies[faces[0]], vote * patches.signs[face]);
  for (const face of faces) spare[face] = 1;
}
