import { Box3, MathUtils, MOUSE, OrthographicCamera, PerspectiveCamera, Vector3, type Camera } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

const FIELD_OF_VIEW = 30;
const SLOPE = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
/** How much of the view a framed scene spans. */
const FILL = 0.8;
const FIRST_DIRECTION = new Vector3(0.52, 0.38, 0.77);

/** Where the camera stands and what it looks at. */
export interface Viewpoint {
  readonly eye: Vector3;
  readonly target: Vector3;
  readonly moved: boolean;
}

/** The camera, on a turntable. In three's world, where y is up and the scene is about one unit across. */
export class Rig {
  private readonly perspective = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly orthographic = new OrthographicCamera();
  private readonly controls: OrbitControls;
  /** Whether the user has panned or zoomed since the scene was framed. */
  moved = false;

  /** `onTurn` tells that the user orbited, as against panned or zoomed. */
  constructor(element: HTMLElement, onChange: () => void, onTurn: () => void) {
    this.perspective.position.copy(FIRST_DIRECTION).multiplyScalar(3);
    this.controls = new OrbitControls(this.perspective, element);
    // The middle button is as in Blender: it orbits, pans with Shift, and zooms with Ctrl.
    const chooseButtons = ({ ctrlKey }: PointerEvent): void => {
      this.controls.mouseButtons = {
        LEFT: MOUSE.ROTATE,
        MIDDLE: ctrlKey ? MOUSE.DOLLY : MOUSE.ROTATE,
        RIGHT: MOUSE.PAN,
      };
    };
    element.addEventListener('pointerdown', chooseButtons, { capture: true });
    Object.assign(this.controls, { zoomToCursor: true, zoomSpeed: 1.4, minDistance: 0.01, maxDistance: 200 });
    let before: Vector3 | undefined;
    this.controls.addEventListener('start', () => (before = this.direction()));
    this.controls.addEventListener('end', () => (before = undefined));
    this.controls.addEventListener('change', () => {
      if (before && before.distanceTo(this.direction()) > 1e-3) onTurn();
      else if (before) this.moved = true;
      onChange();
    });
  }

  /** From the point that is looked at toward the eye. */
  direction(): Vector3 {
    return this.perspective.position.clone().sub(this.controls.target).normalize();
  }

  /** The camera for one frame. Both kinds show the point that is looked at at the same size. */
  camera(aspect: number, orthographic: boolean): Camera {
    const { perspective } = this;
    const distance = this.controls.getDistance();
    const reach = 2 * (perspective.position.length() + 12);
    Object.assign(perspective, { aspect, near: distance / 50, far: reach }).updateProjectionMatrix();
    perspective.updateMatrixWorld();
    if (!orthographic) return perspective;
    const top = distance * SLOPE;
    const flat = Object.assign(this.orthographic, { top, bottom: -top, right: top * aspect, left: -top * aspect });
    Object.assign(flat, { near: -reach, far: reach }).updateProjectionMatrix();
    flat.position.copy(perspective.position);
    flat.quaternion.copy(perspective.quaternion);
    flat.updateMatrixWorld();
    return flat;
  }

  viewpoint(): Viewpoint {
    return { eye: this.perspective.position.clone(), target: this.controls.target.clone(), moved: this.moved };
  }

  returnTo({ eye, target, moved }: Viewpoint): void {
    this.put(target, eye.clone().sub(target), eye.distanceTo(target));
    this.moved = moved;
  }

  lookFrom(direction: Vector3): void {
    // Straight above, the turntable needs a hint of where the front is.
    const toward = direction.clone().setZ(direction.z + 1e-5);
    this.put(this.controls.target, toward, this.controls.getDistance());
  }

  /** Looks at the middle of the points, from just far enough to see them all. */
  frame(points: readonly Vector3[], aspect: number): void {
    const { quaternion } = this.perspective;
    const toView = quaternion.clone().invert();
    const turned = points.map((point) => point.clone().applyQuaternion(toView));
    const centre = new Box3().setFromPoints(turned).getCenter(new Vector3());
    let distance = 0.05;
    for (const point of turned) {
      point.sub(centre);
      distance = Math.max(distance, point.z + Math.max(Math.abs(point.y), Math.abs(point.x) / aspect) / (FILL * SLOPE));
    }
    centre.applyQuaternion(quaternion);
    this.put(centre, this.direction(), distance);
    this.moved = false;
  }

  orbit(leftDegrees: number, upDegrees: number): void {
    this.controls.rotateLeft(MathUtils.degToRad(leftDegrees));
    this.controls.rotateUp(MathUtils.degToRad(upDegrees));
  }

  pan(rightPixels: number, downPixels: number): void {
    this.controls.pan(rightPixels, downPixels);
    this.moved = true;
  }

  zoom(factor: number): void {
    this.put(this.controls.target, this.direction(), this.controls.getDistance() / factor);
    this.moved = true;
  }

  dispose(): void {
    this.controls.dispose();
  }

  private put(target: Vector3, direction: Vector3, distance: number): void {
    this.controls.target.copy(target);
    this.perspective.position.copy(direction).setLength(distance).add(target);
    this.controls.update();
  }
}
