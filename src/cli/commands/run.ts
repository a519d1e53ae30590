import { loadDocument } from '../../node/load-document.ts';
import { addEngineOptions } from '../options.ts';
import type { AddCommand } from '../program.ts';
import { conclude } from '../report.ts';
import type { EngineOptions } from '../session.ts';

const EXAMPLES = `
Examples:
  windvox run asset.windvox.json
  windvox run asset.windvox.json --set threshold.resolution=512 --set export.path=large.vdb
  windvox run asset.windvox.json --set hollow.thickness=2      an input of the group node "hollow"`;

export const addRun: AddCommand = (program, session) => {
  const command = program
    .command('run')
    .description('Writes the files of a graph that was saved in the editor.')
    .argument('<graph>', 'A .windvox.json file.')
    .option(
      '--set <node.parameter=value>',
      'Changes a parameter for this run; give it once for each. A path starts at the current folder.',
      (setting: string, earlier: string[] | undefined) => [...(earlier ?? []), setting],
    )
    .addHelpText('after', EXAMPLES);
  addEngineOptions(command).action(async (graph: string, options: EngineOptions & { set?: string[] }) => {
    const { summary } = await session.run(await loadDocument(graph, options.set), options).catch((error: unknown) => {
      if (error instanceof Error && 'node' in error && typeof error.node === 'string') {
        error.message = `${graph}, node "${error.node}": ${error.message}`;
      }
      throw error;
    });
    conclude(summary, options);
  });
};
