import { number } from '../../define-node.ts';

export const cellSizeParameter = number({
  default: 0.5,
  min: 1e-12,
  unit: 'units',
  description: 'The length after which the pattern repeats.',
});

export function thicknessOf(part: string): typeof cellSizeParameter {
  return number({ default: 0.06, min: 0, unit: 'units', description: `Of the ${part}. Keep it above two voxels.` });
}
