import type { GraphDocument } from '../document.ts';
import type { Flag, Flags } from './flags.ts';
import type { DrawingOptions, SampleOptions } from './options/samples.ts';
import { Recipe, type Warn } from './recipe.ts';
import { addGeometry, fieldFlags, sourceFlags } from './source.ts';

const drawn: Flag = { node: 'export-samples', group: 'Output' };

export const drawingFlags: Flags<DrawingOptions> = {
  count: drawn,
  spreads: { ...drawn, placeholder: 'list' },
  sign: drawn,
  sharpAngle: { ...drawn, placeholder: 'degrees' },
};

const { rule, thickness, cavities, shell, fill, open } = fieldFlags;
const { samples: _, ...inputFlags } = sourceFlags;

export const sampleFlags: Flags<SampleOptions> = {
  ...drawingFlags,
  seed: drawn,
  rule,
  thickness: { ...thickness, group: 'Solid', usual: 'off, and sheets have no inside' },
  cavities,
  shell,
  fill,
  open,
  ...inputFlags,
};

export const sampleOptionNames = Object.keys(sampleFlags);

/** The graph of `windvox sample`. `others` are further options that the caller takes, which have no effect here. */
export function sampleDocument(
  input: string,
  output: string,
  options: SampleOptions = {},
  warn?: Warn,
  others: readonly string[] = [],
): GraphDocument {
  const spreads = Array.isArray(options.spreads) ? options.spreads.join() : options.spreads;
  const recipe = new Recipe({ ...options, spreads }, [...sampleOptionNames, ...others]);
  recipe.add('export-samples', { geometry: addGeometry(recipe, input, true, options) }, { path: output });
  return recipe.finish('on samples', warn);
}
