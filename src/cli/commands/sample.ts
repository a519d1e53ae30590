import { inputExtensions } from '../../formats/read/formats.ts';
import type { SampleOptions } from '../../graph/recipes/options/samples.ts';
import { sampleDocument, sampleFlags } from '../../graph/recipes/sample.ts';
import { addEngineOptions, addFlags } from '../options.ts';
import type { AddCommand } from '../program.ts';
import type { EngineOptions } from '../session.ts';
import { listed, runRecipe } from './recipe.ts';

const EXAMPLES = `
Examples:
  windvox sample chair.glb -o chair.npz --count 250000
  windvox sample chair.glb -o chair.npz --spreads 0.005,0.02,0.1 --sign positive-inside
  windvox batch dataset -o "samples/{folder}/{name}.npz" --count 250000`;

const listedFlags: typeof sampleFlags = {
  ...sampleFlags,
  count: { ...sampleFlags.count, group: 'Most used' },
  seed: { ...sampleFlags.seed, group: 'Most used' },
};

export const addSample: AddCommand = (program, session) => {
  const command = program
    .command('sample')
    .description('Writes points on, near and around a solid, with normals and signed distances, for training.')
    .argument('<input>', `A mesh, curves or a point cloud: ${listed(inputExtensions)}`)
    .requiredOption(
      '-o, --output <file>',
      'An .npz file of the arrays surface, sharp, near, uniform, centre and scale.',
    )
    .addHelpText('after', EXAMPLES);
  addEngineOptions(addFlags(command, listedFlags)).action(
    (input: string, options: SampleOptions & EngineOptions & { output: string }) =>
      runRecipe(session, options, (warn) => sampleDocument(input, options.output, options, warn)),
  );
};
