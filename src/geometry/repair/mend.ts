import type { Task } from '../../core/task.ts';

import type { Geometry } from '../geometry.ts';
import { membersOf } from '../groups.ts';
import { weld, type Welding } from '../weld.ts';
import { alignPatches } from './align-patches.ts';
import { applyWeights } from './apply-weights.ts';
import { mergeCopies } from './copies.ts';
import { closeCracks } from './cracks.ts';
import { dropLooseDegenerates, isDegenerate } from './degenerate.ts';
import { Fate, mergePoints, without, type Draft } from './draft.ts';
import { hasJunctions, networkOf, type Network } from './junctions.ts';
import { openSides } from './open-edges.ts';
import { orientShells } from './orient-shells.ts';
import { isFlat, opennessOf } from './patches.ts';
import { measureShells, shellFacesOf } from './shells.ts';
import { hasOnlySpecks } from './specks.ts';
import { splitTJunctions } from './t-junctions.ts';
import { mergeTwins } from './twins.ts';
import { dropWalls } from './walls.ts';

/** The repaired faces, on the points of the input. */
export interface Mended {
  readonly draft: Draft;
  readonly welding: Welding;
  /** Open edges that were closed. */
  readonly crackEdges: number;
}

/** Closing some cracks brings the banks of others together. */
const CRACK_ROUNDS = 4;

/** With `spareSpecks`, faults too small to change the solid may be neither mended nor counted. */
export async function mend(
  { positions, triangles }: Geometry,
  task: Task,
  { spareSpecks = false } = {},
): Promise<Mended> {
  const count = triangles.length / 3;
  const welding = await weld(positions, task);
  const faces = {
    positions,
    triangles,

    copies: new Uint8Array(count).fill(1),
    votes: new Int8Array(count).fill(1),
    log: { fates: new Uint8Array(count), counts: new Uint32Array(Object.keys(Fate).length) },
  };
  let draft = await mergePoints(faces, welding.repeats > 0 ? welding.first : undefined, task);
  task.progress(0.3);
  const specked = spareSpecks && (await hasOnlySpecks(draft, task)) ? draft : undefined;
  if (!specked) draft = await mergeDoubles(draft, task);
  draft = await dropLooseDegenerates(draft, task);

  const cracked = draft;
  for (let round = 0, last: Draft | undefined; round < CRACK_ROUNDS && draft !== last; round++) {
    last = draft;
    draft = await closeCracks(draft, task);
    if (draft !== last) draft = await dropLooseDegenerates(draft, task);
  }
  draft = await splitTJunctions(draft, task);
  const crackEdges = draft === cracked ? 0 : Math.max(0, openSides(cracked).length - openSides(draft).length);
  if (specked && (draft === specked || (await hasOnlySpecks(draft, task)))) return { draft, welding, crackEdges };
  if (specked || draft !== cracked) draft = await mergeDoubles(draft, task);
  task.progress(0.6);

  let network = await networkOf(draft, task);
  for (const step of [dropDegeneratePatches, openFlatShells, dropWalls]) {
    const next = await step(draft, network, task);
    if (next !== draft) [draft, network] = [next, await networkOf(next, task)];
  }
  task.progress(0.8);
  return { draft: await orient(draft, network, task), welding, crackEdges };
}

async function mergeDoubles(draft: Draft, task: Task): Promise<Draft> {
  // Without junctions, a face and its copy can only be a patch of their own.
  if (!hasJunctions(draft)) {
    const { starts } = (await networkOf(draft, task)).patches;
    if (!starts.some((start, patch) => starts[patch + 1] === start + 2)) return draft;
  }
  const merged = await mergeCopies(draft, task);
  return hasJunctions(merged) ? mergeTwins(merged, task) : merged;
}

function dropDegeneratePatches(draft: Draft, { patches, junctionsOf }: Network, task: Task): Promise<Draft> {
  const marked = new Uint8Array(draft.copies.length);
  const hasNoArea = (face: number): boolean => isDegenerate(draft.positions, draft.triangles, face);
  for (let patch = 0; patch < patches.count; patch++) {
    if (!hasNoArea(patches.items[patches.starts[patch]]) || junctionsOf.has(patch)) continue;
    const faces = membersOf(patches, patch);
    if (faces.every(hasNoArea)) for (const face of faces) marked[face] = 1;
  }
  return without(draft, marked, Fate.degenerate, task);
}

/** A lone double-sided polygon whose sides are split differently looks like a closed shell without volume. */
async function openFlatShells(draft: Draft, { patches, rims }: Network, task: Task): Promise<Draft> {
  const found = rims.some(
    (rim, patch) => rim === 0 && isFlat(patches.sums, patch) && opennessOf(patches.sums, patch) < 0.5,
  );
  return found ? mergeTwins(draft, task) : draft;
}

async function orient(draft: Draft, network: Network, task: Task): Promise<Draft> {
  const { patches, shellOf } = network;
  const weights = await alignPatches(draft, network, task);
  const directions = await orientShells(
    draft,
    measureShells(network, weights),
    () => shellFacesOf(draft, network, weights),
    task,
  );
  const final = weights.map((weight, patch) => weight * directions[shellOf[patch]]);
  if (final.every((weight) => weight === 1) && !patches.signs.includes(-1)) return draft;

  return applyWeights(draft, patches, final, task);
}
