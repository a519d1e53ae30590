import { InputError } from '../../core/errors.ts';
import { inputExtensions } from '../../formats/read/formats.ts';
import { volumeExtensions } from '../../formats/write/formats.ts';
import { meshExtensions } from '../../formats/write/mesh/formats.ts';
import { bakeDocument } from '../../graph/recipes/bake.ts';
import type { BakeOptions } from '../../graph/recipes/options.ts';
import { addBakeOptions, addEngineOptions } from '../options.ts';
import type { AddCommand } from '../program.ts';
import type { EngineOptions } from '../session.ts';
import { listed, runRecipe } from './recipe.ts';

const EXAMPLES = `
Examples:
  windvox bake scan.obj -o scan.vdb --resolution 512      a signed distance volume
  windvox bake scan.obj -o slices.png                     a picture, for a quick look
  windvox bake broken.obj -o fixed.stl --resolution 256   a closed, printable mesh
  windvox bake part.stl -o part.npy --kind occupancy --voxel-size 0.5
  windvox bake shirt.glb -o shirt.vdb --thickness 0.004 --up z`;

export const addBake: AddCommand = (program, session) => {
  const command = program
    .command('bake')
    .description('Turns geometry into a volume, or into a closed mesh.')
    .argument('<input>', `A mesh, curves or a point cloud: ${listed(inputExtensions)}`)
    .requiredOption(
      '-o, --output <file>',
      `A volume (${listed(volumeExtensions)}) or a mesh (${listed(meshExtensions)}).`,
    )
    .allowExcessArguments()
    .addHelpText('after', EXAMPLES);
  addEngineOptions(addBakeOptions(command)).action(
    (input: string, options: BakeOptions & EngineOptions & { output: string }) => {
      if (command.args.length > 1) {
        throw new InputError(
          `One input is needed, and "${command.args[1]}" is a second: put a name with spaces in quotes, or use windvox batch for many files`,
        );
      }
      return runRecipe(session, options, (warn) => bakeDocument(input, options.output, options, warn));
    },
  );
};
