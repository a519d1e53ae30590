import { Option } from 'commander';
import { batch, type BatchOptions } from '../batch/batch.ts';
import { parseShard } from '../batch/items.ts';
import { DEFAULT_TASKS } from '../batch/slurm.ts';
import { addBakeOptions, addEngineOptions, optionOf } from '../options.ts';
import type { AddCommand } from '../program.ts';

const EXAMPLES = `
Examples:
  windvox batch assets -o "volumes/{folder}/{name}.vdb" --resolution 256
  windvox batch "scans/**/*.ply" -o "solids/{name}.stl" --report report.csv
  windvox batch --list shots.txt --graph prop.windvox.json -o "volumes/{name}.vdb"
  windvox batch assets -o "volumes/{name}.vdb" --shard 2/8
  windvox batch assets -o "volumes/{name}.vdb" --slurm --threads 8 --slurm-option=--partition=render`;

const collect = (value: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), value];

export const addBatch: AddCommand = (program, session) => {
  const tasks = {
    type: 'integer',
    min: 1,
    default: DEFAULT_TASKS,
    description: 'Tasks of the job array, at most.',
  } as const;
  const command = program
    .command('batch')
    .description('Bakes many files on one warm engine, and skips those that are up to date.')
    .argument('[inputs...]', 'Files, folders to search, or globs.')
    .option('-o, --output <pattern>', "Each output's path, with {name}, {ext} and {folder} standing for the input's.")
    .option('--list <file>', 'More inputs, one a line; - reads standard input.')
    .option('--graph <file>', "Sends each input through a saved graph instead of bake's.")
    .option('--set <node.parameter=value>', 'Changes a parameter of the graph; give it once for each.', collect)
    .option('--report <file>', 'Writes what became of each input, as .json or .csv.')
    .option('--force', 'Bakes what is up to date too.')
    .addHelpText('after', EXAMPLES)
    .optionsGroup('Farm:')
    .option('--shard <i/n>', 'Bakes only part i of n, counted from 1.', parseShard)
    .option('--slurm', 'Submits the batch as a Slurm job array. --threads sets the CPUs of each task.')
    .addOption(optionOf('slurmTasks', tasks))
    .option('--slurm-option <option>', 'Passes one option to sbatch, such as --wait; give it once for each.', collect)
    .addOption(new Option('--plan <file>').hideHelp());
  addEngineOptions(addBakeOptions(command)).action(async (inputs: string[], options: BatchOptions) => {
    process.exitCode = await batch(session, inputs, options);
  });
};
