import { rules } from '../../../volume/rule.ts';
import { choice, number } from '../../define-node.ts';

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

export const thicknessParameter = number({
  default: 0,
  min: 0,
  unit: 'units',
  zero: 'off',
  description: 'Sheets, wires and walls thinner than this come out this thick. Solid parts keep their size.',
});
