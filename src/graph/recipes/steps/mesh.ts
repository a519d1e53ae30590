import type { ParameterValue } from '../../document.ts';
import type { Flags } from '../flags.ts';
import type { MeshOptions } from '../options/mesh.ts';
import { Recipe } from '../recipe.ts';

export const meshFlags: Flags<MeshOptions> = {};

/** What Export's parameters are for this output, where they differ from a saved document's defaults. */
export function surfaceSettings(
  _recipe: Recipe,
  _output: string,
  _options: MeshOptions,
): Record<string, ParameterValue> {
  return {};
}
