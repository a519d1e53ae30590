import type { Task } from '../../core/task.ts';
import type { Bounds } from '../../core/vector.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { faceOf } from '../../geometry/edges.ts';
import { gather } from '../../geometry/gather.ts';
import { membersOf } from '../../geometry/groups.ts';
import { openFlatShells } from '../../geometry/repair/mend.ts';
import {
  areaOf,
  boxesOf,
  findPatches,
  FIRST_SIGNED_SUM,
  isFlat,
  opennessOf,
  Parting,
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
    findPatches(of, task, aligns ? Parting.sidedness : Parting.direction);
  let patches = await patchesOf(joined);
  let rims = rimsOf(joined, patches);
  const work = await openFlatShells(joined, { patches, rims }, task);
  if (work !== joined) {
    patches = await patchesOf(work);
    rims = rimsOf(work, patches);
  }

  const sets = new DisjointSets(patches.count);
  if (work.irregular.length > work.open.length) joinAcross(work, patches, sets);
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
  const ofFace = count === 1 ? new Uint32Array(work.copies.length) : gather(labels, patches.ofFace, 1);
  const open = new Uint8Array(count);
  rims.forEach((rim, patch) => (open[labels[patch]] |= rim > 0 ? 1 : 0));
  const signs = patches.signs.slice();
  const twoSided = new Uint8Array(ofFace.length);
  directions.forEach((direction, patch) => {
    if (direction > 0) return;
    for (const face of membersOf(patches, patch)) {
      signs[face] = signs[face] * direction || 1;
      twoSided[face] = direction === 0 ? 1 : 0;
    }
  });
  return { work, count, ofFace, signs, twoSided, sums, open, unsaved, boxes: boxesOf(patches, labels, count) };
}

function joinAcross({ rings, irregular }: WorkMesh, { ofFace }: Patches, sets: DisjointSets): void {
  for (let at = 0; at < irregular.length; at++) {
    const side = irregular[at];
    if (rings[side] !== side) sets.join(ofFace[faceOf(side)], ofFace[faceOf(rings[side])]);
  }
}

function rimsOf({ open }: WorkMesh, { count, ofFace }: Patches): Float64Array {
  const rims = new Float64Array(count);
  for (let at = 0; at < open.length; at++) rims[ofFace[faceOf(open[at])]]++;
  return rims;
}
