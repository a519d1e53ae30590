import type { Geometry } from '../../geometry/geometry.ts';
import type { Volume } from '../volume.ts';

/** What a volume's surface is known to lie on. */
export type VolumeSource = FacesSource | BooleanSource;

export interface FacesSource {
  /** Buried faces are among its faces. The caps across holes and the sides of thickened sheets are not. */
  readonly geometry: Geometry;
}

/** s · min(s·a, t·b) for the signs s and t. An operand is missing where nothing is known of it. */
export interface BooleanSource {
  readonly operands: readonly [a: VolumeSource | undefined, b: VolumeSource | undefined];
  readonly signs: readonly [s: number, t: number];
  /** A fillet leaves the faces gradually. */
  readonly blended: boolean;
}

/** The faces of an operand with voxels this many times as large are too far from its resampled surface to be found again. */
const COARSEST_OPERAND = 2;

export function sourceOf(geometry: Geometry): VolumeSource {
  return { geometry };
}

/** The source of a Boolean on the voxels of `a`. */
export function booleanSource(
  a: Volume,
  b: Volume,
  signs: BooleanSource['signs'],
  blended: boolean,
): VolumeSource | undefined {
  const [first, second] = [a, b].map(({ kind, grid, source }) =>
    kind === 'sdf' && grid.voxelSize <= COARSEST_OPERAND * a.grid.voxelSize ? source : undefined,
  );
  return (first ?? second) && { operands: [first, second], signs, blended };
}
