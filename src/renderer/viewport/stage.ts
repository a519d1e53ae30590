import { Group, Matrix4, Plane, Raycaster, Scene, Vector2, Vector3, WebGLRenderer, type Camera } from 'three';
import { perAxis, type Bounds, type Vec3 } from '../../core/vector.ts';
import type { SlicePreview } from '../../engine/preview/protocol.ts';
import { centreOf, longestSide } from '../../geometry/bounds.ts';
import { frameOf, type Frame } from '../../geometry/frame.ts';
import { Cast, type Casting } from './cast.ts';
import type { ColourScale } from './colour-scale.ts';
import { Floor } from './floor.ts';
import { Lens, matrixOfFrame } from './lens.ts';
import { createFrameUniforms } from './materials.ts';
import { cornersOf, pointsOf } from './outline.ts';
import { Rig, type Viewpoint } from './rig.ts';
import { onPlane, planePlace, planePosition, type PlanePlace, type Shown } from './shown.ts';
import { SlicePlane } from './slice-plane.ts';

export interface StageContent extends Casting {
  readonly slice?: SlicePreview;
  readonly scale?: ColourScale;
  /** The user is dragging something, so the camera stays where it is whatever becomes of the scene. */
  readonly steady: boolean;
}

/** What the overlays need to follow the camera. Lengths are CSS pixels. */
export interface Pose {
  readonly lens: Lens;
  /** The data's x, y and z, in view space. */
  readonly axes: readonly Vec3[];
  /** The side of the plane that a cutaway takes. */
  readonly side: 1 | -1;
  /** Whether a cutaway has left this point of the world. */
  readonly keeps: (point: Vector3) => boolean;
  /** Where the plane is held, and how far that point moves as the plane crosses the scene. */
  readonly handle?: { readonly x: number; readonly y: number; readonly alongX: number; readonly alongY: number };
}

export interface Probe {
  readonly point: Vec3;
  readonly value: number;
  /** The size of the pixel that was hit, in world units. */
  readonly step: number;
}

const UNIT_BOX: Bounds = { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };
const HANDLE_MARGIN = 24;

/** Draws with WebGL 2, and only when something has changed. Everything lies in a frame near the scene, for float32's sake. */
export class Stage {
  readonly rig: Rig;
  private readonly renderer: WebGLRenderer;
  private readonly world = new Scene();
  /** Turns the data's up axis into three's. */
  private readonly root = new Group();
  private readonly uniforms = createFrameUniforms();
  private readonly cast = new Cast(this.uniforms);
  private readonly floor = new Floor();
  private readonly plane = new SlicePlane();
  private readonly observer: ResizeObserver;
  private readonly onPose: (pose: Pose) => void;
  private readonly size = new Vector2(1, 1);
  private content?: StageContent;
  private frame: Frame = frameOf(UNIT_BOX);
  /** Which opened scene the camera was last put on. */
  private framed?: number;
  /** Of the scenes that were left, since undoing a drop goes back to one. */
  private readonly viewpoints = new Map<number, { frame: Frame; viewpoint: Viewpoint }>();
  private request?: number;

  /** Throws where there is no WebGL 2. */
  constructor(canvas: HTMLCanvasElement, onPose: (pose: Pose) => void, onTurn: () => void) {
    this.renderer = new WebGLRenderer({
      canvas,
      antialias: true,
      alpha: true,
      stencil: true,
      powerPreference: 'high-performance',
    });
    this.onPose = onPose;
    this.rig = new Rig(canvas, () => this.invalidate(), onTurn);
    this.world.add(this.root.add(this.floor, this.cast.object, this.plane.object));
    canvas.addEventListener('webglcontextrestored', () => this.invalidate());
    this.observer = new ResizeObserver(() => {
      this.size.set(Math.max(canvas.clientWidth, 1), Math.max(canvas.clientHeight, 1));
      if (this.rig.moved) this.invalidate();
      else this.frameAll();
    });
    this.observer.observe(canvas);
  }

