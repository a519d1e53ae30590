import { Euler, MathUtils, Matrix3, Matrix4, Quaternion, Vector3 } from 'three';
import { perAxis, type Vec3 } from '../../../core/vector.ts';

/** The parameters of a node that `places`. */
export interface Placement {
  readonly translation: Vec3;
  /** In degrees. */
  readonly rotation: Vec3;
  readonly scale: Vec3;
}

export const UNPLACED: Placement = { translation: [0, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] };

/** What a gesture has done so far. Directions are those of the viewed world, and factors go along the body's own axes. */
export type Change =
  | { readonly mode: 'move'; readonly by: Vector3 }
  | { readonly mode: 'turn'; readonly about: Vector3; readonly degrees: number }
  | { readonly mode: 'scale'; readonly by: Vec3 };

/** About x, then y, then z, which three calls ZYX. */
function quaternionOf(rotation: Vec3): Quaternion {
  return new Quaternion().setFromEuler(new Euler(...perAxis((axis) => MathUtils.degToRad(rotation[axis])), 'ZYX'));
}

export function matrixOf({ translation, rotation, scale }: Placement): Matrix4 {
  return new Matrix4().compose(new Vector3(...translation), quaternionOf(rotation), new Vector3(...scale));
}

/** Where one of the body's own axes points in the viewed world. */
export function ownAxis({ rotation }: Placement, outer: Matrix4, axis: number): Vector3 {
  return new Vector3().setComponent(axis, 1).applyQuaternion(quaternionOf(rotation)).transformDirection(outer);
}

/** To a multiple of the largest power of ten that is no larger than `grain`, so that a drag leaves numbers fit to read. */
export function rounded(value: number, grain: number): number {
  const power = Math.floor(Math.log10(grain));
  const count = Math.round(value / 10 ** power);
  return Number.isSafeInteger(count) ? Number(`${count}e${power}`) : value;
}

/** Of the two sets of angles that give a turn, and their whole turns, the nearest to what they were. */
function anglesNear(turn: Quaternion, before: Vec3): Vec3 {
  const euler = new Euler().setFromQuaternion(turn, 'ZYX');
  const [x, y, z] = [euler.x, euler.y, euler.z].map(MathUtils.radToDeg);
  const [first, second] = [
    [x, y, z],
    [x + 180, 180 - y, z + 180],
  ].map((angles) =>
    perAxis((axis) => rounded(angles[axis] + 360 * Math.round((before[axis] - angles[axis]) / 360), 1e-4)),
  );
  const travel = (angles: Vec3): number => angles.reduce((sum, angle, axis) => sum + Math.abs(angle - before[axis]), 0);
  return travel(second) < travel(first) ? second : first;
}

/**
 * The placement after a change. `outer` takes the node's output to the viewed world, where `pivot` stays in place
 * through a turn or a scaling. Lengths are kept to `grain`, a length of that world too.
 */
export function changed(start: Placement, change: Change, outer: Matrix4, pivot: Vector3, grain: number): Placement {
  const inward = outer.clone().invert();
  const ownGrain = grain * inward.getMaxScaleOnAxis();
  const shifted = (by: Vector3): Vec3 =>
    perAxis((axis) => {
      const step = rounded(by.getComponent(axis), ownGrain);
      return step === 0 ? start.translation[axis] : Number((start.translation[axis] + step).toPrecision(15));
    });
  if (change.mode === 'move')
    return { ...start, translation: shifted(change.by.clone().applyMatrix3(new Matrix3().setFromMatrix4(inward))) };

  let next: Placement;
  if (change.mode === 'turn') {
    // In a mirror, a turn goes the other way.
    const radians = MathUtils.degToRad(change.degrees) * Math.sign(outer.determinant());
    const turn = new Quaternion().setFromAxisAngle(change.about.clone().transformDirection(inward), radians);
    next = { ...start, rotation: anglesNear(turn.multiply(quaternionOf(start.rotation)), start.rotation) };
  } else {
    next = { ...start, scale: perAxis((axis) => Number((start.scale[axis] * change.by[axis]).toPrecision(12))) };
  }
  const held = pivot.clone().applyMatrix4(inward);
  const strayed = held.clone().applyMatrix4(matrixOf(start).invert()).applyMatrix4(matrixOf(next));
  return { ...next, translation: shifted(held.sub(strayed)) };
}
