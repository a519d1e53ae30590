import { solidRules } from '../../../compute/rule.ts';
import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Vec3 } from '../../../core/vector.ts';
import type { SolidOptions } from '../../../field/solid.ts';
import { boolean, choice, number, text, type ParametersOf } from '../../define-node.ts';
import { bandParameter } from './grid-parameters.ts';

export const ruleParameter = choice({
  choices: solidRules,
  default: 'nonzero',
  description:
    'What is inside. Auto fills bodies with holes, leaves rooms open and keeps sheets. The others go by the winding number alone: any but zero, positive, or odd.',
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

const auto = { rule: ['auto'] };

/** For nodes that make a solid of a winding number. */
export const solidParameters = {
  rule: ruleParameter,
  thickness: thicknessParameter,
  thicken: boolean({
    label: 'Keep Thin Parts',
    default: true,
    advanced: true,
    when: auto,
    description: 'Makes sheets, wires and thin walls just thick enough to hold together.',
  }),
  cavities: choice({
    choices: ['keep', 'fill'],
    default: 'keep',
    advanced: true,
    when: auto,
    description: 'Fill makes every sealed or pinholed hollow solid.',
  }),
  shell: number({
    default: 0,
    min: 0,
    unit: 'units',
    zero: 'off',
    advanced: true,
    description: 'Every face becomes a wall this thick, and nothing is filled.',
  }),
  fill: text({
    default: '',
    advanced: true,
    when: auto,
    description: 'Makes the rooms or hollows at these places solid: x,y,z; x,y,z.',
  }),
  open: text({
    default: '',
    advanced: true,
    when: auto,
    description: 'Leaves the rooms or hollows at these places open.',
  }),
};

export function solidOptionsOf({
  rule,
  thickness,
  thicken,
  cavities,
  shell,
  fill,
  open,
}: ParametersOf<typeof solidParameters>): SolidOptions {
  return {
    rule,
    thickness,
    thicken,
    shell,
    fillCavities: cavities === 'fill',
    fill: parsePlaces(fill, 'Fill'),
    open: parsePlaces(open, 'Open'),
  };
}

/** Reads "x,y,z; x,y,z". */
export function parsePlaces(list: string, name: string): Vec3[] {
  return list
    .split(';')
    .filter((place) => place.trim() !== '')
    .map((place) => {
      const parts = place.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
      if (parts.length === 3 && parts.every(Number.isFinite)) return [parts[0], parts[1], parts[2]];
      throw new InputError(`${name} takes places as x,y,z with ; between them, not "${place.trim()}"`);
    });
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
