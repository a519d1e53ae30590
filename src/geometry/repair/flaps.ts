import { copiesOf, odd, unmatchedAround, type Network } from './junctions.ts';
import { areaOf, opennessOf, SHEET, Sum, SUMS } from './patches.ts';
import type { WorkMesh } from './work-mesh.ts';

/** A patch below this share of the whole area is a speck. */
export const SPECK = 1e-3;
/** Where specks of doubled faces make up more than this share, they are how the mesh was built, as in a block of cubes. */
const MOST_SPECKS = 0.1;
export const FEW_FACES = 8;

/**
 * Marks the doubled patches that no solid needs: fins, loose sheets among single-sided parts, and the folded specks that
 * decimation leaves. They keep both sides, which cancel, since one side alone would open a mesh that was closed.
 */
export function findFlaps(work: WorkMesh, network: Network): Uint8Array {
  const { patches, junctionsOf, fins } = network;
  const { count, sums, starts } = patches;
  const flaps = new Uint8Array(count);
  const parities = new Int8Array(count).map((_, patch) => copiesOf(work, patches, patch) % 2);
  if (!parities.includes(0)) return flaps;

  const areaWhere = (test: (patch: number) => boolean): number =>
    parities.reduce((sum, _, patch) => sum + (test(patch) ? areaOf(sums, patch) : 0), 0);
  const total = areaWhere(() => true);
  const isSpeck = (patch: number): boolean => parities[patch] === 0 && areaOf(sums, patch) < SPECK * total;
  const fewSpecks = areaWhere(isSpeck) < MOST_SPECKS * total;
  const mostlySingle = areaWhere((patch) => parities[patch] === 1) > total / 2;

  return flaps.map((_, patch) => {
    if (parities[patch] === 1) return 0;
    const stray = fewSpecks && mostlySingle && isSpeck(patch);
    if (junctionsOf.has(patch)) return Number(stray && unmatchedAround(network, patch, parities, odd) === 0);
    const openness = opennessOf(sums, patch);
    const hasNoInside = openness > SHEET || (network.rims[patch] > 0 && starts[patch + 1] - starts[patch] < FEW_FACES);
    const doubleSided = sums[SUMS * patch + Sum.turnout] === 0;
    if (stray) return Number(hasNoInside || fins.has(patch));
    return Number(hasNoInside && doubleSided && (fins.has(patch) || mostlySingle));
  });
}
