import {
  AlwaysDepth,
  BufferGeometry,
  DataTexture,
  FloatType,
  Group,
  LineBasicMaterial,
  LineLoop,
  Mesh,
  NotEqualStencilFunc,
  PlaneGeometry,
  RedFormat,
  Vector2,
  Vector3,
  type Raycaster,
} from 'three';
import type { SlicePreview } from '../../engine/preview/protocol.ts';
import { colouredValues, layerColours, type ColourScale } from './colour-scale.ts';
import { createMaterial, rgb, scaleUniforms } from './materials.ts';
import planeVertex from './shaders/plane.vert?raw';
import sectionFragment from './shaders/section.frag?raw';
import sliceFragment from './shaders/slice.frag?raw';

const CORNERS = [new Vector3(0, 0), new Vector3(1, 0), new Vector3(1, 1), new Vector3(0, 1)];

/** The unit square in x and y, with an outline, and a picture or the section of a solid. */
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
  private readonly section = new Mesh(
    this.picture.geometry,
    createMaterial(planeVertex, sectionFragment, { colour: { value: rgb(layerColours.solid) } }),
  );
  private slice?: SlicePreview;
  private texture?: DataTexture;

  constructor() {
    this.object.add(this.picture, this.section, this.outline);
    // After all that is opaque and over it, since a source is drawn a little nearer than it is and would show through.
    Object.assign(this.section.material, {
      stencilWrite: true,
      stencilFunc: NotEqualStencilFunc,
      depthFunc: AlwaysDepth,
    });
    this.section.renderOrder = 1;
    this.object.matrixAutoUpdate = false;
    // Behind the cut edges of a surface, and behind its own outline.
    Object.assign(this.material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  }

  /** Lays the square from this corner to the two beside it. All in the scene's frame. */
  place(corner: Vector3, alongRows: Vector3, alongColumns: Vector3): void {
    const [u, v] = [alongRows, alongColumns].map((end) => end.clone().sub(corner));
    this.object.matrix.makeBasis(u, v, u.clone().cross(v).normalize()).setPosition(corner);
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

  /** The section lies where a solid's material has counted crossings. */
  showSection(shown: boolean): void {
    this.section.visible = shown && !this.picture.visible;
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
    for (const resource of [
      this.texture,
      picture.geometry,
      picture.material,
      this.section.material,
      outline.geometry,
      outline.material,
    ]) {
      resource?.dispose();
    }
  }
}
