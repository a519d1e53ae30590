import { CustomBlending, Mesh, OneFactor, PlaneGeometry, Vector2, Vector3, type ShaderMaterial } from 'three';
import type { Bounds } from '../../core/vector.ts';
import { centreOf, longestSide } from '../../geometry/bounds.ts';
import type { Frame } from '../../geometry/frame.ts';
import type { UpAxis } from '../../geometry/geometry.ts';
import { createMaterial } from './materials.ts';
import floorFragment from './shaders/floor.frag?raw';
import planeVertex from './shaders/plane.vert?raw';

/** The floor's width, in longest sides of what stands on it. */
const WIDTH = 5;

/** The distance between the floor's lines, in world units: a power of ten. */
export function floorStep(bounds: Bounds): number {
  return Number(`1e${Math.floor(Math.log10((longestSide(bounds) || 1) / 3))}`);
}

/** A grid that fades away, with a soft shadow. Its lines lie on round world coordinates. */
export class Floor extends Mesh<PlaneGeometry, ShaderMaterial> {
  constructor() {
    const uniforms = {
      steps: { value: 1 },
      shift: { value: new Vector2() },
      shadow: { value: new Vector2() },
      darkness: { value: 0 },
    };
    super(new PlaneGeometry(), createMaterial(planeVertex, floorFragment, uniforms));
    // Blended, yet drawn before all else: its shadow must not darken the part of a slice that lies below it.
    Object.assign(this.material, { blending: CustomBlending, blendSrcAlpha: OneFactor, depthWrite: false });
    this.renderOrder = -1;
    this.matrixAutoUpdate = false;
  }

  layUnder(bounds: Bounds, frame: Frame, up: UpAxis, shadow: boolean): void {
    const [u, v, height] = up === 'z' ? [0, 1, 2] : [2, 0, 1];
    const side = longestSide(bounds) || 1;
    const step = floorStep(bounds);
    const centre = centreOf(bounds);
    const place = centre.with(height, bounds.min[height] - 0.004 * side);
    const [alongU, alongV, upward] = [u, v, height].map((axis) =>
      new Vector3().setComponent(axis, (WIDTH * side) / frame.unit),
    );
    this.matrix.makeBasis(alongU, alongV, upward);
    this.matrix.setPosition(new Vector3(...place.map((value, axis) => (value - frame.centre[axis]) / frame.unit)));
    this.matrixWorldNeedsUpdate = true;

    const { uniforms } = this.material;
    const halfWidth = (axis: number): number =>
      Math.max((bounds.max[axis] - bounds.min[axis]) / side, 0.05) / (2 * WIDTH);
    uniforms.darkness.value = shadow ? 0.42 : 0;
    uniforms.steps.value = (WIDTH * side) / step;
    uniforms.shift.value = new Vector2((centre[u] / step) % 10, (centre[v] / step) % 10);
    uniforms.shadow.value = new Vector2(halfWidth(u), halfWidth(v));
  }
}