  show(content: StageContent): void {
    const before = this.content;
    this.content = content;
    const { scene, shown } = content;
    this.root.rotation.x = shown.up === 'z' ? -Math.PI / 2 : 0;
    this.root.updateMatrixWorld();
    if (scene?.bounds && scene.opened !== this.framed) return this.open(scene.opened);
    const lost = scene?.bounds && !content.steady && !this.holds(scene.bounds);
    const turned = shown.up !== before?.shown.up;
    if (lost || turned || (shown.slice !== before?.shown.slice && !this.rig.moved)) this.frameAll();
    else this.arrange();
  }

  frameAll(): void {
    const bounds = this.bounds();
    this.frame = frameOf(bounds);
    const { scene, shown } = this.content ?? {};
    const points = scene?.layers.flatMap(({ drawing }) => pointsOf(drawing)) ?? [];
    for (const { ghost, matrix } of this.content?.ghosts ?? [])
      points.push(...pointsOf(ghost.drawing).map((point) => new Vector3(...point).applyMatrix4(matrix).toArray()));
    if (shown?.slice) {
      const place = planePlace(bounds, shown);
      points.push(...cornersOf(place.bounds).map((corner) => onPlane(place, corner)));
    }
    const framed = points.length > 1 ? points : cornersOf(bounds);
    this.rig.frame(
      framed.map((point) => this.local(point).applyMatrix4(this.root.matrixWorld)),
      this.size.x / this.size.y,
    );
    this.arrange();
  }

  /** Looks along one of the data's axes, from its positive or negative end. */
  lookAlong(axis: number, sign: number): void {
    this.rig.lookFrom(new Vector3().setComponent(axis, sign).applyQuaternion(this.root.quaternion));
  }

  /** The slice's value at a place on the canvas. */
  probe(x: number, y: number): Probe | undefined {
    const { slice, shown } = this.content ?? {};
    if (!slice || !shown) return undefined;
    const raycaster = new Raycaster();
    raycaster.setFromCamera(new Vector2((2 * x) / this.size.x - 1, 1 - (2 * y) / this.size.y), this.camera());
    const hit = this.plane.hit(raycaster);
    if (!hit) return undefined;
    const { axis, width, height, bounds, values } = slice;
    const column = Math.min(Math.floor(hit.x * width), width - 1);
    const row = Math.min(Math.floor(hit.y * height), height - 1);
    const point = onPlane(
      planePlace(this.bounds(), shown),
      perAxis((along) =>
        planePosition(bounds, along, along === (axis + 1) % 3 ? (column + 0.5) / width : (row + 0.5) / height),
      ),
    );
    return { point, value: values[row * width + column], step: longestSide(bounds) / Math.max(width, height) };
  }

  dispose(): void {
    cancelAnimationFrame(this.request ?? 0);
    this.observer.disconnect();
    const { rig, cast, plane, floor, renderer } = this;
    for (const part of [rig, cast, plane, floor.geometry, floor.material, renderer]) part.dispose();
  }

  private open(scene: number): void {
    if (this.framed !== undefined)
      this.viewpoints.set(this.framed, { frame: this.frame, viewpoint: this.rig.viewpoint() });
    this.framed = scene;
    const known = this.viewpoints.get(scene);
    if (!known) return this.frameAll();
    this.frame = known.frame;
    this.rig.returnTo(known.viewpoint);
    this.arrange();
  }

  private bounds(): Bounds {
    return this.content?.scene?.bounds ?? UNIT_BOX;
  }

  private local(point: Vec3): Vector3 {
    return new Vector3(...point.map((value, axis) => (value - this.frame.centre[axis]) / this.frame.unit));
  }

  /** False once an edit has scaled or moved the scene so far that the user would lose it. */
  private holds(bounds: Bounds): boolean {
    const ratio = (longestSide(bounds) || 1) / this.frame.unit;
    return ratio > 0.2 && ratio < 4 && this.local(centreOf(bounds)).length() < 2;
  }

  private arrange(): void {
    if (!this.content) return;
    const { scene, slice, scale, shown } = this.content;
    const bounds = this.bounds();
    this.cast.update(this.content, this.frame);
    this.floor.layUnder(bounds, this.frame, shown.up, scene?.empty === false);
    this.plane.object.visible = scene?.bounds !== undefined && (shown.slice || shown.cutaway);
    const place = planePlace(bounds, shown);
    this.plane.place(...this.squareOf({ ...place, bounds: slice?.bounds ?? place.bounds }));
    this.plane.show(slice, scale, shown.contours);
    this.invalidate();
  }

