import type { SolidRule } from '../../compute/rule.ts';
import { InputError } from '../../core/errors.ts';
import { limits } from '../../core/limits.ts';
import { boolean, choice, defineNode, geometry, integer, number, path, text } from '../define-node.ts';
import { solidOptionsOf, solidParameters } from './shared/side-parameters.ts';

const { thicken: _, ...ofSolid } = solidParameters;

export const exportSamplesNode = defineNode({
  id: 'export-samples',
  label: 'Export Training Samples',
  category: 'Output',
  description:
    'Writes points on, near and around the solid that a geometry stands for, with normals and signed distances.',
  keywords: 'npz dataset neural deepsdf machine learning',
  inputs: { geometry: geometry() },
  outputs: {},
  parameters: {
    path: path({ label: 'File', access: 'write', extensions: ['npz'], description: 'The file to write.' }),
    count: integer({
      default: 100_000,
      min: 1,
      max: limits.trainingSamples,
      description: 'Rows of each of the four arrays.',
    }),
    spreads: text({
      default: '0.01,0.05',
      description: 'Standard deviations of the samples near the surface, where the longest side is 2.',
    }),
    sign: choice({
      choices: ['negative-inside', 'positive-inside'],
      default: 'negative-inside',
      description: 'The sign of the distances.',
    }),
    sharpAngle: number({
      default: 30,
      min: 1,
      max: 179,
      unit: 'degrees',
      advanced: true,
      description: 'An edge is sharp where its faces turn by more than this.',
    }),
    seed: integer({ default: 0, min: 0, description: 'The same seed gives the same samples.' }),
    ...ofSolid,
    rule: { ...ofSolid.rule, default: 'auto' as SolidRule, advanced: true },
    repair: boolean({
      default: true,
      advanced: true,
      description: 'Welds, closes cracks and turns flipped faces first.',
    }),
  },
  async evaluate(inputs, parameters, { compute, files, task }) {
    const spreads = parameters.spreads.split(',').map(Number);
    if (!spreads.every((spread) => spread > 0 && spread <= 1))
      throw new InputError(
        `The spreads must be numbers above 0 and up to 1, such as 0.01,0.05, not "${parameters.spreads}"`,
      );
    const { trainingSamples } = await import('../../solid/samples/index.ts');
    const { npzFile } = await import('../../formats/write/npz.ts');
    const { repair, count, seed, sign, sharpAngle } = parameters;
    const options = {
      repair,
      count,
      seed,
      sign,
      sharpAngle,
      ...solidOptionsOf({ ...parameters, thicken: false }),
      spreads,
    };
    await files.write([npzFile(parameters.path, await trainingSamples(inputs.geometry, options, compute, task))]);
    return {};
  },
});
