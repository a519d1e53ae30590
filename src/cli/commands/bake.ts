import { InputError } from '../../core/errors.ts';
import { inputExtensions } from '../../formats/read/formats.ts';
import { volumeInputExtensions } from '../../formats/read/volume/formats.ts';
import { volumeExtensions } from '../../formats/write/formats.ts';
import { meshExtensions } from '../../formats/write/mesh/formats.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { checkFramePaths } from '../../graph/frames.ts';
import { bakeDocument } from '../../graph/recipes/bake.ts';
import type { BakeOptions } from '../../graph/recipes/options.ts';
import type { Warn } from '../../graph/recipes/recipe.ts';
import { withShard } from '../../graph/shard.ts';
import { surveyInput } from '../../node/survey-input.ts';
import { addFarmOptions, checkFarmOptions, type FarmOptions } from '../batch/farm-options.ts';
import { addBakeOptions, addEngineOptions } from '../options.ts';
import type { AddCommand } from '../program.ts';
import type { EngineOptions, Session } from '../session.ts';
import { say } from '../terminal.ts';
import { listed, runRecipe } from './recipe.ts';

type Options = BakeOptions & EngineOptions & FarmOptions & { readonly output: string };

const EXAMPLES = `
Examples:
  windvox bake scan.obj -o scan.vdb --resolution 512      a signed distance volume
  windvox bake scan.obj -o slices.png                     a picture, for a quick look
  windvox bake broken.obj -o fixed.stl --resolution 256   a closed, printable mesh
  windvox bake part.stl -o part.npy --kind occupancy --voxel-size 0.5
  windvox bake shirt.glb -o shirt.vdb --thickness 0.004 --up z
  windvox bake walk.glb -o walk.{frame}.vdb --frames 1-48
  windvox bake city.glb -o city.zarr --resolution 8192 --slurm`;

export const addBake: AddCommand = (program, session) => {
  const command = program
    .command('bake')
    .description('Turns geometry into a volume, or into a closed mesh.')
    .argument(
      '<input>',
      `A mesh, curves or a point cloud (${listed(inputExtensions)}), or a volume (${listed(volumeInputExtensions)}).`,
    )
    .requiredOption(
      '-o, --output <file>',
      `A volume (${listed([...volumeExtensions, 'zarr'])}) or a mesh (${listed(meshExtensions)}).`,
    )
    .allowExcessArguments()
    .addHelpText('after', EXAMPLES);
  addFarmOptions(addBakeOptions(command), 'the frames, or of a .zarr volume');
  addEngineOptions(command.option('--force', 'Bakes the frames that are up to date too.')).action(
    async (input: string, options: Options) => {
      if (command.args.length > 1) {
        throw new InputError(
          `One input is needed, and "${command.args[1]}" is a second: put a name with spaces in quotes, or use windvox batch for many files`,
        );
      }
      checkFarmOptions(options);
      if (options.frames) process.exitCode = await (await import('../batch/batch.ts')).batch(session, [input], options);
      else if (options.slurm || options.shard) await bakeInShards(session, input, options);
      else await runRecipe(session, options, (warn) => documentOf(input, options, warn));
    },
  );
};

function documentOf(input: string, options: Options, warn: Warn): GraphDocument {
  const document = bakeDocument(input, options.output, { ...options, ...surveyInput(input) }, warn);
  checkFramePaths(document, undefined);
  return document;
}

async function bakeInShards(session: Session, input: string, options: Options): Promise<void> {
  const { shard, plan, output } = options;
  if (shard) {
    const { allocatedThreads, readSaved } = await import('../batch/slurm.ts');
    return runRecipe(session, { ...options, threads: options.threads ?? allocatedThreads() }, (warn) =>
      withShard(plan ? (readSaved(plan) as GraphDocument) : documentOf(input, options, warn), shard),
    );
  }
  const { submitVolume } = await import('../batch/volume-shards.ts');
  const document = documentOf(input, options, (message) => say(`warning: ${message}`));
  process.exitCode = await submitVolume(session, input, output, document, { ...options, force: false });
}
