import { outputFormatOf } from '../../formats/write/formats.ts';
import type { GraphDocument, SocketAddress } from '../document.ts';
import { bandParameter, gridParameters } from '../nodes/shared/grid-parameters.ts';
import type { Flags } from './flags.ts';
import { bakeKinds, type BakeOptions } from './options.ts';
import { checkChoice, Recipe, type Warn } from './recipe.ts';
import { addField, addGeometry, fieldFlags, solidSettings, sourceFlags } from './source.ts';
import { addChannels, addCutOut, channelFlags, readsColour, voxSettings } from './steps/channels.ts';
import { gridFlags, gridSettings } from './steps/grid.ts';
import { meshFlags, surfaceSettings } from './steps/mesh.ts';
import { addVolumeInput, volumeFileFlags } from './steps/volumes.ts';

export const bakeFlags: Flags<BakeOptions> = {
  ...gridFlags,
  kind: {
    declared: { type: 'choice', choices: bakeKinds, default: 'sdf', description: 'What each voxel holds.' },
    group: 'Most used',
  },
  band: { node: 'threshold', group: 'Grid', placeholder: 'n|full', usual: '3, or full for a dense format' },
  ...fieldFlags,
  ...sourceFlags,
  ...channelFlags,
  ...meshFlags,
  ...volumeFileFlags,
};

export const bakeOptionNames = Object.keys(bakeFlags) as (keyof BakeOptions)[];

/** The graph of `windvox bake`. A bad option is an `InputError`, and `warn` hears of those that have no effect. */
export function bakeDocument(input: string, output: string, options: BakeOptions = {}, warn?: Warn): GraphDocument {
  const { kind = 'sdf' } = options;
  checkChoice('kind', kind, bakeKinds);
  const recipe = new Recipe(options, bakeOptionNames);
  recipe.use('kind');
  const grid = gridSettings(recipe, options);
  const regrids = grid.inputs.like || Object.keys(gridFlags).some((name) => Reflect.get(options, name) !== undefined);

  let volume = addVolumeInput(recipe, input, regrids ? grid : undefined, options, output);
  let geometry: SocketAddress | undefined;
  if (!volume) {
    const solid = kind === 'sdf' || kind === 'occupancy' || kind === 'fog';
    geometry = addCutOut(
      recipe,
      addGeometry(recipe, input, solid, options, readsColour(output, options)),
      output,
      options,
    );
    const fixed = {
      ...grid.parameters,
      ...bandSettings(output, options),
      ...(solid && { kind, ...solidSettings(options) }),
    };
    if (solid && options.samples === undefined) {
      volume = recipe.add('mesh-to-volume', { geometry, ...grid.inputs }, fixed);
    } else {
      const field = addField(recipe, geometry, solid ? 'winding' : kind, options);
      volume = recipe.add(solid ? 'threshold' : 'voxelize', { field, ...grid.inputs }, fixed);
    }
  }
  volume = addChannels(recipe, volume, geometry, output, options);
  recipe.add(
    outputFormatOf(output).folder ? 'export-zarr' : 'export',
    { volume },
    { path: output, ...surfaceSettings(recipe, output, options), ...voxSettings(output, options) },
  );
  return recipe.finish(`on --kind ${kind}`, warn);
}

function bandSettings(output: string, { kind, band, padding, bounds }: BakeOptions): Record<string, number> {
  const { dense } = outputFormatOf(output);
  if (band === undefined) return { band: dense && kind !== 'occupancy' && kind !== 'fog' ? 0 : bandParameter.default };
  // A sparse file has no size of its own to keep, so its grid makes room for the whole band.
  const grows = !dense && !bounds && padding === undefined && Number(band) > gridParameters.padding.default;
  return grows ? { padding: Math.ceil(Number(band)) } : {};
}
