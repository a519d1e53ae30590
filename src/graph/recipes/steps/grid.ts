import { InputError } from '../../../core/errors.ts';
import type { ParameterValue, SocketAddress } from '../../document.ts';
import { flagOf, type Flags } from '../flags.ts';
import type { BakeOptions, PlacementOptions } from '../options.ts';
import { Recipe } from '../recipe.ts';
import { addLike } from './volumes.ts';

export const gridFlags: Flags<PlacementOptions> = {
  resolution: { node: 'threshold', group: 'Most used' },
  voxelSize: { node: 'threshold', group: 'Most used', placeholder: 'length' },
  bounds: {
    declared: {
      type: 'text',
      default: '',
      description: 'The grid covers this box, with no padding. The solid is still that of the whole geometry.',
    },
    group: 'Grid',
    placeholder: 'X0,Y0,Z0,X1,Y1,Z1',
  },
  size: {
    declared: {
      type: 'text',
      default: '',
      description: 'Exactly this many voxels, padding included, with the geometry centred and as large as fits.',
    },
    group: 'Grid',
    placeholder: 'N|X,Y,Z',
  },
  padding: { node: 'threshold', group: 'Grid' },
};

/** What a node with `placedGridParameters` needs besides the options that have its parameters' names. */
export interface GridSettings {
  readonly parameters: Record<string, ParameterValue>;
  readonly inputs: { readonly like?: SocketAddress };
}

/** Pairs of options that contradict each other. */
const CLASHES = [
  ['resolution', 'voxelSize'],
  ['size', 'resolution'],
  ['size', 'voxelSize'],
  ['size', 'bounds'],
  ['bounds', 'padding'],
  ...['resolution', 'voxelSize', 'bounds', 'size', 'padding'].map((name) => ['like', name]),
];

export function gridSettings(recipe: Recipe, options: BakeOptions): GridSettings {
  const clash = CLASHES.find((pair) => pair.every((name) => Reflect.get(options, name) !== undefined));
  if (clash) throw new InputError(`Give ${clash.map(flagOf).join(' or ')}, not both`);
  const like = addLike(recipe, options);
  const inputs = like ? { like } : {};
  recipe.use('bounds');
  recipe.use('size');
  if (options.bounds !== undefined) {
    const box = numbersOf('bounds', options.bounds, [6], 'six numbers, X0,Y0,Z0,X1,Y1,Z1');
    return { inputs, parameters: { grid: 'box', boxMin: box.slice(0, 3), boxMax: box.slice(3) } };
  }
  if (options.size === undefined) return { inputs, parameters: {} };
  const size = numbersOf('size', options.size, [1, 3], 'one number or three, such as 64 or 64,32,32');
  return { inputs, parameters: { grid: 'size', size: [0, 1, 2].map((axis) => size[axis % size.length]) } };
}

/** The command line gives text, and the library numbers. */
function numbersOf(option: string, given: unknown, counts: readonly number[], expected: string): number[] {
  const numbers =
    typeof given === 'string'
      ? given.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)))
      : [given].flat();
  if (counts.includes(numbers.length) && numbers.every(Number.isFinite)) return numbers as number[];
  throw new InputError(`${flagOf(option)} must be ${expected}, not ${JSON.stringify(given)}`);
}
