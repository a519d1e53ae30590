import { InputError } from '../../core/errors.ts';
import { outputFormatOf } from '../../formats/write/output-format.ts';
import type { GraphDocument } from '../document.ts';
import { bandParameter, gridParameters } from '../nodes/shared/grid-parameters.ts';
import { bakeKinds, type BakeOptions } from './options.ts';
import { checkChoice, Recipe, type Warn } from './recipe.ts';
import { addField, fieldOptionNames, sourceOptionNames } from './source.ts';

export const bakeOptionNames = [
  'kind',
  'resolution',
  'voxelSize',
  'band',
  'padding',
  'half',
  'compress',
  ...sourceOptionNames,
  ...fieldOptionNames,
] as const satisfies (keyof BakeOptions)[];

/** The graph of `windvox bake`. A bad option is an `InputError`, and `warn` hears of those that have no effect. */
export function bakeDocument(input: string, output: string, options: BakeOptions = {}, warn?: Warn): GraphDocument {
  const { kind = 'sdf', band } = options;
  checkChoice('kind', kind, bakeKinds);
  if (options.resolution !== undefined && options.voxelSize !== undefined) {
    throw new InputError('Give --resolution or --voxel-size, not both');
  }
  const { dense } = outputFormatOf(output);
  const recipe = new Recipe(options, bakeOptionNames);
  recipe.use('kind');

  const fixed: Record<string, number> = {};
  if (band === undefined) fixed.band = dense && kind !== 'occupancy' && kind !== 'fog' ? 0 : bandParameter.default;
  // A sparse file has no size of its own to keep, so its grid makes room for the whole band.
  if (!dense && options.padding === undefined && Number(band) > gridParameters.padding.default)
    fixed.padding = Math.ceil(Number(band));

  const solid = kind === 'sdf' || kind === 'occupancy' || kind === 'fog';
  const { field } = addField(recipe, input, solid ? 'winding' : kind, options);
  const volume = solid
    ? recipe.add('threshold', { field }, { ...fixed, kind })
    : recipe.add('voxelize', { field }, fixed);
  recipe.add('export', { volume }, { path: output });
  return recipe.finish(`on --kind ${kind}`, warn);
}
