import { inputExtensions } from '../../formats/read/formats.ts';
import { inspectionRows } from '../../geometry/inspection.ts';
import { Recipe } from '../../graph/recipes/recipe.ts';
import { choiceOption, optionOf, parameterOf } from '../options.ts';
import type { AddCommand } from '../program.ts';
import { printable, printJson } from '../terminal.ts';
import { listed } from './recipe.ts';

const EXAMPLES = `
Examples:
  windvox inspect scan.obj
  windvox inspect part.stl --json`;

export const addInspect: AddCommand = (program, session) => {
  program
    .command('inspect')
    .description("Reports a geometry's counts, bounds and defects.")
    .argument('<input>', `A mesh, curves or a point cloud: ${listed(inputExtensions)}`)
    .addOption(choiceOption('up', ['y', 'z'], parameterOf('import', 'up').description, ''))
    .addOption(optionOf('scale', parameterOf('import', 'scale'), 'factor'))
    .option('--json', 'Prints the report as one JSON object.')
    .addHelpText('after', EXAMPLES)
    .action(async (input: string, flags: { up?: string; scale?: number; json?: boolean }) => {
      const recipe = new Recipe(flags, ['up', 'scale']);
      const geometry = recipe.add('import', {}, { path: input });
      const document = recipe.finish('on inspect');
      const { result: report, summary } = await session.call({ json: flags.json, threads: 1 }, (engine, id, listener) =>
        engine.inspect({ id, document, target: geometry, backend: 'cpu' }, listener),
      );
      if (flags.json) {
        const { warnings, notes } = summary;
        printJson({ ...report, bounds: [report.bounds.min, report.bounds.max], warnings, notes });
        return;
      }
      const rows = inspectionRows(report);
      const width = Math.max(...rows.map(({ label }) => label.length)) + 2;
      process.stdout.write(printable(rows.map(({ label, value }) => `${label.padEnd(width)}${value}\n`).join('')));
    });
};
