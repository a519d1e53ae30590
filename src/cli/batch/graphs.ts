import { InputError } from '../../core/errors.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { bakeDocument, bakeOptionNames } from '../../graph/recipes/bake.ts';
import { flagOf } from '../../graph/recipes/flags.ts';
import type { DrawingOptions } from '../../graph/recipes/options/samples.ts';
import type { Warn } from '../../graph/recipes/recipe.ts';
import { drawingFlags, sampleDocument } from '../../graph/recipes/sample.ts';
import { surveyInput } from '../../node/survey-input.ts';
import type { Input } from './inputs.ts';
import type { Bakeable } from './items.ts';
import { checkPlaceholders, createTemplate, mapPaths, type TemplateOptions } from './template.ts';

/** The graph for an input, with placeholders in its paths. Inputs that are baked alike get the same object. */
export type TemplateOf = (input: Input) => GraphDocument;

/** A saved graph serves every input, whereas `bake` chooses its nodes by the kind of file. */
export async function chooseTemplates(options: TemplateOptions & DrawingOptions, warn: Warn): Promise<TemplateOf> {
  const { graph, output, set } = options;
  const drawsSamples = graph === undefined && /\.npz$/i.test(output ?? '');
  for (const name of drawsSamples ? [] : Object.keys(drawingFlags))
    if (Reflect.get(options, name) !== undefined) warn(`${flagOf(name)} has no effect without -o NAME.npz`);
  if (graph !== undefined || output === undefined) {
    const template = await createTemplate(options, warn);
    return () => template;
  }
  checkPlaceholders(output);
  if (set) throw new InputError('--set needs --graph');
  const warned = new Set<string>();
  const warnOnce: Warn = (message) => {
    if (!warned.has(message)) warn(message);
    warned.add(message);
  };
  const known = new Map<string, GraphDocument>();
  return (input) => {
    const document = drawsSamples
      ? sampleDocument(input.path, output, options, warnOnce, bakeOptionNames)
      : bakeDocument(input.path, output, { ...options, ...surveyInput(input.path) }, warnOnce);
    const template = mapPaths(document, ({ parameter, path }) =>
      parameter.access === 'read' && path === input.path ? '{input}' : path,
    );
    const key = JSON.stringify(template);
    if (!known.has(key)) known.set(key, template);
    return known.get(key) as GraphDocument;
  };
}

/** Options that suit only some kinds of input fail the others. Those that suit none are refused. */
export function sortByFit(
  inputs: readonly Input[],
  templateOf: TemplateOf,
): { fitting: Bakeable[]; refused: { path: string; error: string }[] } {
  const fitting = [];
  const refused = [];
  for (const input of inputs) {
    try {
      fitting.push({ ...input, template: templateOf(input) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused.push({ path: input.path, error: error.message });
    }
  }
  if (fitting.length === 0) throw new InputError(refused[0].error);
  return { fitting, refused: refused.map(({ path, error }) => ({ path, error: `${path}: ${error}` })) };
}
