import type { Bounds } from '../../core/vector.ts';
import { gather } from '../gather.ts';
import { unmatchedAround, type Network } from './junctions.ts';
import { areaOf, boxesOf, FIRST_SIGNED_SUM, isFlat, opennessOf, SHEET, Sum, SUMS, volumeOf } from './patches.ts';

/** Sets of faces that agree with each other, and so turn as one. Directions are 1 for "as they lie" and −1 for turned. */
export interface Shells {
  readonly count: number;
  /** The direction that most of the input's faces have. */
  readonly given: Int8Array;
  /** Whether the input's faces are clear about it. */
  readonly sure: Uint8Array;
  /** The direction that encloses a volume, or 0 for a sheet. */
  readonly outward: Int8Array;
  readonly volumes: Float64Array;
  readonly areas: Float64Array;
  /** The length of unmatched edges. */
  readonly rims: Float64Array;
}

/** Shells face by face, which only rays need. */
export interface ShellFaces {
  readonly ofFace: Uint32Array;
  /** For each face, its direction relative to its shell. */
  readonly signs: Int8Array;
  /** For each shell. */
  readonly boxes: readonly Bounds[];
}

/** The least lead that one direction must have, as a share of all votes. */
const CLEAR_MAJORITY = 0.1;

export function measureShells(network: Network, weights: Int8Array): Shells {
  const { patches, shellCount: count, shellOf } = network;
  const sums = new Float64Array(SUMS * count);
  const rims = new Float64Array(count);
  for (let patch = 0; patch < patches.count; patch++) {
    const shell = shellOf[patch];
    for (let k = 0; k < SUMS; k++) {
      sums[SUMS * shell + k] +=
        patches.sums[SUMS * patch + k] * (k < FIRST_SIGNED_SUM ? Math.abs(weights[patch]) : weights[patch]);
    }
    rims[shell] += network.rims[patch] + unmatchedAround(network, patch, weights, Math.abs) / 2;
  }
  const votes = (shell: number): number => sums[SUMS * shell + Sum.votes];
  const volumes = rims.map((_, shell) => volumeOf(sums, shell));
  return {
    count,
    given: new Int8Array(count).map((_, shell) => (votes(shell) < 0 ? -1 : 1)),
    sure: new Uint8Array(count).map((_, shell) =>
      Number(Math.abs(votes(shell)) > CLEAR_MAJORITY * sums[SUMS * shell + Sum.turnout]),
    ),
    outward: new Int8Array(count).map((_, shell) =>
      opennessOf(sums, shell) > SHEET || isFlat(sums, shell) ? 0 : Math.sign(volumes[shell]),
    ),
    volumes: volumes.map(Math.abs),
    areas: rims.map((_, shell) => areaOf(sums, shell)),
    rims,
  };
}

export function shellFacesOf({ patches, shellOf, shellCount }: Network, weights: Int8Array): ShellFaces {
  return {
    ofFace: gather(shellOf, patches.ofFace, 1),
    signs: patches.signs.map((sign, face) => sign * weights[patches.ofFace[face]]),
    boxes: boxesOf(patches, shellOf, shellCount),
  };
}
