import { bakeFlags } from '../../graph/recipes/bake.ts';
import { drawingFlags } from '../../graph/recipes/sample.ts';
import { batch, type BatchOptions } from '../batch/batch.ts';
import { addFarmOptions, collect } from '../batch/farm-options.ts';
import { addEngineOptions, addFlags } from '../options.ts';
import type { AddCommand } from '../program.ts';

const EXAMPLES = `
Examples:
  windvox batch assets -o "volumes/{folder}/{name}.vdb" --resolution 256
  windvox batch "scans/**/*.ply" -o "solids/{name}.stl" --report report.csv
  windvox batch dataset -o "samples/{name}.npz" --count 250000
  windvox batch --list shots.txt --graph prop.windvox.json -o "volumes/{name}.vdb"
  windvox batch assets -o "volumes/{name}.vdb" --shard 2/8
  windvox batch assets -o "volumes/{name}.vdb" --slurm --threads 8 --slurm-option=--partition=render`;

export const addBatch: AddCommand = (program, session) => {
  const command = program
    .command('batch')
    .description('Bakes many files, and skips those that are up to date.')
    .argument('[inputs...]', 'Files, folders to search, or globs.')
    .option('-o, --output <pattern>', "Each output's path, with {name}, {ext} and {folder} standing for the input's.")
    .option('--list <file>', 'More inputs, one a line; - reads standard input.')
    .option('--graph <file>', 'Sends each input through a graph that was saved in the editor.')
    .option('--set <node.parameter=value>', 'Changes a parameter of the graph; give it once for each.', collect)
    .option('--report <file>', 'Writes what became of each input, as .json or .csv.')
    .option('--force', 'Bakes what is up to date too.')
    .addHelpText('after', EXAMPLES);
  addFlags(command, { ...bakeFlags, ...drawingFlags });
  addEngineOptions(addFarmOptions(command, 'the files')).action(async (inputs: string[], options: BatchOptions) => {
    process.exitCode = await batch(session, inputs, options);
  });
};
