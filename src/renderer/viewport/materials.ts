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

/** `colours` must be nine, or fewer to be spread over nine. */
export function scaleUniforms({
  colours,
  low,
  middle,
  high,
}: Omit<ColourScale, 'title' | 'spacing' | 'boundary'>): Uniforms {
  const nine = Array.from({ length: 9 }, (_, index) => rgb(colours[Math.round((index / 8) * (colours.length - 1))]));
  return { colours: { value: nine }, marks: { value: new Vector3(low, middle, high) } };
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
