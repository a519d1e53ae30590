import { extensionAmong } from '../../formats/write/extension.ts';
import { valueExtensions } from '../../formats/write/values.ts';
import type { GraphDocument, SocketAddress } from '../document.ts';
import { queryFields, type QueryOptions } from './options.ts';
import { checkChoice, Recipe, type Warn } from './recipe.ts';
import { addField, addGeometry, fieldFlags, sourceFlags } from './source.ts';

export const queryFlags = { ...fieldFlags, ...sourceFlags };

export const queryOptionNames = ['field', 'errors', ...Object.keys(queryFlags)];

/** The command line can also classify. */
export const commandFields = [...queryFields, 'inside'] as const;

export interface QueryCommandOptions extends Omit<QueryOptions, 'field'> {
  readonly field?: (typeof commandFields)[number];
}

export const axes = ['x', 'y', 'z'] as const;

/** A plane through the geometry, across an axis. */
export interface Slice {
  readonly axis: (typeof axes)[number];
  readonly offset?: number;
  readonly resolution?: number;
}

/** The graph of `windvox query`. `at` is a file of points, which are taken as they are, or a slice. */
export function queryDocument(
  input: string,
  at: string | Slice,
  output: string,
  options: QueryCommandOptions = {},
  warn?: Warn,
): GraphDocument {
  const { field: name = 'winding', rule = 'auto', thickness, shell } = options;
  checkChoice('field', name, commandFields);
  extensionAmong(output, valueExtensions, 'values at points');
  const slice = typeof at === 'string' ? {} : { offset: at.offset, resolution: at.resolution };
  const recipe = new Recipe({ ...options, ...slice }, [...queryOptionNames, ...Object.keys(slice)]);
  recipe.use('field');

  const imported = addGeometry(recipe, input, name === 'inside' || name === 'sdf', options);
  // The settings of a solid belong to its distance, which Classify asks only for the side.
  const inside = rule === 'auto' || thickness || shell ? 'sdf' : 'winding';
  const field = addField(recipe, imported, name === 'inside' ? inside : name, options);
  const places =
    typeof at === 'string'
      ? recipe.add('import-points', {}, { path: at, up: 'keep', scale: 1 })
      : recipe.add('slice-plane', { geometry: imported }, { normal: axes.map((axis) => Number(axis === at.axis)) });
  const points =
    name === 'inside'
      ? recipe.add('classify', { geometry: places, field })
      : recipe.add('evaluate-field', { points: places, field });
  recipe.add('export-values', { points }, { path: output });
  return recipe.finish(`on --field ${name}`, warn);
}

/** The graph as far as the field, for a caller that holds its own points. */
export function fieldDocument(
  input: string,
  options: QueryOptions = {},
  warn?: Warn,
): { document: GraphDocument; field: SocketAddress } {
  const { field: name = 'winding' } = options;
  checkChoice('field', name, queryFields);
  const recipe = new Recipe(options, Object.keys(queryFlags));
  const field = addField(recipe, addGeometry(recipe, input, name === 'sdf', options), name, options);
  return { document: recipe.finish(`on --field ${name}`, warn), field };
}
