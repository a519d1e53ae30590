import { InputError } from '../../../core/errors.ts';
import { volumeFormatOf, volumeInputExtensions } from '../../../formats/read/volume/formats.ts';
import { outputFormatOf } from '../../../formats/write/formats.ts';
import type { SocketAddress } from '../../document.ts';
import { bandParameter } from '../../nodes/shared/grid-parameters.ts';
import type { Flags } from '../flags.ts';
import type { BakeOptions } from '../options.ts';
import type { VolumeFileOptions } from '../options/volumes.ts';
import type { Recipe } from '../recipe.ts';
import { askedChannels } from './channels.ts';
import type { GridSettings } from './grid.ts';

export const volumeFileFlags: Flags<VolumeFileOptions> = {
  like: {
    declared: { type: 'text', default: '', description: 'Takes the grid of this volume file.' },
    group: 'Grid',
    placeholder: 'volume',
  },
  gridName: { node: 'import-volume', group: 'Input', placeholder: 'name' },
  holds: { node: 'import-volume', group: 'Input' },
  above: { node: 'import-volume', group: 'Input', placeholder: 'level', usual: '' },
  half: { node: 'export', group: 'Output' },
  compress: { node: 'export', group: 'Output' },
};

/** What a host has seen of the input. An NPY file holds points unless it says otherwise. */
export interface InputSurvey {
  readonly isVolumeArray?: boolean;
}

/**
 * The volume in the file `input`, or nothing if that holds geometry. `regrid` has the parameters and the `like` input
 * of a node with `placedGridParameters`, if any grid option was given.
 */
export function addVolumeInput(
  recipe: Recipe,
  input: string,
  regrid: GridSettings | undefined,
  options: BakeOptions & InputSurvey,
  output?: string,
): SocketAddress | undefined {
  const format = volumeFormatOf(input);
  if (
    !format ||
    (format.extension === 'npy' && !options.isVolumeArray && !options.holds && options.above === undefined)
  )
    return undefined;
  const { kind = 'keep', band, bounds, padding, resolution, voxelSize } = options;
  if (!['keep', 'sdf', 'occupancy', 'fog'].includes(kind))
    throw new InputError(`--kind ${kind} needs geometry; a volume can become sdf, occupancy or fog`);
  const written = output === undefined ? undefined : outputFormatOf(output);
  const asked = output === undefined ? undefined : askedChannels(output, options);
  const channels = asked ? asked.join() || 'none' : written && !written.channels ? 'none' : 'all';
  const holds: Record<string, string> = options.above !== undefined && !options.holds ? { holds: 'density' } : {};
  const volume = recipe.add('import-volume', {}, { path: input, kind, channels, ...holds });
  const usualBand: Record<string, number> =
    band === undefined ? { band: written?.dense ? 0 : bandParameter.default } : {};
  if (regrid) {
    // A box or a padding alone leaves the voxels as they are.
    const crop = (bounds ?? padding) !== undefined && (resolution ?? voxelSize) === undefined;
    return recipe.add('resample', { volume, ...regrid.inputs }, { ...regrid.parameters, ...usualBand, crop });
  }
  // Each frame of a simulation has a box of its own. Only a sparse file says where its voxels lie without one.
  const isSequence = !format.dense && input.includes('{frame}');
  if (isSequence && written?.holds === 'volume' && !written.extension.endsWith('vdb'))
    return recipe.add('resample', { volume }, { ...usualBand, crop: true });
  // A dense file's distances fill its grid, and a sparse one should keep only a band of them.
  const narrows = format.dense && written?.holds === 'volume' && !written.dense;
  return narrows || band !== undefined ? recipe.add('resample', { volume, like: volume }, usualBand) : volume;
}

/** The volume whose grid `--like` names. */
export function addLike(recipe: Recipe, { like }: VolumeFileOptions): SocketAddress | undefined {
  if (like === undefined) return undefined;
  if (!volumeFormatOf(like))
    throw new InputError(
      `--like must be a volume file (${volumeInputExtensions.map((known) => `.${known}`).join(', ')}), not ${JSON.stringify(like)}`,
    );
  recipe.use('like');
  // The options that say how to read the input are not meant for this file.
  const asItIs = { kind: 'keep', gridName: '', holds: 'auto', above: 0, channels: 'none', up: 'keep', scale: 1 };
  return recipe.add('import-volume', {}, { ...asItIs, path: like }, 'like');
}
