import {
  BufferGeometry,
  Sphere,
  DoubleSide,
  InvertStencilOp,
  ShaderMaterial,
  Vector3,
  Vector4,
  type IUniform,
} from 'three';
import type { ColourScale } from './colour-scale.ts';
import colourScale from './shaders/colour-scale.glsl?raw';
import shared from './shaders/shared.glsl?raw';

export type Uniforms = Record<string, IUniform>;

/** The uniforms that a stage sets before each frame, for all of its materials. */
export function createFrameUniforms(): { cut: IUniform<Vector4>; viewHeight: IUniform<number> } {
  return { cut: { value: new Vector4() }, viewHeight: { value: 1 } };
}

/** With its bounding sphere given, or three would go through every vertex on the page's thread. */
export function emptyGeometry(radius: number): BufferGeometry {
  return Object.assign(new BufferGeometry(), { boundingSphere: new Sphere(new Vector3(), radius) });
}

/** The shaders work in sRGB, so colours skip three's colour management. */
export function rgb(hex: string): Vector3 {
  return new Vector3(...[1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16) / 255));
}

export function scaleUniforms({ colours, stops }: Pick<ColourScale, 'colours' | 'stops'>): Uniforms {
  return { colours: { value: colours.map(rgb) }, stops: { value: stops } };
}

export function createMaterial(vertexShader: string, fragmentShader: string, uniforms: Uniforms): ShaderMaterial {
  const fragment = [shared, colourScale, fragmentShader].join('\n');
  return new ShaderMaterial({
    vertexShader,
    fragmentShader: fragment,
    uniforms,
    side: DoubleSide,
    forceSinglePass: true,
  });
}

/**
 * Has each fragment of a closed surface flip the stencil, seen or not. Where the cutaway has discarded the near ones,
 * it ends up set just where the plane is inside the solid, and `Section` draws there.
 */
export function countCrossings(material: ShaderMaterial, on: boolean): void {
  Object.assign(material, { stencilWrite: on, stencilZFail: InvertStencilOp, stencilZPass: InvertStencilOp });
}

/** Turns the shader's `#ifdef` switches on and off. Programs are cached, so going back costs nothing. */
export function setSwitches(material: ShaderMaterial, switches: Record<string, boolean>): void {
  for (const [name, on] of Object.entries(switches)) {
    if (on === name in material.defines) continue;
    if (on) material.defines[name] = '';
    else delete material.defines[name];
    material.needsUpdate = true;
  }
}
