import { constants } from 'node:os';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError, messageOf } from '../core/errors.ts';
import type { EngineProcess } from '../node/engine-process.ts';
import { helpLayout } from './help.ts';
import { Session } from './session.ts';
import { say } from './terminal.ts';

/** Adds a command to the program. The process ends when its action has; set `process.exitCode` to fail without a message. */
export type AddCommand = (program: Command, session: Session) => void;

/** Only the command that is named gets loaded. */
const commands: Record<string, () => Promise<AddCommand>> = {
  bake: async () => (await import('./commands/bake.ts')).addBake,
  query: async () => (await import('./commands/query.ts')).addQuery,
  sample: async () => (await import('./commands/sample.ts')).addSample,
  inspect: async () => (await import('./commands/inspect.ts')).addInspect,
  run: async () => (await import('./commands/run.ts')).addRun,
  batch: async () => (await import('./commands/batch.ts')).addBatch,
  studio: async () => (await import('./commands/studio.ts')).addStudio,
  doctor: async () => (await import('./commands/doctor.ts')).addDoctor,
};

const EXAMPLES = `
Examples:
  windvox bake scan.obj -o scan.vdb --resolution 512     a signed distance volume
  windvox bake broken.obj -o fixed.stl                   a closed, printable mesh
  windvox bake model.glb -o model.vox                    colour voxels
  windvox query part.stl --at points.csv --field sdf -o distances.csv
  windvox studio                                         the editor, in a browser
  windvox bake --help                                    the options of one command`;

export async function main(words: readonly string[], dist: URL, early?: EngineProcess): Promise<void> {
  const session = new Session(dist, early);
  stopOnSignals(session);
  const verbose = words.includes('--verbose');
  process.once('uncaughtException', (error) => {
    session.cleanUp();
    process.exit(report(error, verbose));
  });
  // A reader that has gone away, such as `head`, is no reason to leave files behind.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await (await createProgram(words[0], session)).parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error, verbose);
  }
  session.cleanUp();
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit();
}

async function createProgram(name: string | undefined, session: Session): Promise<Command> {
  const program = new Command('windvox')
    .description('Turns broken meshes and scans into solids: inside/outside voxels and signed distance volumes.')
    .version(version, '-V, --version', 'Prints the version.')
    .helpOption('-h, --help', 'Shows this help.')
    .helpCommand('help [command]', "Shows a command's help.")
    .addHelpText('after', EXAMPLES)
    .configureHelp(helpLayout)
    .exitOverride();
  const wanted = name !== undefined && Object.hasOwn(commands, name) ? [commands[name]] : Object.values(commands);
  for (const add of await Promise.all(wanted.map((load) => load()))) add(program, session);
  for (const command of program.commands) {
    if (command.options.some(({ long }) => long === '--verbose')) continue;
    command.option('--verbose', 'Shows a stack trace with an error.');
  }
  return program;
}

/** The signal is raised again with no handler, so the process ends at once and the shell sees why. */
function stopOnSignals(session: Session): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      session.cleanUp();
      process.kill(process.pid, signal);
      // The first process of a container does not die of a signal that it leaves unhandled.
      process.exit(128 + constants.signals[signal]);
    });
  }
}

/** Says what went wrong, and returns the exit code. */
function report(error: unknown, verbose: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  say(`error: ${messageOf(error)}`);
  if (verbose && error instanceof Error) say((error.cause instanceof Error ? error.cause : error).stack ?? '');
  return error instanceof InputError ? 2 : 1;
}
