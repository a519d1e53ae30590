import type { RepairKernels, Welding } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Geometry } from '../geometry.ts';
import { membersOf } from '../groups.ts';
import { alignPatches } from './align-patches.ts';
import { applyWeights } from './apply-weights.ts';
import { mergeCopies } from './copies.ts';
import { closeCracks } from './cracks.ts';
import { dropLooseDegenerates } from './degenerate.ts';
import { hasJunctions, networkOf, type Network } from './junctions.ts';
import { orientShells } from './orient-shells.ts';
import { isFlat, opennessOf } from './patches.ts';
import { measureShells, shellFacesOf } from './shells.ts';
import { hasOnlySpecks } from './specks.ts';
import { splitTJunctions } from './t-junctions.ts';
import { mergeTwins } from './twins.ts';
import { dropWalls } from './walls.ts';
import { Fate, without, workMeshOf, type WorkMesh } from './work-mesh.ts';

/** The repaired faces, on the points of the input. */
export interface Mended {
  readonly work: WorkMesh;
  readonly welding: Welding;
  /** Open edges that were closed. */
  readonly crackEdges: number;
}

/** Closing some cracks brings the banks of others together. */
const CRACK_ROUNDS = 4;

/** With `spareSpecks`, faults too small to change the solid may be neither mended nor counted. */
export async function mend(
  geometry: Geometry,
  kernels: RepairKernels,
  task: Task,
  { spareSpecks = false } = {},
): Promise<Mended> {
  const { spared, ...joined } = await joinFaces(geometry, kernels, task, { spareSpecks, cracks: 'all' });
  return spared ? joined : { ...joined, work: await orientFaces(joined.work, task) };
}

/** The second half of repair: it removes inner walls, and turns faces outward by what rays show. */
export async function orientFaces(joined: WorkMesh, task: Task): Promise<WorkMesh> {
  let work = joined;
  let network = await networkOf(work, task);
  for (const step of [dropDegeneratePatches, openFlatShells, dropWalls]) {
    const next = await step(work, network, task);
    if (next !== work) [work, network] = [next, await networkOf(next, task)];
  }
  task.progress(0.8);
  return orient(work, network, task);
}

/** The first half of repair, which turns no face: it welds, merges doubled faces and closes cracks. With `soup`, it closes them only in a mesh that falls apart without. */
export async function joinFaces(
  { positions, triangles }: Geometry,
  kernels: RepairKernels,
  task: Task,
  { spareSpecks, cracks }: { spareSpecks: boolean; cracks: 'all' | 'soup' | 'none' },
): Promise<Mended & { spared: boolean }> {
  const count = triangles.length / 3;
  const welding = await kernels.weld(positions, task);
  const faces = {
    positions,
    triangles,
    kernels,
    copies: new Uint8Array(count).fill(1),
    votes: new Int8Array(count).fill(1),
    log: { fates: new Uint8Array(count), counts: new Uint32Array(Object.keys(Fate).length) },
  };
  let work = await workMeshOf(faces, task, { target: welding.repeats > 0 ? welding.first : undefined });
  task.progress(0.3);
  const specked = spareSpecks && (await hasOnlySpecks(work, task)) ? work : undefined;
  if (!specked) work = await mergeDoubles(work, task);
  work = await dropLooseDegenerates(work, task);

  const cracked = work;
  if (cracks === 'all') work = await closeAllCracks(work, task);
  else if (cracks === 'soup') work = await closeIfSoup(work, task);
  const crackEdges = work === cracked ? 0 : Math.max(0, cracked.open.length - work.open.length);
  if (specked && (work === specked || (await hasOnlySpecks(work, task))))
    return { work, welding, crackEdges, spared: true };
  if (specked || work !== cracked) work = await mergeDoubles(work, task);
  task.progress(0.6);
  return { work, welding, crackEdges, spared: false };
}

async function closeAllCracks(cracked: WorkMesh, task: Task): Promise<WorkMesh> {
  let work = cracked;
  for (let round = 0, last: WorkMesh | undefined; round < CRACK_ROUNDS && work !== last; round++) {
    last = work;
    work = await closeCracks(work, task);
    if (work !== last) work = await dropLooseDegenerates(work, task);
  }
  return splitTJunctions(work, task);
}

/** A mesh may be a soup when more than this share of its sides are open. With this few, finding out costs little. */
const SOUP = { share: 0.25, few: 300 };

/** Closing cracks moves points. Among leaves and cards, a few edges pass for cracks; in a soup, most of them are. */
async function closeIfSoup(cracked: WorkMesh, task: Task): Promise<WorkMesh> {
  const open = cracked.open.length;
  if (open > SOUP.few && open < SOUP.share * cracked.triangles.length) return cracked;
  const log = { fates: cracked.log.fates.slice(), counts: cracked.log.counts.slice() };
  const closed = await closeAllCracks({ ...cracked, log }, task);
  return closed.open.length < open / 2 ? closed : cracked;
}

async function mergeDoubles(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const merged = await mergeCopies(work, task);
  return hasJunctions(merged) ? mergeTwins(merged, task) : merged;
}

async function dropDegeneratePatches(work: WorkMesh, { patches, junctionsOf }: Network, task: Task): Promise<WorkMesh> {
  const marked = new Uint8Array(work.copies.length);
  const degenerate = await work.kernels.findDegenerates(work, task);
  const hasNoArea = (face: number): boolean => degenerate[face] === 1;
  for (let patch = 0; patch < patches.count; patch++) {
    if (!hasNoArea(patches.items[patches.starts[patch]]) || junctionsOf.has(patch)) continue;
    const faces = membersOf(patches, patch);
    if (faces.every(hasNoArea)) for (const face of faces) marked[face] = 1;
  }
  return without(work, marked, Fate.degenerate, task);
}

/** A lone double-sided polygon whose sides are split differently looks like a closed shell without volume. */
export async function openFlatShells(
  work: WorkMesh,
  { patches, rims }: Pick<Network, 'patches' | 'rims'>,
  task: Task,
): Promise<WorkMesh> {
  const found = rims.some(
    (rim, patch) => rim === 0 && isFlat(patches.sums, patch) && opennessOf(patches.sums, patch) < 0.5,
  );
  return found ? mergeTwins(work, task) : work;
}

async function orient(work: WorkMesh, network: Network, task: Task): Promise<WorkMesh> {
  const { patches, shellOf } = network;
  const weights = await alignPatches(work, network, task);
  const directions = await orientShells(
    work,
    measureShells(network, weights),
    () => shellFacesOf(network, weights),
    task,
  );
  const final = weights.map((weight, patch) => weight * directions[shellOf[patch]]);
  if (final.every((weight) => weight === 1) && !patches.signs.includes(-1)) return work;

  return applyWeights(work, patches, final, task);
}
