import type { Shading } from '../../compute/channel-kernels.ts';
import type { Attribute, Geometry } from '../../geometry/geometry.ts';
import type { Spots } from '../../geometry/interpolate.ts';
import type { Material } from '../../geometry/material.ts';
import { PLAIN_GREY } from './channel.ts';

/** What a geometry's base colour is made from. */
export interface Paint {
  readonly materials: readonly Material[];
  /** For each face, its material's number. */
  readonly ofFace?: Float32Array;
  readonly uv?: Attribute;
  readonly tint?: Attribute;
}

export function paintOf({ attributes, materials = [] }: Geometry): Paint {
  return {
    materials,
    ofFace: attributes.find(({ domain, name }) => domain === 'face' && name === 'material')?.values,
    uv: attributes.find(({ name, role }) => name === 'uv' && role === 'uv'),
    tint: attributes.find(({ name, role, width }) => name === 'colour' && role === 'colour' && width >= 3),
  };
}

/** Plain white is what files give where nobody chose a colour. */
export function hasColour(geometry: Geometry): boolean {
  const { materials, ofFace, tint } = paintOf(geometry);
  const isPainted = ({ texture, colour }: Material): boolean => Boolean(texture) || Math.min(...colour.slice(0, 3)) < 1;
  return Boolean(tint) || (Boolean(ofFace) && materials.some(isPainted));
}

/** The three corners of each of these faces. */
export function cornersOf(faces: ArrayLike<number>): Spots {
  const elements = new Uint32Array(3 * faces.length);
  const shares = new Float32Array(6 * faces.length);
  for (let n = 0; n < faces.length; n++) {
    elements[3 * n] = elements[3 * n + 1] = elements[3 * n + 2] = faces[n];
    shares[6 * n + 2] = shares[6 * n + 5] = 1;
  }
  return { elements, shares };
}

/** Textures are filtered over `footprint`, in the units of the canvas. */
export function shadingOf(geometry: Geometry, footprint: number): Shading {
  const { materials, uv, tint } = paintOf(geometry);
  return { materials, uv, tint, footprint, plain: tint ? 1 : PLAIN_GREY };
}
