import type { NodeDeclaration } from '../declaration.ts';
import type { SocketAddress } from '../document.ts';
import { declarationOf } from '../nodes/index.ts';
import { checkParameter } from '../parameters.ts';
import type { Flag, Flags } from './flags.ts';
import type { FieldOptions, SourceOptions } from './options.ts';
import type { Recipe } from './recipe.ts';
import { addScanSteps, scanFlags } from './steps/scans.ts';
import { poseFlags } from './steps/scene.ts';

export const sourceFlags: Flags<SourceOptions> = {
  up: {
    declared: {
      type: 'choice',
      choices: ['y', 'z'],
      default: '',
      description: 'Turns the geometry so that this axis is up.',
    },
    group: 'Input',
  },
  scale: { node: 'import', group: 'Input', placeholder: 'factor' },
  repair: { node: 'mesh-to-volume', description: 'Takes faces as they are.', group: 'Input', turns: 'off' },
  samples: {
    node: 'sample-surface',
    parameter: 'count',
    description: 'Samples the surface to this many oriented points first.',
    group: 'Summation',
    usual: '',
  },
  ...scanFlags,
  ...poseFlags,
};

const ofSums: Flag = { node: 'potential', group: 'Summation' };

export const fieldFlags: Flags<FieldOptions> = {
  rule: { node: 'mesh-to-volume', group: 'Solid' },
  thickness: { node: 'mesh-to-volume', group: 'Solid', placeholder: 'length' },
  method: ofSums,
  tolerance: ofSums,
  beta: ofSums,
  order: ofSums,
  paths: ofSums,
  frontier: ofSums,
  roulette: ofSums,
  shuffle: ofSums,
  seed: ofSums,
  softening: { ...ofSums, placeholder: 'length' },
  sharpness: { ...ofSums, node: 'smooth-distance' },
};

export type Quantity = 'winding' | 'sdf' | 'udf' | 'potential' | 'smooth-distance';

/** Import, and the steps that choose what of the file counts. `solid` says that the geometry is to have an inside. */
export function addGeometry(
  recipe: Recipe,
  input: string,
  solid: boolean,
  options: SourceOptions,
  colour = false,
): SocketAddress {
  const imported = recipe.add('import', {}, { path: input, ...(colour && { colour }) });
  return addScanSteps(recipe, imported, input, solid, options);
}

/** Repair → Sample Surface → the field. Only a winding number needs repair: the others have no inside. */
export function addField(
  recipe: Recipe,
  source: SocketAddress,
  quantity: Quantity,
  { repair = true, samples }: SourceOptions,
): SocketAddress {
  const signed = quantity === 'winding' || quantity === 'sdf';
  let geometry = signed && repair ? recipe.add('repair', { geometry: source }) : source;
  if (samples !== undefined) {
    const { count } = (declarationOf('sample-surface') as NodeDeclaration).parameters;
    geometry = recipe.add('sample-surface', { geometry }, { count: checkParameter(count, samples, '--samples') });
  }
  recipe.use('repair');
  recipe.use('samples');
  if (!signed) return recipe.add(quantity === 'udf' ? 'unsigned-distance' : quantity, { geometry });
  const winding = recipe.add('winding-number', { geometry });
  return quantity === 'sdf' ? recipe.add('signed-distance', { winding }) : winding;
}
