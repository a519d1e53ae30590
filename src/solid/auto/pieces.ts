import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { faceOf, isOpen } from '../../geometry/edges.ts';
import { gather } from '../../geometry/gather.ts';
import { openFlatShells } from '../../geometry/repair/mend.ts';
import {
  areaOf,
  findPatches,
  FIRST_SIGNED_SUM,
  isFlat,
  opennessOf,
  SHEET,
  Sum,
  SUMS,
  volumeOf,
  type Patches,
} from '../../geometry/repair/patches.ts';
import type { WorkMesh } from '../../geometry/repair/work-mesh.ts';

/** The sets of faces that edges join, each face in the direction that most of its patch was saved in. */
export interface Pieces {
  readonly work: WorkMesh;
  readonly count: number;
  readonly ofFace: Uint32Array;
  /** For each face, 1, or −1 where it must be turned to have that direction. */
  readonly signs: Int8Array;
  /** For each face, 1 if it belongs to a two-sided patch that encloses nothing. Such faces are not in the sums. */
  readonly twoSided: Uint8Array;
  /** For each piece, as a patch has them. */
  readonly sums: Float64Array;
  /** For each piece, 1 if it has a rim. */
  readonly open: Uint8Array;
  /** For each piece, 1 if it has no saved direction, and was turned outward. */
  readonly unsaved: Uint8Array;
  readonly boxes: readonly Bounds[];
}

/** Without `aligns`, faces that disagree with their neighbours stay as they are. */
export async function piecesOf(joined: WorkMesh, aligns: boolean, task: Task): Promise<Pieces> {
  const patchesOf = (of: WorkMesh): Promise<Patches> =>
    findPatches(
      of,
      task,
      (side, other) =>
        (of.votes[faceOf(side)] === 0) !== (of.votes[faceOf(other)] === 0) ||
        (!aligns && of.triangles[side] === of.triangles[other] && of.votes[faceOf(side)] !== 0),
    );
  let patches = await patchesOf(joined);
  const work = await openFlatShells(joined, { patches, rims: rimsOf(joined, patches) }, task);
  if (work !== joined) patches = await patchesOf(work);

  const sets = new DisjointSets(patches.count);
  for (const side of work.irregular) sets.join(patches.ofFace[faceOf(side)], patches.ofFace[faceOf(work.rings[side])]);
  const { count, labels } = sets.label();
  const sums = new Float64Array(SUMS * count);
  const unsaved = new Uint8Array(count).fill(1);
  const directions = new Int8Array(patches.count).map((_, patch) => {
    const at = SUMS * patch;
    if (patches.sums[at + Sum.turnout] > 0) {
      unsaved[labels[patch]] = 0;
      return patches.sums[at + Sum.votes] < 0 ? -1 : 1;
    }
    // A face without area has no vote either.
    if (areaOf(patches.sums, patch) === 0) return 1;
    return opennessOf(patches.sums, patch) > SHEET || isFlat(patches.sums, patch)
      ? 0
      : Math.sign(volumeOf(patches.sums, patch));
  });
  directions.forEach((direction, patch) => {
    for (let k = 0; k < SUMS; k++)
      sums[SUMS * labels[patch] + k] +=
        patches.sums[SUMS * patch + k] * (k < FIRST_SIGNED_SUM ? Math.abs(direction) : direction);
  });
  const ofFace = gather(labels, patches.ofFace, 1);
  const open = new Uint8Array(count);
  for (const side of work.irregular) if (isOpen(work.rings, side)) open[ofFace[faceOf(side)]] = 1;
  const signs = new Int8Array(ofFace.length);
  const twoSided = new Uint8Array(ofFace.length);
  for (let face = 0; face < ofFace.length; face++) {
    const direction = directions[patches.ofFace[face]];
    signs[face] = patches.signs[face] * direction || 1;
    twoSided[face] = direction === 0 ? 1 : 0;
  }
  return { work, count, ofFace, signs, twoSided, sums, open, unsaved, boxes: boxesOf(work, ofFace, count) };
}

function rimsOf({ rings, irregular }: WorkMesh, { count, ofFace }: Patches): Float64Array {
  const rims = new Float64Array(count);
  for (const side of irregular) if (isOpen(rings, side)) rims[ofFace[faceOf(side)]]++;
  return rims;
}

function boxesOf({ positions, triangles }: WorkMesh, ofFace: Uint32Array, count: number): Bounds[] {
  const [low, high] = [new Float64Array(3 * count).fill(Infinity), new Float64Array(3 * count).fill(-Infinity)];
  for (let corner = 0; corner < triangles.length; corner++) {
    const piece = 3 * ofFace[faceOf(corner)];
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * triangles[corner] + axis];
      if (value < low[piece + axis]) low[piece + axis] = value;
      if (value > high[piece + axis]) high[piece + axis] = value;
    }
  }
  return Array.from({ length: count }, (_, piece) => ({
    min: perAxis((axis) => low[3 * piece + axis]),
    max: perAxis((axis) => high[3 * piece + axis]),
  }));
}
