import { attributeOf, valuesOf } from '../../geometry/attributes.ts';
import { countUp, gather } from '../../geometry/gather.ts';
import type { Attribute, Domain, Geometry } from '../../geometry/geometry.ts';
import { srgbOf, type Bitmap, type Material } from '../../geometry/material.ts';
import type { Coat, GeometryDrawing } from './protocol.ts';

/** Texels along an image's longer side. Larger images are reduced: a scene may have dozens. */
const MOST_TEXELS = 1024;
/** Steps of the table below. Near black, one is less than one step of sRGB. */
const LEVELS = 4095;
const SRGB_BYTES = Uint8Array.from({ length: LEVELS + 1 }, (_, level) => Math.round(255 * srgbOf(level / LEVELS)));
const PLAIN: Material = { name: '', colour: [1, 1, 1, 1] };

export function srgbByte(linear: number): number {
  return SRGB_BYTES[linear > 0 ? Math.min(Math.round(linear * LEVELS), LEVELS) : 0];
}

export function colourIn({ attributes }: Geometry, domain: Domain): Attribute | undefined {
  return attributes.findLast((each) => each.domain === domain && each.role === 'colour');
}

export function hasPaint({ attributes, materials = [] }: Geometry): boolean {
  return materials.length > 0 || attributes.some(({ role }) => role === 'colour');
}

/** Linear colours, three or four wide, as a `Paint` has them. */
export function bytesOf(linear: Float32Array, width: number): Uint8Array {
  const bytes = new Uint8Array((4 * linear.length) / width).fill(255);
  for (let from = 0, to = 0; from < linear.length; from += width, to += 4)
    for (let part = 0; part < 3; part++) bytes[to + part] = srgbByte(linear[from + part]);
  return bytes;
}

/** Unless its colours belong to its points alone, each triangle gets corners of its own, and segments are left out. */
export function paintMesh(mesh: Geometry, drawing: GeometryDrawing): GeometryDrawing {
  const { triangles, materials = [] } = mesh;
  const tint = colourIn(mesh, 'corner') ?? colourIn(mesh, 'face') ?? colourIn(mesh, 'point');
  if (tint?.domain === 'point' && (materials.length === 0 || triangles.length === 0))
    return { ...drawing, paint: { colours: bytesOf(tint.values, tint.width) } };
  if (triangles.length === 0) return drawing;

  const uv = attributeOf(mesh, 'corner', 'uv') ?? attributeOf(mesh, 'point', 'uv');
  const numbers = valuesOf(mesh, 'face', 'material');
  const materialOf = (face: number): Material => materials[numbers?.[face] ?? 0] ?? PLAIN;
  const { corners, coats } = sortByCoat(triangles.length / 3, materialOf, uv !== undefined);
  const points = gather(triangles, corners, 1);
  const rowsOf = ({ domain }: Attribute): Uint32Array =>
    domain === 'point' ? points : domain === 'corner' ? corners : corners.map((corner) => corner / 3);

  const tints = tint && gather(tint.values, rowsOf(tint), tint.width);
  const width = tint?.width ?? 0;
  const colours = new Uint8Array(4 * corners.length);
  for (let at = 0; at < corners.length; at++) {
    const { colour } = materialOf(Math.floor(corners[at] / 3));
    for (let part = 0; part < 4; part++) {
      const linear = colour[part] * (tints && part < width ? tints[at * width + part] : 1);
      colours[4 * at + part] = part < 3 ? srgbByte(linear) : Math.round(255 * Math.min(Math.max(linear, 0), 1));
    }
  }
  const { colouring } = drawing;
  return {
    ...drawing,
    positions: gather(drawing.positions, points, 3),
    triangles: countUp(corners.length),
    segments: new Uint32Array(0),
    colouring: colouring && { ...colouring, values: gather(colouring.values, points, 1) },
    paint: { colours, uvs: uv && gather(uv.values, rowsOf(uv), 2), coats },
  };
}

/** The mesh's corners, with those of each coat together. Materials that are only a colour share one coat. */
function sortByCoat(
  faces: number,
  materialOf: (face: number) => Material,
  mapped: boolean,
): { corners: Uint32Array; coats: Coat[] } {
  const groups = new Map<Material, number[]>();
  for (let face = 0; face < faces; face++) {
    const material = materialOf(face);
    const key = (mapped && material.texture) || material.cutOff !== undefined ? material : PLAIN;
    const group = groups.get(key);
    if (group) group.push(face);
    else groups.set(key, [face]);
  }
  const corners = new Uint32Array(3 * faces);
  const images = new Map<Bitmap, Bitmap>();
  let filled = 0;
  const coats = [...groups].map(([{ texture, cutOff }, group]): Coat => {
    const first = filled;
    for (const face of group) for (let corner = 0; corner < 3; corner++) corners[filled++] = 3 * face + corner;
    if (!texture || !mapped) return { first, count: filled - first, cutOff };
    const image = images.get(texture.image) ?? reduced(texture.image);
    images.set(texture.image, image);
    return { first, count: filled - first, cutOff, texture: { image, wrap: texture.wrap } };
  });
  return { corners, coats };
}

/** A copy, in which each texel is the mean of a square of the original's. */
function reduced(image: Bitmap): Bitmap {
  const step = Math.ceil(Math.max(image.width, image.height) / MOST_TEXELS);
  if (step === 1) return { ...image, texels: new Uint8Array(image.texels) };
  const [width, height] = [image.width, image.height].map((side) => Math.ceil(side / step));
  const texels = new Uint8Array(4 * width * height);
  const sums = new Uint32Array(4 * width);
  for (let y = 0; y < height; y++) {
    const rows = Math.min(step, image.height - y * step);
    sums.fill(0);
    for (let row = 0; row < rows; row++) {
      for (let x = 0, from = 4 * (y * step + row) * image.width; x < image.width; x++) {
        const to = 4 * Math.floor(x / step);
        for (let part = 0; part < 4; part++) sums[to + part] += image.texels[from++];
      }
    }
    for (let at = 0; at < sums.length; at++)
      texels[4 * y * width + at] = Math.round(sums[at] / (rows * Math.min(step, image.width - (at >> 2) * step)));
  }
  return { width, height, texels };
}
