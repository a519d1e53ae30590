import { DoubleSide, ShaderMaterial, Vector3, Vector4, type IUniform } from 'three';
import type { ColourScale } from './colour-scale.ts';
import colourScale from './shaders/colour-scale.glsl?raw';
import shared from './shaders/shared.glsl?raw';

export type Uniforms = Record<string, IUniform>;

/** The uniforms that a stage sets before each frame, for all of its materials. */
export function createFrameUniforms(): { cut: IUniform<Vector4>; viewHeight: IUniform<number> } {
  return { cut: { value: new Vector4() }, viewHeight: { value: 1 } };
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

/** Turns the shader's `#ifdef` switches on and off. Programs are cached, so going back costs nothing. */
export function setSwitches(material: ShaderMaterial, switches: Record<string, boolean>): void {
  for (const [name, on] of Object.entries(switches)) {
    if (on === name in material.defines) continue;
    if (on) material.defines[name] = '';
    else delete material.defines[name];
    material.needsUpdate = true;
  }
}
