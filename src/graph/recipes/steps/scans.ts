import type { SocketAddress } from '../../document.ts';
import type { Flags } from '../flags.ts';
import type { ScanOptions } from '../options/scans.ts';
import { Recipe } from '../recipe.ts';

export const scanFlags: Flags<ScanOptions> = {};

/** Cleans what was imported from `input`, if it is a cloud. `solid` says that it is to become one, and is no set of masses. */
export function addScanSteps(
  _recipe: Recipe,
  geometry: SocketAddress,
  _input: string,
  _solid: boolean,
  _options: ScanOptions,
): SocketAddress {
  return geometry;
}
