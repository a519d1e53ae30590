import { gather } from './gather.ts';
import { isCloud, type Attribute, type Geometry } from './geometry.ts';

/** Places on a geometry. */
export interface Spots {
  /** For each, a face; or a segment, counted on from the last face; or for a cloud a point. */
  readonly elements: Uint32Array;
  /** Two for each: the shares of a face's second and third corner, or that of a segment's end and 0. */
  readonly shares: Float32Array;
}

/** An attribute's values at places on its geometry, and 0 on an element that it does not cover. No other code blends them. */
export function interpolate(
  geometry: Geometry,
  { domain, role, width, values }: Attribute,
  { elements, shares }: Spots,
): Float32Array {
  if (isCloud(geometry)) return gather(values, elements, width);
  const { triangles, segments } = geometry;
  const faces = triangles.length / 3;
  const result = new Float32Array(elements.length * width);
  const rows = new Uint32Array(3);
  for (let spot = 0; spot < elements.length; spot++) {
    const element = elements[spot];
    const onFace = element < faces;
    if (domain !== 'point' && onFace === (domain === 'segment')) continue;
    for (let corner = 0; corner < 3; corner++) {
      if (domain === 'point')
        rows[corner] = onFace ? triangles[3 * element + corner] : segments[2 * (element - faces) + (corner & 1)];
      else rows[corner] = domain === 'corner' ? 3 * element + corner : onFace ? element : element - faces;
    }
    const u = shares[2 * spot];
    const v = shares[2 * spot + 1];
    if (role === 'id') rows.fill(rows[1 - u - v >= Math.max(u, v) ? 0 : u >= v ? 1 : 2]);
    let square = 0;
    for (let k = 0; k < width; k++) {
      const first = values[rows[0] * width + k];
      const value = first + u * (values[rows[1] * width + k] - first) + v * (values[rows[2] * width + k] - first);
      result[spot * width + k] = value;
      square += value * value;
    }
    if (role === 'normal' && square > 0) for (let k = 0; k < width; k++) result[spot * width + k] /= Math.sqrt(square);
  }
  return result;
}
