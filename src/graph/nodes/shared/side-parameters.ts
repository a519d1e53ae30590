import { rules } from '../../../compute/rule.ts';
import type { Task } from '../../../core/task.ts';
import type { SolidOptions } from '../../../field/region.ts';
import { choice, number, type ParametersOf } from '../../define-node.ts';
import { bandParameter } from './grid-parameters.ts';

export const ruleParameter = choice({
  choices: rules,
  default: 'nonzero',
  description: 'Which winding numbers are inside: any but zero, only positive ones, or odd ones.',
});

export const levelParameter = number({
  default: 0,
  advanced: true,
  description: 'A field that is no winding number is inside where it is below this.',
});

const thicknessParameter = number({
  default: 0,
  min: 0,
  unit: 'units',
  zero: 'off',
  description: 'Sheets, wires and walls thinner than this come out this thick. Solid parts keep their size.',
});

/** For nodes that make a solid of a winding number. */
export const solidParameters = { rule: ruleParameter, thickness: thicknessParameter };

export function solidOptionsOf({ rule, thickness }: ParametersOf<typeof solidParameters>): SolidOptions {
  return { rule, thickness };
}

/** For nodes that give a solid as a volume. */
export const kindParameter = choice({
  choices: ['sdf', 'occupancy', 'fog'],
  default: 'sdf',
  description: 'Signed distances, 0 or 1 for each voxel, or a density that rises from 0 to 1 within the band.',
});

/** The band in voxels, or Infinity. */
export function bandFor({ kind, band }: { kind: string; band: number }, task: Task): number {
  if (kind === 'sdf' && band > 0 && band < 1)
    task.warn('A band of less than one voxel is too narrow to hold the surface');
  return kind === 'occupancy' ? bandParameter.default : band || Infinity;
}
