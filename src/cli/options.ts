// Flags are made from the nodes' declarations, so their ranges, defaults and help are those of the editor.
import { Option, type Command } from 'commander';
import { backendChoices } from '../engine/protocol.ts';
import type { NodeDeclaration, ParameterDeclaration } from '../graph/declaration.ts';
import { declarationOf } from '../graph/nodes/index.ts';
import { parseParameter } from '../graph/parameters.ts';
import { bakeKinds } from '../graph/recipes/options.ts';
import { checkPositive, flagOf } from '../graph/recipes/recipe.ts';
import { methodOptionNames } from '../graph/recipes/source.ts';
import { threadsParameter } from './engine-client.ts';

type Draft = ParameterDeclaration extends infer Each ? (Each extends unknown ? Omit<Each, 'label'> : never) : never;

/** A flag whose value is checked as it is parsed. Left out, it stays undefined. */
export function optionOf(name: string, parameter: Draft, placeholder = 'n', shownDefault?: string): Option {
  const flag = flagOf(name);
  if (parameter.type === 'boolean') return new Option(flag, parameter.description);
  const usual =
    shownDefault ?? (('zero' in parameter && parameter.default === 0 && parameter.zero) || String(parameter.default));
  const choices = parameter.type === 'choice' ? ` One of ${parameter.choices.join(', ')}.` : '';
  const help = `${parameter.description}${choices}${usual && ` Default: ${usual}.`}`;
  return new Option(`${flag} <${parameter.type === 'choice' ? 'name' : placeholder}>`, help).argParser((text) => {
    // The word stays a word, so that it can be told from a typed 0.
    if ('zero' in parameter && text === parameter.zero) return text;
    if (Number(text) < 0) checkPositive(name, Number(text));
    return parseParameter({ label: name, ...parameter } as ParameterDeclaration, text, flag);
  });
}

export function parameterOf(type: string, name: string): ParameterDeclaration {
  return (declarationOf(type) as NodeDeclaration).parameters[name];
}

export function choiceOption(
  name: string,
  choices: readonly string[],
  description: string,
  shownDefault = choices[0],
): Option {
  return optionOf(name, { type: 'choice', choices, description, default: shownDefault });
}

function addFrom(command: Command, type: string, names: readonly string[], placeholder?: string): void {
  for (const name of names) command.addOption(optionOf(name, parameterOf(type, name), placeholder));
}

/** All of `bake` but its input, its output and the engine's options. Their values are `BakeOptions`. */
export function addBakeOptions(command: Command): Command {
  command.optionsGroup('Volume:');
  command.addOption(choiceOption('kind', bakeKinds, 'What each voxel holds.'));
  addFrom(command, 'threshold', ['resolution']);
  addFrom(command, 'threshold', ['voxelSize'], 'length');
  command.addOption(optionOf('band', parameterOf('threshold', 'band'), 'n|full', '3, or full for a dense format'));
  addFrom(command, 'threshold', ['padding']);
  addFrom(command, 'export', ['half', 'compress']);
  return addFieldOptions(command);
}

/** What `bake` and `query` share: from the file to the field. */
export function addFieldOptions(command: Command): Command {
  command.optionsGroup('Geometry:');
  addFrom(command, 'threshold', ['rule', 'thickness'], 'length');
  command.option('--no-repair', 'Takes faces as they are.');
  command.addOption(choiceOption('up', ['y', 'z'], parameterOf('import', 'up').description, ''));
  addFrom(command, 'import', ['scale'], 'factor');
  const description = 'Samples the surface to this many oriented points first.';
  command.addOption(optionOf('samples', { ...parameterOf('sample-surface', 'count'), description }, 'n', ''));

  command.optionsGroup('Summation:');
  addFrom(command, 'potential', methodOptionNames);
  addFrom(command, 'potential', ['softening'], 'length');
  addFrom(command, 'smooth-distance', ['sharpness']);
  return command;
}

/** Their values are `EngineOptions`. Add them last. */
export function addEngineOptions(command: Command): Command {
  return command
    .optionsGroup('Running:')
    .addOption(
      choiceOption(
        'backend',
        backendChoices,
        'Auto takes a hardware GPU if there is one; gpu takes any WebGPU adapter.',
      ),
    )
    .addOption(optionOf('threads', threadsParameter, 'n', 'one for each core'))
    .option('--json', 'Prints a report as one JSON object on standard output.')
    .option('-q, --quiet', 'Shows only warnings and errors.');
}
