import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.ts';
import type { AddCommand } from '../program.ts';
import { say } from '../terminal.ts';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InputError(`--port must be a whole number from 0 to 65535, not ${JSON.stringify(text)}`);
}

export const addStudio: AddCommand = (program, session) => {
  program
    .command('studio')
    .description('Opens the node editor in a browser.')
    .argument('[graph]', 'A .windvox.json to open. Without it, the editor starts on an example.')
    .option('--port <n>', 'The port on this machine; 0 takes any free one.', parsePort)
    .option('--no-open', 'Only prints the address.')
    .action(async (graph: string | undefined, { port, open }: { port?: number; open: boolean }) => {
      const { startStudio } = await import('../studio/studio.ts');
      const studio = await startStudio({ dist: fileURLToPath(session.dist), graph, port });
      session.onExit(studio.cleanUp);
      process.stdout.write(`${studio.url}\n`);
      say('Windvox Studio is running. Ctrl-C stops it.');
      if (open) (await import('../studio/open-browser.ts')).openBrowser(studio.url);
      // A signal ends the process.
      await new Promise(() => {});
    });
};
