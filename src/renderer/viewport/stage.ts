import { Group, Plane, Raycaster, Scene, Vector2, Vector3, WebGLRenderer, type Camera } from 'three';
import { perAxis, type Bounds, type Vec3 } from '../../core/vector.ts';
import type { DefectsPreview, SlicePreview } from '../../engine/preview/protocol.ts';
import { centreOf, longestSide } from '../../geometry/bounds.ts';
import { frameOf, type Frame } from '../../geometry/frame.ts';
import { Cast } from './cast.ts';
import type { ColourScale } from './colour-scale.ts';
import { Floor } from './floor.ts';
import { createFrameUniforms } from './materials.ts';
import { cornersOf, pointsOf } from './outline.ts';
import { Rig } from './rig.ts';
import { planePosition, withMargin, type Shown } from './shown.ts';
import { SlicePlane } from './slice-plane.ts';
import type { ShownScene } from './view-store.ts';

export interface StageContent {
  readonly shown: Shown;
  readonly scene?: ShownScene;
  readonly defects?: DefectsPreview;
  readonly slice?: SlicePreview;
  readonly scale?: ColourScale;
}

/** What the overlays need to follow the camera. Lengths are CSS pixels. */
export interface Pose {
  /** The data's x, y and z, in view space. */
  readonly axes: readonly Vec3[];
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
  private request?: number;

  /** Throws where there is no WebGL 2. */
  constructor(canvas: HTMLCanvasElement, onPose: (pose: Pose) => void, onTurn: () => void) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true, powerPreference: 'high-performance' });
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
    const lost = scene?.bounds && (scene.opened !== this.framed || !this.holds(scene.bounds));
    const turned = shown.up !== before?.shown.up;
    if (scene?.bounds) this.framed = scene.opened;
    if (lost || turned || (shown.slice !== before?.shown.slice && !this.rig.moved)) this.frameAll();
    else this.arrange();
  }

  frameAll(): void {
    const bounds = this.bounds();
    this.frame = frameOf(bounds);
    const { scene, shown } = this.content ?? {};
    const points = scene?.layers.flatMap(({ drawing }) => pointsOf(drawing)) ?? [];
    if (shown?.slice) {
      const position = planePosition(bounds, shown.axis, shown.depth);
      points.push(
        ...cornersOf(withMargin(bounds)).map((corner) =>
          perAxis((axis) => (axis === shown.axis ? position : corner[axis])),
        ),
      );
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
    const point = perAxis((along) => {
      if (along === axis) return planePosition(this.bounds(), axis, shown.depth);
      return planePosition(bounds, along, along === (axis + 1) % 3 ? (column + 0.5) / width : (row + 0.5) / height);
    });
    return { point, value: values[row * width + column], step: longestSide(bounds) / Math.max(width, height) };
  }

  dispose(): void {
    cancelAnimationFrame(this.request ?? 0);
    this.observer.disconnect();
    const { rig, cast, plane, floor, renderer } = this;
    for (const part of [rig, cast, plane, floor.geometry, floor.material, renderer]) part.dispose();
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
    const { scene, defects, slice, scale, shown } = this.content;
    const bounds = this.bounds();
    this.cast.update(scene, defects, shown, this.frame);
    const { min, max } = slice?.bounds ?? withMargin(bounds);
    this.floor.layUnder(bounds, this.frame, shown.up, scene?.empty === false);
    this.plane.object.visible = scene?.bounds !== undefined && (shown.slice || shown.cutaway);
    this.plane.place(this.local(min), this.local(max), shown.axis, this.planeAt(shown.depth, shown));
    this.plane.show(slice, scale, shown.contours);
    this.invalidate();
  }

  private planeAt(depth: number, { axis }: Shown): number {
    return (planePosition(this.bounds(), axis, depth) - this.frame.centre[axis]) / this.frame.unit;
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
    const normal = new Vector3().setComponent(shown.axis, 1);
    const cut = new Plane(normal, -this.planeAt(shown.depth, shown))
      .applyMatrix4(this.root.matrixWorld)
      .applyMatrix4(camera.matrixWorldInverse);
    // The half that is nearer the eye is the one taken away.
    if ((shown.orthographic ? cut.normal.z : cut.constant) < 0) cut.negate();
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
    const across = inWorld(shown.axis).multiplyScalar(this.planeAt(1, shown) - this.planeAt(0, shown));
    this.onPose({ axes, handle: this.plane.object.visible ? this.handle(camera, across) : undefined });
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
