import { InputError } from '../../core/errors.ts';
import { inputExtensions } from '../../formats/read/formats.ts';
import { valueExtensions } from '../../formats/write/values.ts';
import {
  axes,
  commandFields,
  queryDocument,
  queryFlags,
  type QueryCommandOptions,
  type Slice,
} from '../../graph/recipes/query.ts';
import { sampleFlags } from '../../graph/recipes/sample.ts';
import { addEngineOptions, addFlags, choiceOption, optionOf, parameterOf } from '../options.ts';
import type { AddCommand } from '../program.ts';
import type { EngineOptions } from '../session.ts';
import { listed, runRecipe } from './recipe.ts';

interface Flags extends QueryCommandOptions, EngineOptions, Omit<Slice, 'axis'> {
  readonly output: string;
  readonly at?: string;
  readonly slice?: Slice['axis'];
}

const EXAMPLES = `
Examples:
  windvox query part.stl --at points.npy --field winding -o winding.npy
  windvox query body.obj --at shirt.obj --field inside -o shirt.ply     vertices coloured by side
  windvox query part.stl --slice z --field sdf -o slice.ply
  windvox query stars.ply --at probes.csv --field potential --method stochastic --errors -o potential.csv`;

/** Points have no voxels to hold a sheet together in, so nothing is thickened unless it is asked for. */
const listedFlags = { ...queryFlags, thickness: sampleFlags.thickness };

export const addQuery: AddCommand = (program, session) => {
  const command = program
    .command('query')
    .description('Gives a value at each of your points: inside or outside, the distance, or another field.')
    .argument('<input>', `A mesh, curves or a point cloud: ${listed(inputExtensions)}`)
    .requiredOption('-o, --output <file>', `One value for each point, in their order: ${listed(valueExtensions)}`)
    .addOption(choiceOption('field', commandFields, 'What to evaluate.'))
    .option('--errors', 'Also writes the standard error of each value of the stochastic method.')
    .optionsGroup('Points:')
    .option(
      '--at <file>',
      'An N×3 .npy, a .csv or .xyz table, or any geometry. --up and --scale leave them as they are.',
    )
    .addOption(choiceOption('slice', axes, 'Instead, a plane of points across this axis.', '').conflicts('at'))
    .addOption(optionOf('offset', parameterOf('slice-plane', 'offset'), 'length').conflicts('at'))
    .addOption(optionOf('resolution', parameterOf('slice-plane', 'resolution')).conflicts('at'))
    .addHelpText('after', EXAMPLES);
  addEngineOptions(addFlags(command, listedFlags)).action((input: string, flags: Flags) => {
    const { slice: axis, offset, resolution } = flags;
    const at = flags.at ?? (axis && { axis, offset, resolution });
    if (at === undefined) throw new InputError('Say where to evaluate: --at FILE, or --slice x, y or z');
    return runRecipe(session, flags, (warn) => queryDocument(input, at, flags.output, flags, warn));
  });
};
