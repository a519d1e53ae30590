import { vector } from '../../define-node.ts';

/** For nodes with the trait `places`. */
export const placementParameters = {
  translation: vector({ default: [0, 0, 0], unit: 'units', description: 'How far to move along x, y and z.' }),
  rotation: vector({ default: [0, 0, 0], unit: 'degrees', description: 'Degrees about x, then y, then z.' }),
  scale: vector({ default: [1, 1, 1], description: 'A negative factor mirrors, and faces still point outward.' }),
};
