import type { SocketAddress } from '../../document.ts';
import type { Flag, Flags } from '../flags.ts';
import type { ScanOptions } from '../options/scans.ts';
import type { Recipe } from '../recipe.ts';

const group = 'Scans and tables';
const ofCleaning: Flag = { node: 'clean-points', group };

export const scanFlags: Flags<ScanOptions> = {
  columns: { node: 'import', group, placeholder: 'list', usual: '' },
  points: ofCleaning,
  keepStrays: ofCleaning,
  estimateNormals: ofCleaning,
  fillDown: {
    declared: {
      type: 'boolean',
      default: false,
      description: 'Makes all that lies under a scan of terrain solid, down to a flat base.',
    },
    group,
  },
  baseDepth: { node: 'fill-down', group, placeholder: 'length' },
};

/** Cleans what was imported, if it is a cloud. `solid` says that it is to become one, and is no set of masses. */
export function addScanSteps(
  recipe: Recipe,
  imported: SocketAddress,
  _input: string,
  solid: boolean,
  { estimateNormals, fillDown, baseDepth }: ScanOptions,
): SocketAddress {
  let geometry = imported;
  if (solid) geometry = recipe.add('clean-points', { geometry });
  else if (estimateNormals) geometry = recipe.add('clean-points', { geometry }, { keepStrays: true, points: 'auto' });
  recipe.use('fillDown');
  return (fillDown ?? baseDepth !== undefined) ? recipe.add('fill-down', { geometry }) : geometry;
}
