import { InputError } from '../../../core/errors.ts';
import { outputFormatOf } from '../../../formats/write/formats.ts';
import type { ParameterValue } from '../../document.ts';
import { newSurfaceValues } from '../../nodes/shared/surface-parameters.ts';
import { flagOf, type Flags } from '../flags.ts';
import type { MeshOptions } from '../options/mesh.ts';
import type { Recipe } from '../recipe.ts';

export const meshFlags: Flags<MeshOptions> = {
  simplify: { node: 'export', group: 'Output', placeholder: 'voxels', usual: `${newSurfaceValues.simplify}` },
  triangles: { node: 'export', group: 'Output', usual: '' },
  crisp: {
    node: 'export',
    group: 'Output',
    turns: 'off',
    description: "Leaves a mesh's edges and corners as the voxels bevel them.",
  },
  unit: { node: 'export', group: 'Output' },
};

/** What Export's parameters are for this output, where they differ from a saved document's defaults. */
export function surfaceSettings(_recipe: Recipe, output: string, options: MeshOptions): Record<string, ParameterValue> {
  const { holds, extension } = outputFormatOf(output);
  if (options.unit !== undefined && extension !== '3mf')
    throw new InputError(`${flagOf('unit')} is for .3mf files, and a .${extension} file has no unit`);
  if (holds !== 'mesh') {
    const given = (['simplify', 'triangles'] as const).find((name) => options[name] !== undefined);
    if (given) throw new InputError(`${flagOf(given)} is for meshes, and a .${extension} file holds voxels`);
    return {};
  }
  if (options.triangles !== undefined && options.triangles < 4)
    throw new InputError(`${flagOf('triangles')} must be at least 4, not ${options.triangles}`);
  return {
    ...(options.crisp === undefined && { crisp: newSurfaceValues.crisp }),
    // Who asks for a number of triangles gets that many.
    ...(options.simplify === undefined && options.triangles === undefined && { simplify: newSurfaceValues.simplify }),
  };
}
