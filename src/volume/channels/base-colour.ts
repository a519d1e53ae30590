import type { Attribute, Geometry } from '../../geometry/geometry.ts';
import { interpolate, type Spots } from '../../geometry/interpolate.ts';
import type { Bitmap, Material } from '../../geometry/material.ts';
import { PLAIN_GREY } from './channel.ts';
import { TextureSampler } from './texture.ts';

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

/** Returns a function that gives the linear base colour at places on a geometry, with textures filtered over `footprint` units. */
export function colourReader(geometry: Geometry, footprint: number): (spots: Spots, unmixed?: boolean) => Float32Array {
  const { materials, ofFace, uv, tint } = paintOf(geometry);
  const samplers = materials.map(({ texture, cutOff }) => texture && new TextureSampler(texture, cutOff !== undefined));
  const textured = uv && samplers.some(Boolean) ? uv : undefined;
  /** For each face, how many texels the footprint spans; −1 until it is needed. */
  const spans = new Float32Array(textured ? geometry.triangles.length / 3 : 0).fill(-1);
  const factors = Float64Array.from(materials.flatMap(({ colour }) => colour.slice(0, 3)));

  /** Takes each run of places on one face together. */
  function shade(
    elements: Uint32Array,
    places: Float32Array | undefined,
    unmixed: boolean,
    colours: Float32Array,
  ): void {
    let origins: Float32Array | undefined;
    for (let from = 0, to = 0; from < elements.length; from = to) {
      const face = elements[from];
      while (++to < elements.length && elements[to] === face);
      const number = ofFace && face < ofFace.length ? ofFace[face] | 0 : -1;
      if (number < 0 || number >= materials.length) continue;
      const sampler = samplers[number];
      if (sampler && places) {
        if (spans[face] < 0)
          spans[face] = footprint * texelsPerUnit(geometry, textured!, face, materials[number].texture!.image);
        if (unmixed) sampler.pick(places, from, to, spans[face], colours);
        else sampler.filter(places, from, to, spans[face], colours);
      } else if (sampler) {
        // Without texture coordinates, the whole image's mean is the best guess.
        sampler.filter((origins ??= new Float32Array(2 * elements.length)), from, to, Infinity, colours);
      }
      const red = factors[3 * number];
      const green = factors[3 * number + 1];
      const blue = factors[3 * number + 2];
      for (let at = 3 * from; at < 3 * to; at += 3) {
        colours[at] = sampler ? red * colours[at] : red;
        colours[at + 1] = sampler ? green * colours[at + 1] : green;
        colours[at + 2] = sampler ? blue * colours[at + 2] : blue;
      }
    }
  }

  return (spots, unmixed = false) => {
    const colours = new Float32Array(3 * spots.elements.length).fill(tint ? 1 : PLAIN_GREY);
    shade(spots.elements, textured && interpolate(geometry, textured, spots), unmixed, colours);
    if (tint) multiply(colours, interpolate(geometry, tint, spots), tint.width);
    return colours;
  };
}

function multiply(colours: Float32Array, tints: Float32Array, width: number): void {
  for (let at = 0, from = 0; at < colours.length; at += 3, from += width)
    for (let k = 0; k < 3; k++) colours[at + k] *= tints[from + k];
}

/** The faster of the rates at which a face runs through its image's columns and rows. */
function texelsPerUnit({ positions, triangles }: Geometry, uv: Attribute, face: number, image: Bitmap): number {
  const a = triangles[3 * face];
  const b = triangles[3 * face + 1];
  const c = triangles[3 * face + 2];
  let ee = 0;
  let ef = 0;
  let ff = 0;
  for (let axis = 0; axis < 3; axis++) {
    const e = positions[3 * b + axis] - positions[3 * a + axis];
    const f = positions[3 * c + axis] - positions[3 * a + axis];
    ee += e * e;
    ef += e * f;
    ff += f * f;
  }
  if (uv.domain !== 'point' && uv.domain !== 'corner') return 0;
  const [first, second, third] = uv.domain === 'point' ? [a, b, c] : [3 * face, 3 * face + 1, 3 * face + 2];
  let fastest = 0;
  for (let k = 0; k < 2; k++) {
    const side = k ? image.height : image.width;
    const p = (uv.values[2 * second + k] - uv.values[2 * first + k]) * side;
    const q = (uv.values[2 * third + k] - uv.values[2 * first + k]) * side;
    // The squared gradient of a linear function that rises by p along the side e, and by q along f.
    fastest = Math.max(fastest, (p * p * ff - 2 * p * q * ef + q * q * ee) / (ee * ff - ef * ef));
  }
  return Number.isFinite(fastest) ? Math.sqrt(fastest) : 0;
}
