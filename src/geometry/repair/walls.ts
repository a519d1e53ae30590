import type { Task } from '../../core/task.ts';
import { membersOf } from '../groups.ts';
import { findFlaps } from './flaps.ts';
import { CLEARLY, copiesOf, descend, exposuresOf, odd, unmatchedAround, type Network } from './junctions.ts';
import { Fate, without, type WorkMesh } from './work-mesh.ts';

/** A patch that sees more of the open than this is no wall. Through a missing face of a cube, a wall sees 0.2. */
const DOUBLED_WALL_EXPOSURE = 0.35;
const SINGLE_WALL_EXPOSURE = 0.05;

/**
 * Removes walls between touching parts: hidden patches without which fewer edges have an odd number of faces. That
 * count does not depend on which way any face points.
 */
export async function dropWalls(work: WorkMesh, network: Network, task: Task): Promise<WorkMesh> {
  if (network.junctionsOf.size === 0) return work;
  const { patches, rims, shellOf } = network;
  const isDoubled = (patch: number): boolean => copiesOf(work, patches, patch) > 1;
  const weights = new Int8Array(patches.count).map((_, patch) => copiesOf(work, patches, patch) % 2);
  const flaps = findFlaps(work, network);
  const linked = [...network.junctionsOf.keys()].filter((patch) => !flaps[patch]);
  const shellsWhere = (test: (patch: number) => boolean): Set<number> =>
    new Set(linked.filter(test).map((patch) => shellOf[patch]));
  // In a shell that is closed as it comes, every single face is needed.
  const open = shellsWhere((patch) => unmatchedAround(network, patch, weights, odd) > 0);
  const mayBeWall = (patch: number): boolean => isDoubled(patch) || open.has(shellOf[patch]);
  const suspect = shellsWhere(mayBeWall);
  const exposures = await exposuresOf(work, network, linked.filter(mayBeWall), task);
  weights.set(flaps.map((flap) => 1 - flap));
  const seen = new Float32Array(patches.count).fill(1);
  for (const [patch, { front, back }] of exposures) seen[patch] = Math.max(front, back);

  const isFree = (patch: number): boolean =>
    seen[patch] < (isDoubled(patch) ? DOUBLED_WALL_EXPOSURE : SINGLE_WALL_EXPOSURE);
  const costOf = (patch: number): number =>
    weights[patch] * rims[patch] + unmatchedAround(network, patch, weights, odd);
  const toggle = (patch: number): boolean => {
    if (!isFree(patch)) return false;
    const before = costOf(patch);
    weights[patch] ^= 1;
    if (costOf(patch) < CLEARLY * before) return true;
    weights[patch] ^= 1;
    return false;
  };
  // Toggling one patch at a time can get stuck, so it starts from several guesses of what stays. The first wins ties.
  const guesses = [
    (patch: number): boolean => copiesOf(work, patches, patch) % 2 === 1,
    (patch: number): boolean => !isDoubled(patch) || seen[patch] > 0,
    (patch: number): boolean => seen[patch] > 0,
  ];

  const walls = new Uint8Array(work.copies.length);
  for (const shell of suspect) {
    const members = [...membersOf(network.shells, shell)];
    const free = members.filter(isFree);
    if (free.length === 0) continue;
    const junctions = new Set(members.flatMap((patch) => network.junctionsOf.get(patch) ?? []));
    let [least, dropped] = [Infinity, [] as number[]];
    for (const stays of guesses) {
      for (const patch of free) weights[patch] = Number(stays(patch));
      descend(network, free, toggle);
      let cost = free.reduce((sum, patch) => sum + weights[patch] * rims[patch], 0);
      for (const { length, patches: meeting, runs } of junctions) {
        cost += length * odd(meeting.reduce((run, patch, k) => run + weights[patch] * runs[k], 0));
      }
      if (cost < CLEARLY * least) [least, dropped] = [cost, free.filter((patch) => weights[patch] === 0)];
      await task.pause();
    }
    if (dropped.length === members.length) continue;
    for (const patch of dropped) for (const face of membersOf(patches, patch)) walls[face] = 1;
  }
  return without(work, walls, Fate.wall, task);
}