  /** A corner of the plane and the two beside it, counter-clockwise seen from up its axis. */
  private squareOf(place: PlanePlace): [Vector3, Vector3, Vector3] {
    const { min, max } = place.bounds;
    const corner = (far?: number): Vector3 =>
      this.local(
        onPlane(
          place,
          perAxis((axis) => (axis === far ? max : min)[axis]),
        ),
      );
    return [corner(), corner((place.axis + 1) % 3), corner((place.axis + 2) % 3)];
  }

  private camera(): Camera {
    return this.rig.camera(this.size.x / this.size.y, this.content?.shown.orthographic ?? false);
  }

  private invalidate(): void {
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      if (this.content) this.draw(this.content.shown);
    });
  }

  private draw(shown: Shown): void {
    const { renderer, size } = this;
    const ratio = Math.min(devicePixelRatio, 2);
    if (renderer.getPixelRatio() !== ratio || !renderer.getSize(new Vector2()).equals(size)) {
      renderer.setDrawingBufferSize(size.x, size.y, ratio);
    }
    const camera = this.camera();
    const toView = camera.matrixWorldInverse.clone().multiply(this.root.matrixWorld);
    const bounds = this.bounds();
    const removed = new Plane().setFromCoplanarPoints(...this.squareOf(planePlace(bounds, shown)));
    const facing = removed.clone().applyMatrix4(toView);
    const nearSide = (shown.orthographic ? facing.normal.z : facing.constant) < 0 ? -1 : 1;
    const side = shown.side || nearSide;
    if (side < 0) removed.negate();
    const cut = removed.clone().applyMatrix4(toView);
    this.plane.showSection(shown.cutaway && side === nearSide);
    this.uniforms.cut.value.set(cut.normal.x, cut.normal.y, cut.normal.z, cut.constant);
    this.uniforms.viewHeight.value = size.y * ratio;
    this.floor.visible = this.rig.direction().y > 0.02;
    const start = performance.now();
    renderer.render(this.world, camera);
    // For profiles, which see it before it is cleared.
    performance.measure('draw', { start });
    performance.clearMeasures('draw');

    const inWorld = (axis: number): Vector3 =>
      new Vector3().setComponent(axis, 1).applyQuaternion(this.root.quaternion);
    const axes = [0, 1, 2].map((axis) => inWorld(axis).transformDirection(camera.matrixWorldInverse).toArray());
    const across = inWorld(shown.axis).multiplyScalar(
      (bounds.max[shown.axis] - bounds.min[shown.axis]) / this.frame.unit,
    );
    const toLocal = matrixOfFrame(this.frame).invert();
    this.onPose({
      lens: new Lens(new Matrix4().multiplyMatrices(toView, toLocal), camera.projectionMatrix.clone(), size.clone()),
      axes,
      side,
      keeps: (point) => !shown.cutaway || removed.distanceToPoint(point.clone().applyMatrix4(toLocal)) <= 0,
      handle: this.plane.object.visible ? this.handle(camera, across) : undefined,
    });
  }

  /** The handle sits on the middle of the plane's highest edge, and stays in sight. */
  private handle(camera: Camera, across: Vector3): Pose['handle'] {
    const { size } = this;
    const onScreen = (point: Vector3): Vector2 => {
      const { x, y } = point.clone().project(camera);
      return new Vector2((x + 1) / 2, (1 - y) / 2).multiply(size);
    };
    const middles = this.plane.corners().map((corner, index, all) => corner.clone().lerp(all[(index + 1) % 4], 0.5));
    const top = middles.reduce((best, middle) => (onScreen(middle).y < onScreen(best).y ? middle : best));
    const place = onScreen(top);
    const along = onScreen(top.addScaledVector(across, 0.01)).sub(place).multiplyScalar(100);
    place.clamp(new Vector2(HANDLE_MARGIN, HANDLE_MARGIN), size.clone().subScalar(HANDLE_MARGIN));
    return { x: place.x, y: place.y, alongX: along.x, alongY: along.y };
  }
}
