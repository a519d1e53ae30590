import type { SocketAddress } from '../document.ts';
import type { NodeDeclaration } from '../declaration.ts';
import { declarationOf } from '../nodes/index.ts';
import { checkParameter } from '../parameters.ts';
import type { FieldOptions, SourceOptions } from './options.ts';
import type { Recipe } from './recipe.ts';

export const sourceOptionNames = ['up', 'scale', 'repair', 'samples'] as const satisfies (keyof SourceOptions)[];

export const methodOptionNames = [
  'method',
  'tolerance',
  'beta',
  'order',
  'paths',
  'frontier',
  'roulette',
  'shuffle',
  'seed',
] as const;

export const fieldOptionNames = [
  'rule',
  'thickness',
  'softening',
  'sharpness',
  ...methodOptionNames,
] as const satisfies (keyof FieldOptions)[];

export type Quantity = 'winding' | 'sdf' | 'udf' | 'potential' | 'smooth-distance';

/** Import → Repair → Sample Surface → the field. Only a winding number needs repair: the others have no inside. */
export function addField(
  recipe: Recipe,
  input: string,
  quantity: Quantity,
  { repair = true, samples }: SourceOptions,
): { readonly imported: SocketAddress; readonly field: SocketAddress } {
  const imported = recipe.add('import', {}, { path: input });
  const signed = quantity === 'winding' || quantity === 'sdf';
  let geometry = signed && repair ? recipe.add('repair', { geometry: imported }) : imported;
  if (samples !== undefined) {
    const { count } = (declarationOf('sample-surface') as NodeDeclaration).parameters;
    geometry = recipe.add('sample-surface', { geometry }, { count: checkParameter(count, samples, '--samples') });
  }
  recipe.use('repair');
  recipe.use('samples');
  if (!signed)
    return { imported, field: recipe.add(quantity === 'udf' ? 'unsigned-distance' : quantity, { geometry }) };
  const winding = recipe.add('winding-number', { geometry });
  return { imported, field: quantity === 'sdf' ? recipe.add('signed-distance', { winding }) : winding };
}
