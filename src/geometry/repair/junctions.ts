import type { Task } from '../../core/task.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import { faceOf, isNonManifold, leadsRing, ringAt } from '../edges.ts';
import { gather } from '../gather.ts';
import { groupBy, type Groups } from '../groups.ts';
import { inChunks, LIGHT } from '../in-chunks.ts';
import { sideLength } from '../measure.ts';
import { exposureOf, raysFor, type Exposure } from './exposure.ts';
import { areaOf, findPatches, Parting, type Patches } from './patches.ts';
import type { WorkMesh } from './work-mesh.ts';

/** An edge where patches meet. A patch that passes through it, and so cancels itself there, is not listed. */
export interface Junction {
  readonly length: number;
  readonly patches: readonly number[];
  /** How often each patch runs along the edge, less how often it runs against it. */
  readonly runs: readonly number[];
}

/** Patches, and how they hang together. */
export interface Network {
  readonly patches: Patches;
  readonly junctions: readonly Junction[];
  /** The junctions of each patch that has any. */
  readonly junctionsOf: ReadonlyMap<number, readonly Junction[]>;
  /** For each patch, the length of its open edges. */
  readonly rims: Float64Array;
  /** The patches that end on the middle of another, as a fin does. */
  readonly fins: ReadonlySet<number>;
  /** A shell is a set of patches that junctions join. */
  readonly shellCount: number;
  readonly shellOf: Uint32Array;
  readonly shells: Groups;
}

export function hasJunctions({ rings, irregular, open }: WorkMesh): boolean {
  return irregular.length > open.length && irregular.some((side) => isNonManifold(rings, side));
}

const known = new WeakMap<WorkMesh, Network>();

export async function networkOf(work: WorkMesh, task: Task): Promise<Network> {
  const network = known.get(work) ?? (await findNetwork(work, task));
  known.set(work, network);
  return network;
}

async function findNetwork(work: WorkMesh, task: Task): Promise<Network> {
  const { positions, triangles, rings, copies } = work;
  const branches = hasJunctions(work);
  // A wall between two parts is doubled, and must be a patch of its own even where a hole lies beside it.
  const parts = (side: number, other: number): boolean => copies[faceOf(side)] !== copies[faceOf(other)];
  const patches = await findPatches(work, task, branches ? Parting.copies : Parting.nothing);
  const { ofFace, signs } = patches;
  const rims = new Float64Array(patches.count);
  for (const side of work.open) rims[ofFace[faceOf(side)]] += sideLength(positions, triangles, side);

  const junctions: Junction[] = [];
  const junctionsOf = new Map<number, Junction[]>();
  const fins = new Set<number>();
  const joined = new DisjointSets(patches.count);
  const addJunction = (first: number): void => {
    const runs = new Map<number, number>();
    for (const side of ringAt(rings, first)) {
      const patch = ofFace[faceOf(side)];
      runs.set(patch, (runs.get(patch) ?? 0) + signs[faceOf(side)] * (triangles[side] === triangles[first] ? 1 : -1));
    }
    for (const [patch, run] of runs) if (run === 0) runs.delete(patch);
    const junction = {
      length: sideLength(positions, triangles, first),
      patches: [...runs.keys()],
      runs: [...runs.values()],
    };
    if (runs.size === 1) {
      rims[junction.patches[0]] += junction.length;
      fins.add(junction.patches[0]);
    }
    if (runs.size < 2) return;
    junctions.push(junction);
    for (const patch of junction.patches) {
      joined.join(patch, junction.patches[0]);
      if (!junctionsOf.get(patch)?.push(junction)) junctionsOf.set(patch, [junction]);
    }
  };
  await inChunks(branches ? rings.length : 0, LIGHT / 8, task, (from, to) => {
    for (let side = from; side < to; side++) {
      if (leadsRing(rings, side) && (isNonManifold(rings, side) || parts(side, rings[side]))) addJunction(side);
    }
  });
  const { count: shellCount, labels: shellOf } = joined.label();
  return { patches, junctions, junctionsOf, rims, fins, shellCount, shellOf, shells: groupBy(shellOf, shellCount) };
}

/** The exposure of each listed patch, as if its shell stood alone. */
export async function exposuresOf(
  work: WorkMesh,
  { patches, shellOf }: Network,
  listed: readonly number[],
  task: Task,
): Promise<Map<number, Exposure>> {
  if (listed.length === 0) return new Map();
  const areas = new Float64Array(patches.count).map((_, patch) => areaOf(patches.sums, patch));
  const total = areas.reduce((sum, area) => sum + area);
  const counts = new Uint32Array(patches.count);
  for (const patch of listed) counts[patch] = raysFor(areas[patch] / (total || 1), listed.length);
  const surfaces = { ofFace: patches.ofFace, signs: patches.signs, order: patches.items, areas, counts };
  const shells = { ofFace: gather(shellOf, patches.ofFace, 1), ofSurface: shellOf };
  const escapes = await work.kernels.withRays(work, task, (rays) => rays.countEscapes(surfaces, shells));
  return new Map(listed.map((patch) => [patch, exposureOf(surfaces, escapes, patch)]));
}

/** The length of a patch's junctions that is left unmatched, by `excess`, when each patch counts `weights` times. */
export function unmatchedAround(
  { junctionsOf }: Network,
  patch: number,
  weights: Int8Array,
  excess: (run: number) => number,
): number {
  let unmatched = 0;
  for (const { length, patches, runs } of junctionsOf.get(patch) ?? []) {
    let run = 0;
    for (let k = 0; k < patches.length; k++) run += weights[patches[k]] * runs[k];
    unmatched += length * excess(run);
  }
  return unmatched;
}

export function odd(run: number): number {
  return run & 1;
}

/** Calls `improve` for each patch, and again for the neighbours of one that it changed, until nothing changes. */
export function descend(
  { junctionsOf }: Network,
  patches: Iterable<number>,
  improve: (patch: number) => boolean,
): void {
  const waiting = new Set(patches);
  for (const patch of waiting) {
    waiting.delete(patch);
    if (!improve(patch)) continue;
    for (const junction of junctionsOf.get(patch) ?? []) {
      for (const other of junction.patches) if (other !== patch) waiting.add(other);
    }
  }
}

export function copiesOf(work: WorkMesh, { items, starts }: Patches, patch: number): number {
  return work.copies[items[starts[patch]]];
}

/** A change must gain this share of the length at stake, so that rounding never decides. */
export const CLEARLY = 1 - 1e-6;
