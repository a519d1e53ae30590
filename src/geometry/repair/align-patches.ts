import type { Task } from '../../core/task.ts';
import { membersOf } from '../groups.ts';
import { openSideOf } from './exposure.ts';
import { findFlaps } from './flaps.ts';
import { CLEARLY, copiesOf, descend, exposuresOf, unmatchedAround, type Network } from './junctions.ts';
import { areaOf, Sum, SUMS } from './patches.ts';
import type { WorkMesh } from './work-mesh.ts';

/**
 * Makes the patches of each shell agree. Returns how often each patch counts: 1 or −1, or more where overlapping parts
 * share it and each needs its copy to stay closed. 0 is a flap, whose two sides stay and cancel.
 */
export async function alignPatches(work: WorkMesh, network: Network, task: Task): Promise<Int8Array> {
  const { patches, junctionsOf, rims, shellOf } = network;
  const given = new Int8Array(patches.count).map((_, patch) => (patches.sums[SUMS * patch + Sum.votes] < 0 ? -1 : 1));
  const isDoubleSided = (patch: number): boolean => patches.sums[SUMS * patch + Sum.turnout] === 0;
  const flaps = findFlaps(work, network);
  const weights = given.map((direction, patch) => {
    if (flaps[patch]) return 0;
    if (!junctionsOf.has(patch)) return direction;
    return isDoubleSided(patch) ? 0 : direction * Math.abs(work.votes[patches.items[patches.starts[patch]]] || 1);
  });
  const costOf = (patch: number): number => unmatchedAround(network, patch, weights, Math.abs);

  // A shell whose edges all match as it was given stays so, unless it is mostly copies.
  const copied = new Float64Array(network.shellCount);
  const troubled = new Set<number>();
  for (const patch of junctionsOf.keys()) {
    copied[shellOf[patch]] += areaOf(patches.sums, patch) * (Math.abs(weights[patch]) === 1 ? -1 : 1);
    if (costOf(patch) > 0) troubled.add(shellOf[patch]);
  }
  for (const patch of junctionsOf.keys()) {
    if (copied[shellOf[patch]] > 0) troubled.add(shellOf[patch]);
  }
  const members = [...troubled]
    .flatMap((shell) => [...membersOf(network.shells, shell)])
    .filter((patch) => !flaps[patch]);
  members.sort((a, b) => areaOf(patches.sums, b) - areaOf(patches.sums, a));

  const openSides = new Int8Array(patches.count);
  for (const [patch, exposure] of await exposuresOf(work, network, members, task)) {
    weights[patch] = openSides[patch] = openSideOf(exposure);
  }

  // Where most of a shell was inside out, so were its hidden patches.
  const kept = new Float64Array(network.shellCount);
  for (const patch of members) kept[shellOf[patch]] += openSides[patch] * patches.sums[SUMS * patch + Sum.votes];
  for (const patch of members) if (kept[shellOf[patch]] < 0) given[patch] *= -1;

  // Patches that are open on both sides, or on neither, follow their neighbours, and else stay as they were given.
  const follow = (patch: number): boolean => {
    if (weights[patch] !== 0 || flaps[patch]) return false;
    weights[patch] = -given[patch];
    const turned = costOf(patch);
    weights[patch] = given[patch];
    const kept = costOf(patch);
    if (turned < CLEARLY * kept) weights[patch] = -given[patch];
    else if (!(kept < CLEARLY * turned)) weights[patch] = 0;
    return weights[patch] !== 0;
  };
  descend(network, members, follow);
  for (const patch of members) {
    if (weights[patch] !== 0) continue;
    weights[patch] = given[patch];
    descend(
      network,
      (junctionsOf.get(patch) ?? []).flatMap((junction) => junction.patches),
      follow,
    );
  }
  await task.pause();

  descend(network, members, (patch) => {
    const outline = (junctionsOf.get(patch) ?? []).reduce((sum, { length }) => sum + length, rims[patch]);
    const before = weights[patch];
    const totalCost = (): number => costOf(patch) + Math.abs(weights[patch]) * rims[patch];
    // What rays have shown gives way only to a large gain, and never on a patch that is nearly closed.
    const toll = openSides[patch] === 0 ? 0 : outline ** 2 < 4 * areaOf(patches.sums, patch) ? Infinity : outline / 2;
    let [least, best] = [totalCost(), before];
    for (let copies = 1; copies <= copiesOf(work, patches, patch); copies++) {
      for (const sign of [1, -1]) {
        weights[patch] = sign * copies;
        const cost = totalCost() + (sign === Math.sign(before) ? 0 : toll);
        if (cost < CLEARLY * least) [least, best] = [cost, sign * copies];
      }
    }
    weights[patch] = best;
    return best !== before;
  });

  for (const patch of members) {
    if (openSides[patch] !== 0 || !isDoubleSided(patch)) continue;
    const [weight, cost] = [weights[patch], costOf(patch)];
    weights[patch] = 0;
    if (!(costOf(patch) < cost / 2)) weights[patch] = weight;
  }
  return weights;
}
