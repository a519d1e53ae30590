import type { Task } from '../../core/task.ts';
import { faceOf, findRings, irregularSides, nextSide, type Rings } from '../edges.ts';
import { gather, indicesWhere } from '../gather.ts';

/** A mesh between two steps of repair. A step returns the same work when it finds nothing to do. */
export interface WorkMesh extends Faces {
  readonly rings: Rings;
  readonly irregular: Uint32Array;
}

export interface Faces {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  /** For each face, the face of the input that it comes from. Absent while they are the same. */
  readonly sources?: Uint32Array;
  /** How many coincident faces of the input each one stands for. */
  readonly copies: Uint8Array;
  /** Those of them that point its way, less those that point the other way: 0 for a double-sided face. */
  readonly votes: Int8Array;
  /** Shared by all work meshes of one repair. */
  readonly log: Log;
}

export const Fate = { kept: 0, degenerate: 1, doubled: 2, wall: 3, flipped: 4 } as const;

export interface Log {
  /** A `Fate` for each face of the input. */
  readonly fates: Uint8Array;
  /** How many faces have each fate but the first. */
  readonly counts: Uint32Array;
}

export function record({ sources, log: { fates, counts } }: Faces, face: number, fate: number): void {
  const source = sources ? sources[face] : face;
  if (fates[source] !== Fate.kept) counts[fates[source]]--;
  if (fate !== Fate.kept) counts[fate]++;
  fates[source] = fate;
}

export async function workMeshOf(faces: Faces, task: Task): Promise<WorkMesh> {
  const rings = await findRings(faces.triangles, task);
  return { ...faces, rings, irregular: irregularSides(faces.triangles, rings) };
}

/** The listed faces, which may repeat. */
export function pickFaces({ positions, triangles, sources, copies, votes, log }: Faces, faces: Uint32Array): Faces {
  return {
    positions,
    triangles: gather(triangles, faces, 3),
    sources: sources ? gather(sources, faces, 1) : faces,
    copies: gather(copies, faces, 1),
    votes: gather(votes, faces, 1),
    log,
  };
}

/** Removes the faces that are marked, and records why. */
function dropFaces(faces: Faces, marked: Uint8Array, fate: number): Faces {
  for (let face = 0; face < marked.length; face++) if (marked[face]) record(faces, face, fate);
  return pickFaces(
    faces,
    indicesWhere(marked.length, (face) => !marked[face]),
  );
}

export async function without(work: WorkMesh, marked: Uint8Array, fate: number, task: Task): Promise<WorkMesh> {
  return marked.includes(1) ? workMeshOf(dropFaces(work, marked, fate), task) : work;
}

/** Replaces each corner by `target[corner]`, and drops the faces that collapse. */
export async function mergePoints(faces: Faces, target: Uint32Array | undefined, task: Task): Promise<WorkMesh> {
  const triangles = target ? gather(target, faces.triangles, 1) : faces.triangles;
  const work = await workMeshOf({ ...faces, triangles }, task);
  const collapsed = new Uint8Array(faces.copies.length);
  for (const side of work.irregular) if (triangles[side] === triangles[nextSide(side)]) collapsed[faceOf(side)] = 1;
  return without(work, collapsed, Fate.degenerate, task);
}

/** Lets `face` stand for more copies. The counts saturate. */
export function absorb({ copies, votes }: Faces, face: number, moreCopies: number, moreVotes: number): void {
  copies[face] = Math.min(127, copies[face] + moreCopies);
  votes[face] = Math.max(-127, Math.min(127, votes[face] + moreVotes));
}
