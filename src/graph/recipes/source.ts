import type { KernelName } from '../../compute/sum-kernels.ts';
import { InputError } from '../../core/errors.ts';
import type { NodeDeclaration } from '../declaration.ts';
import type { ParameterValue, SocketAddress } from '../document.ts';
import { declarationOf } from '../nodes/index.ts';
import { checkParameter } from '../parameters.ts';
import { flagOf, type Flag, type Flags } from './flags.ts';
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
  only: {
    node: 'select-parts',
    description: 'Keeps just the parts with this name, such as "*LOD0". May be repeated.',
    group: 'Input',
    placeholder: 'glob',
    repeats: true,
  },
  exclude: {
    node: 'select-parts',
    description: 'Leaves out the parts with this name, such as "UCX_*". May be repeated.',
    group: 'Input',
    placeholder: 'glob',
    repeats: true,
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
  thickness: {
    node: 'mesh-to-volume',
    group: 'Most used',
    placeholder: 'length',
    usual: 'just thick enough to hold together; 0 drops them',
  },
  cavities: { node: 'mesh-to-volume', group: 'Solid' },
  shell: { node: 'mesh-to-volume', group: 'Solid', placeholder: 'length' },
  fill: { node: 'mesh-to-volume', group: 'Solid', placeholder: 'places' },
  open: { node: 'mesh-to-volume', group: 'Solid', placeholder: 'places' },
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

export type Quantity = KernelName | 'sdf' | 'udf';

/** Import, and the steps that choose what of the file counts. `solid` says that the geometry is to have an inside. */
export function addGeometry(
  recipe: Recipe,
  input: string,
  solid: boolean,
  options: SourceOptions,
  colour = false,
): SocketAddress {
  const imported = recipe.add('import', {}, { path: input, attributes: false, ...(colour && { colour }) });
  const [only, exclude] = [patternsOf('only', options.only), patternsOf('exclude', options.exclude)];
  recipe.use('only');
  recipe.use('exclude');
  const parts = only || exclude ? recipe.add('select-parts', { geometry: imported }, { only, exclude }) : imported;
  return addScanSteps(recipe, parts, input, solid, options);
}

/** The node puts ; between patterns, so one within a name is matched as any letter. */
function patternsOf(option: string, given: unknown = []): string {
  const patterns = [given].flat();
  if (patterns.every((pattern) => typeof pattern === 'string' && pattern.trim() !== '')) {
    return patterns.map((pattern) => String(pattern).replaceAll(/;|^\s|\s$/g, '?')).join(';');
  }
  throw new InputError(`${flagOf(option)} takes the names of parts, not ${JSON.stringify(given)}`);
}

/** What a node that makes a solid is told besides the options: a saved document's default rule is not `auto`. */
export function solidSettings({ rule, thickness, shell }: FieldOptions): Record<string, ParameterValue> {
  if (shell && thickness) throw new InputError('Give --shell or --thickness, not both');
  return {
    ...(rule === undefined && { rule: 'auto' }),
    ...((thickness === 0 || String(thickness) === 'off') && { thicken: false }),
  };
}

/** Repair → Sample Surface → the field. Only a winding number needs repair: the others have no inside. */
export function addField(
  recipe: Recipe,
  source: SocketAddress,
  quantity: Quantity,
  options: SourceOptions & FieldOptions,
): SocketAddress {
  const { repair = true, samples } = options;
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
  return quantity === 'sdf' ? recipe.add('signed-distance', { winding }, solidSettings(options)) : winding;
}
