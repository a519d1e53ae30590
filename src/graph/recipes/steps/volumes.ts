import type { SocketAddress } from '../../document.ts';
import type { Flags } from '../flags.ts';
import type { BakeOptions } from '../options.ts';
import type { VolumeFileOptions } from '../options/volumes.ts';
import { Recipe } from '../recipe.ts';
import type { GridSettings } from './grid.ts';

export const volumeFileFlags: Flags<VolumeFileOptions> = {
  like: { declared: { type: 'text', default: '', description: 'Takes the grid of this volume file.' }, group: 'Grid', placeholder: 'volume' },
  gridName: { declared: { type: 'text', default: '', description: 'Which grid of a VDB input to read.' }, group: 'Input', placeholder: 'name' },
  half: { node: 'export', group: 'Output' },
  compress: { node: 'export', group: 'Output' },
};

/**
 * The volume in the file `input`, or nothing if that holds geometry. `regrid` has the parameters and the `like` input
 * of a node with `placedGridParameters`, if any grid option was given.
 */
export function addVolumeInput(
  _recipe: Recipe,
  _input: string,
  _regrid: GridSettings | undefined,
  _options: BakeOptions,
): SocketAddress | undefined {
  return undefined;
}

/** The volume whose grid `--like` names. */
export function addLike(_recipe: Recipe, _options: VolumeFileOptions): SocketAddress | undefined {
  return undefined;
}
