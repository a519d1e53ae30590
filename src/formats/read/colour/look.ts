import { attribute, withAttributes } from '../../../geometry/attributes.ts';
import { countIn, type Attribute, type Domain, type Geometry } from '../../../geometry/geometry.ts';
import { linearOf, type Material } from '../../../geometry/material.ts';

/** Three columns of two: where u and v go, then the offset. */
export type UvMatrix = readonly [number, number, number, number, number, number];

/** A material, and what takes a file's texture coordinates to its image's top left corner. */
export interface Look {
  readonly material: Material;
  readonly uvMatrix?: UvMatrix;
}

/** Of faces that name no material. It leaves their other colours as they are. */
export const plainLook: Look = { material: { name: '', colour: [1, 1, 1, 1] } };

/** Scales, then turns anticlockwise, then moves coordinates that start at the bottom left, as all but glTF's do. */
export function fromBottomLeft(
  scale: ArrayLike<number> = [1, 1],
  degrees = 0,
  offset: ArrayLike<number> = [0, 0],
): UvMatrix {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [scale[0] * cos, -scale[0] * sin, -scale[1] * sin, -scale[1] * cos, offset[0], 1 - offset[1]];
}

/** Moves the pair at `at` in place. What is not a number becomes 0. */
export function transformUv(matrix: UvMatrix, uv: Float32Array, at: number): void {
  const u = uv[at];
  const v = uv[at + 1];
  uv[at] = matrix[0] * u + matrix[2] * v + matrix[4];
  uv[at + 1] = matrix[1] * u + matrix[3] * v + matrix[5];
  if (!Number.isFinite(uv[at] + uv[at + 1])) uv[at] = uv[at + 1] = 0;
}

/** From 0 to 1, whatever a file holds. */
export function fraction(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

export function rgba(values: ArrayLike<number>, alpha = values[3] ?? 1): Material['colour'] {
  return [fraction(values[0]), fraction(values[1]), fraction(values[2]), fraction(alpha)];
}

/** The attribute `colour`, made in place from sRGB values of which `full` is the brightest. */
export function srgbColours(domain: Domain, values: Float32Array, width: number, full = 1): Attribute {
  const ofByte = Float32Array.from({ length: 256 }, (_, byte) => linearOf(byte / 255));
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (width === 4 && i % 4 === 3) values[i] = fraction(value / full);
    else values[i] = full === 255 && (value & 255) === value ? ofByte[value] : linearOf(fraction(value / full));
  }
  return attribute(domain, 'colour', values, width);
}

/** Text formats do not say whether their colours run to 1 or to 255. */
export function fullOf(values: Float32Array): number {
  // Exporters overshoot 1 a little by rounding and by baked light.
  return values.some((value) => value >= 2) ? 255 : 1;
}

/**
 * Gives each face the look that `ofFace` counts in `looks`. `uv` has the file's own pair for each corner, and is
 * changed in place; it is kept only if a look has a texture.
 */
export function withLooks(
  geometry: Geometry,
  looks: readonly Look[],
  ofFace: (face: number) => number,
  uv?: Float32Array,
): Geometry {
  const count = countIn(geometry, 'face');
  if (count === 0 || looks.every((look) => look === plainLook)) return geometry;
  const indices = new Map<Look, number>();
  const material = new Float32Array(count);
  const corners = looks.some((look) => look.material.texture) ? (uv ?? new Float32Array(6 * count)) : undefined;
  for (let face = 0; face < count; face++) {
    const look = looks[ofFace(face)] ?? plainLook;
    if (!indices.has(look)) indices.set(look, indices.size);
    material[face] = indices.get(look) as number;
    if (!corners) continue;
    if (!look.uvMatrix) corners.fill(0, 6 * face, 6 * face + 6);
    else for (let at = 6 * face; at < 6 * face + 6; at += 2) transformUv(look.uvMatrix, corners, at);
  }
  return withAttributes(
    { ...geometry, materials: Array.from(indices.keys(), (look) => look.material) },
    attribute('face', 'material', material),
    ...(corners ? [attribute('corner', 'uv', corners, 2)] : []),
  );
}
