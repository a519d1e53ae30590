import {
  BufferGeometry,
  DataTexture,
  FloatType,
  Group,
  LineBasicMaterial,
  LineLoop,
  Mesh,
  PlaneGeometry,
  RedFormat,
  Vector2,
  Vector3,
  type Raycaster,
} from 'three';
import type { Axis, SlicePreview } from '../../engine/preview/protocol.ts';
import { colouredValues, type ColourScale } from './colour-scale.ts';
import { createMaterial, scaleUniforms } from './materials.ts';
import planeVertex from './shaders/plane.vert?raw';
import sliceFragment from './shaders/slice.frag?raw';

const CORNERS = [new Vector3(0, 0), new Vector3(1, 0), new Vector3(1, 1), new Vector3(0, 1)];

/** The unit square in x and y, with an outline and a picture. */
export class SlicePlane {
  readonly object = new Group();
  private readonly material = createMaterial(planeVertex, sliceFragment, {
    values: { value: null },
    voxels: { value: false },
    spacing: { value: 0 },
    boundary: { value: false },
    plateaus: { value: new Vector2() },
    colours: { value: [] },
    stops: { value: [] },
  });
  private readonly picture = new Mesh(new PlaneGeometry().translate(0.5, 0.5, 0), this.material);
  private readonly outline = new LineLoop(
    new BufferGeometry().setFromPoints(CORNERS),
    new LineBasicMaterial({ color: '#dfe6f2', transparent: true, opacity: 0.45 }),
  );
  private slice?: SlicePreview;
  private texture?: DataTexture;

  constructor() {
    this.object.add(this.picture, this.outline);
    this.object.matrixAutoUpdate = false;
    // Behind the cut edges of a surface, and behind its own outline.
    Object.assign(this.material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  }

  /** Lays the square across the box, at `position` on the axis. All in the scene's frame. */
  place(min: Vector3, max: Vector3, axis: Axis, position: number): void {
    const size = max.clone().sub(min);
    const [u, v] = [1, 2]
      .map((turn) => (axis + turn) % 3)
      .map((at) => new Vector3().setComponent(at, size.getComponent(at)));
    this.object.matrix
      .makeBasis(u, v, new Vector3().setComponent(axis, 1))
      .setPosition(min.clone().setComponent(axis, position));
    this.object.matrixWorldNeedsUpdate = true;
  }

  /** Without a slice, only the outline shows. */
  show(slice: SlicePreview | undefined, scale: ColourScale | undefined, contours: boolean): void {
    this.picture.visible = slice !== undefined;
    const { uniforms } = this.material;
    if (slice && slice !== this.slice) {
      this.texture?.dispose();
      this.texture = new DataTexture(colouredValues(slice), slice.width, slice.height, RedFormat, FloatType);
      this.texture.needsUpdate = true;
      uniforms.values.value = this.texture;
      this.slice = slice;
    }
    if (!slice || !scale) return;
    for (const [name, { value }] of Object.entries(scaleUniforms(scale))) uniforms[name].value = value;
    const slack = scale.spacing / 100;
    uniforms.plateaus.value = new Vector2(scale.stops[0] + slack, scale.stops[8] - slack);
    uniforms.voxels.value = slice.voxels && slice.quantity !== 'sdf';
    uniforms.spacing.value = contours ? scale.spacing : 0;
    uniforms.boundary.value = contours && scale.boundary && slice.quantity !== 'occupancy';
  }

  /** Where the ray meets the picture, from 0 to 1 along its rows and columns. */
  hit(raycaster: Raycaster): Vector2 | undefined {
    return this.object.visible && this.picture.visible ? raycaster.intersectObject(this.picture)[0]?.uv : undefined;
  }

  /** In world space. */
  corners(): Vector3[] {
    return CORNERS.map((corner) => corner.clone().applyMatrix4(this.object.matrixWorld));
  }

  dispose(): void {
    const { picture, outline } = this;
    for (const resource of [this.texture, picture.geometry, picture.material, outline.geometry, outline.material]) {
      resource?.dispose();
    }
  }
}
