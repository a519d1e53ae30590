import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { parseFrames, type FrameRange } from '../../graph/frames.ts';
import { parseShard, type Shard } from '../../graph/shard.ts';
import { optionOf } from '../options.ts';

export const DEFAULT_TASKS = 32;

export interface FarmOptions {
  readonly frames?: FrameRange;
  readonly shard?: Shard;
  readonly slurm?: boolean;
  readonly slurmTasks?: number;
  readonly slurmOption?: readonly string[];
  /** How the tasks of a job array get their work. */
  readonly plan?: string;
}

export const collect = (value: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), value];

/** Their values are `FarmOptions`. `work` is what is shared out. */
export function addFarmOptions(command: Command, work: string): Command {
  const tasks = {
    type: 'integer',
    min: 1,
    default: DEFAULT_TASKS,
    description: 'Tasks of the job array, at most.',
  } as const;
  return command
    .optionsGroup('Animation:')
    .option(
      '--frames <a-b|all>',
      'Bakes these frames on one grid. {frame} in a path stands for the number.',
      parseFrames,
    )
    .optionsGroup('Farm:')
    .option('--shard <i/n>', `Bakes only part i of n of ${work}, counted from 1.`, parseShard)
    .option('--slurm', 'Submits all parts as a Slurm job array. --threads sets the CPUs of each task.')
    .addOption(optionOf('slurmTasks', tasks))
    .option('--slurm-option <option>', 'Passes one option to sbatch, such as --wait; give it once for each.', collect)
    .addOption(new Option('--plan <file>').hideHelp());
}

export function checkFarmOptions({ slurm, shard, slurmTasks, slurmOption }: FarmOptions): void {
  if (slurm && shard) throw new InputError('--slurm makes its own shards, so leave out --shard');
  if (!slurm && (slurmTasks || slurmOption)) throw new InputError('--slurm-tasks and --slurm-option need --slurm');
}
