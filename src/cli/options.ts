// Flags are made from the nodes' declarations, so their ranges, defaults and help are those of the editor.
import { Option, type Command } from 'commander';
import { backendChoices } from '../engine/protocol.ts';
import type { NodeDeclaration, ParameterDeclaration } from '../graph/declaration.ts';
import { declarationOf } from '../graph/nodes/index.ts';
import { parseParameter } from '../graph/parameters.ts';
import { bakeFlags } from '../graph/recipes/bake.ts';
import { flagGroups, flagOf, type Flag } from '../graph/recipes/flags.ts';
import { checkPositive } from '../graph/recipes/recipe.ts';
import { threadsParameter } from '../node/engine-client.ts';

type Unlabelled = ParameterDeclaration extends infer Each
  ? Each extends unknown
    ? Omit<Each, 'label'>
    : never
  : never;

/** A flag whose value is checked as it is parsed. Left out, it stays undefined. */
export function optionOf(name: string, parameter: Unlabelled, placeholder = 'n', shownDefault?: string): Option {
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

/** Adds flags under their headings, the most used first. */
export function addFlags(command: Command, flags: Readonly<Record<string, Flag>>): Command {
  for (const group of flagGroups) {
    command.optionsGroup(`${group}:`);
    for (const [name, flag] of Object.entries(flags)) {
      if (flag.group !== group) continue;
      for (const option of optionsOf(name, flag)) command.addOption(option);
      // Commander takes a lone --no-NAME to mean that NAME was given as true.
      command.setOptionValue(name, undefined);
    }
  }
  return command;
}

function optionsOf(name: string, flag: Flag): Option[] {
  const { node = '', placeholder, usual, repeats, turns = 'on' } = flag;
  const declared = flag.declared ?? parameterOf(node, flag.parameter ?? name);
  const parameter = { ...declared, description: flag.description ?? declared.description };
  const option = optionOf(name, parameter, placeholder, usual);
  if (repeats) option.argParser((text, earlier?: string[]) => [...(earlier ?? []), text]);
  if (turns === 'on') return [option];
  const off = new Option(`--no${flagOf(name).slice(1)}`, turns === 'off' ? parameter.description : 'Turns that off.');
  // Without its opposite, commander would give a `--no-` flag's option the value true when it is left out.
  return [option.hideHelp(turns === 'off'), off];
}

/** All of `bake` but its input, its output and the engine's options. Their values are `BakeOptions`. */
export function addBakeOptions(command: Command): Command {
  return addFlags(command, bakeFlags);
}

/** Their values are `EngineOptions`. Add them last. */
export function addEngineOptions(command: Command): Command {
  return command
    .optionsGroup('Running:')
    .addOption(
      choiceOption(
        'backend',
        backendChoices,
        'Auto uses a GPU for the work at which it is faster; gpu takes any WebGPU adapter.',
      ),
    )
    .addOption(optionOf('threads', threadsParameter, 'n', 'one for each core'))
    .option('--json', 'Prints a report as one JSON object on standard output.')
    .option('-q, --quiet', 'Shows only warnings and errors.');
}
