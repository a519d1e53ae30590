import { Matrix4, Ray, Vector2, Vector3 } from 'three';
import type { Frame } from '../../geometry/frame.ts';

/** From the frame's own coordinates to the world's. */
export function matrixOfFrame({ centre, unit }: Frame): Matrix4 {
  return new Matrix4().makeScale(unit, unit, unit).setPosition(...centre);
}

/** The camera of one frame, between the data's world and CSS pixels of the canvas. All in float64. */
export class Lens {
  readonly size: Vector2;
  private readonly toView: Matrix4;
  private readonly toWorld: Matrix4;
  private readonly projection: Matrix4;

  constructor(toView: Matrix4, projection: Matrix4, size: Vector2) {
    this.toView = toView;
    this.toWorld = toView.clone().invert();
    this.projection = projection;
    this.size = size;
  }

  project(point: Vector3): Vector2 {
    const { x, y } = this.clip(point);
    return new Vector2((x + 1) / 2, (1 - y) / 2).multiply(this.size);
  }

  /** False for a point behind the eye, whose place on the canvas means nothing. */
  sees(point: Vector3): boolean {
    return Math.abs(this.clip(point).z) <= 1;
  }

  ray({ x, y }: { x: number; y: number }): Ray {
    const inverse = this.projection.clone().invert();
    const [near, far] = [-1, 1].map((depth) =>
      new Vector3((2 * x) / this.size.x - 1, 1 - (2 * y) / this.size.y, depth).applyMatrix4(inverse),
    );
    return new Ray(near, far.sub(near).normalize()).applyMatrix4(this.toWorld);
  }

  /** The view's right, up, and the way toward the eye, in the world. */
  axis(which: 0 | 1 | 2): Vector3 {
    return new Vector3().setFromMatrixColumn(this.toWorld, which).normalize();
  }

  /** The world length that one pixel covers at a point. */
  pixelAt(point: Vector3): number {
    return 1 / this.speedAt(point, this.axis(0)).length();
  }

  /** Pixels on the canvas for each world unit that a point moves in a direction. */
  speedAt(point: Vector3, direction: Vector3): Vector2 {
    // A thousandth of the scene is short against the way to the eye, and long against rounding.
    const step = 0.001 * this.toWorld.getMaxScaleOnAxis();
    return this.project(point.clone().addScaledVector(direction, step)).sub(this.project(point)).divideScalar(step);
  }

  private clip(point: Vector3): Vector3 {
    return point.clone().applyMatrix4(this.toView).applyMatrix4(this.projection);
  }
}
