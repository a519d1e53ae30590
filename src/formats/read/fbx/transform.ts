import { eulerRotation, identity, inverse, product, scaling, translation, type Affine } from '../scene/affine.ts';
import type { Property } from './record.ts';

/** Where a model is, and what its children inherit. */
export interface Placement {
  readonly world: Affine;
  /** The rotations of the model and its ancestors, without their scales. */
  readonly rotation: Affine;
  /** What is left of `world` after `rotation`: scale and shear. */
  readonly stretch: Affine;
  /** The same, without the model's own scale. */
  readonly inheritedStretch: Affine;
}

export const topPlacement: Placement = {
  world: identity,
  rotation: identity,
  stretch: identity,
  inheritedStretch: identity,
};

const ORDERS = ['XYZ', 'XZY', 'YZX', 'YXZ', 'ZXY', 'ZYX'];
const ZERO = [0, 0, 0];
const ONE = [1, 1, 1];

/** `InheritType`: the parent's scale acts along the child's axes (0), as a plain matrix product (1), or not at all (2). */
export function placeModel(property: Property, parent: Placement): Placement {
  const move = (name: string): Affine => translation(property(name) ?? ZERO);
  // Without RotationActive, the order and the turns before and after do not count.
  const active = property('RotationActive')?.[0] !== 0;
  const fixedTurn = (name: string): Affine => (active ? eulerRotation(property(name) ?? ZERO, 'XYZ') : identity);
  const order = (active && ORDERS[property('RotationOrder')?.[0] ?? 0]) || 'XYZ';
  const turn = product(
    fixedTurn('PreRotation'),
    eulerRotation(property('Lcl Rotation') ?? ZERO, order),
    inverse(fixedTurn('PostRotation')),
  );
  const scale = scaling(property('Lcl Scaling') ?? ONE);
  const about = (pivot: string, change: Affine): Affine => product(move(pivot), change, inverse(move(pivot)));
  const local = product(
    move('Lcl Translation'),
    move('RotationOffset'),
    about('RotationPivot', turn),
    move('ScalingOffset'),
    about('ScalingPivot', scale),
  );
  const rotation = product(parent.rotation, turn);
  const inheritType = property('InheritType')?.[0] ?? 0;
  const inheritedStretch =
    inheritType === 1
      ? product(inverse(turn), parent.stretch, turn)
      : inheritType === 2
        ? parent.inheritedStretch
        : parent.stretch;
  const stretch = product(inheritedStretch, scale);
  const world = product(translation(product(parent.world, local).slice(9)), rotation, stretch);
  return { world, rotation, stretch, inheritedStretch };
}

/** Moves a model's mesh, but not its children. */
export function geometricMatrix(property: Property): Affine {
  return product(
    translation(property('GeometricTranslation') ?? ZERO),
    eulerRotation(property('GeometricRotation') ?? ZERO, 'XYZ'),
    scaling(property('GeometricScaling') ?? ONE),
  );
}
