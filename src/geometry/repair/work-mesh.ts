import type { Changes, LinkedMesh, RepairKernels, Tally, Triangles } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import { gather } from '../gather.ts';

/** A mesh between two steps of repair. A step returns the same work when it finds nothing to do. */
export interface WorkMesh extends Faces, LinkedMesh {}

export interface Faces extends Triangles, Tally {
  /** Shared by all work meshes of one repair. */
  readonly log: Log;
  readonly kernels: RepairKernels;
}

export const Fate = { kept: 0, degenerate: 1, doubled: 2, wall: 3, flipped: 4 } as const;

export interface Log {
  /** A `Fate` for each face of the input. */
  readonly fates: Uint8Array;
  /** How many faces have each fate but the first. */
  readonly counts: Uint32Array;
}

export function record({ sources, log }: Faces, face: number, fate: number): void {
  recordSource(log, sources ? sources[face] : face, fate);
}

function recordSource({ fates, counts }: Log, source: number, fate: number): void {
  if (fates[source] !== Fate.kept) counts[fates[source]]--;
  if (fate !== Fate.kept) counts[fate]++;
  fates[source] = fate;
}

/** Makes the changes and links the faces. Those that are marked or collapse go, and `fate` is recorded for them. */
export async function workMeshOf(
  faces: Faces,
  task: Task,
  changes: Changes = {},
  fate: number = Fate.degenerate,
): Promise<WorkMesh> {
  const { kept, dropped, ...linked } = await faces.kernels.link(faces.triangles, { ...changes, tally: faces }, task);
  for (let at = 0; at < dropped.length; at++) recordSource(faces.log, dropped[at], fate);
  return { ...faces, ...kept, ...linked };
}

/** The listed faces, which may repeat. */
export function pickFaces(from: Faces, faces: Uint32Array): Faces {
  const { positions, triangles, log, kernels } = from;
  return { positions, triangles: gather(triangles, faces, 3), ...tallyOf(from, faces), log, kernels };
}

function tallyOf({ sources, copies, votes }: Faces, faces: Uint32Array): Tally {
  return {
    sources: sources ? gather(sources, faces, 1) : faces,
    copies: gather(copies, faces, 1),
    votes: gather(votes, faces, 1),
  };
}

export async function without(work: WorkMesh, marked: Uint8Array, fate: number, task: Task): Promise<WorkMesh> {
  return marked.includes(1) ? workMeshOf(work, task, { marked }, fate) : work;
}

/** Lets `face` stand for more copies. The counts saturate. */
export function absorb({ copies, votes }: Faces, face: number, moreCopies: number, moreVotes: number): void {
  copies[face] = Math.min(127, copies[face] + moreCopies);
  votes[face] = Math.max(-127, Math.min(127, votes[face] + moreVotes));
}
