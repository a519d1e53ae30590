import { usedPoints } from './bounds.ts';
import { gather, indicesWhere } from './gather.ts';
import { countIn, type Geometry } from './geometry.ts';

/** The elements to keep, in their new order. A domain that is left out stays whole. */
export interface Selection {
  /** They must include every point of the faces and segments that stay. */
  readonly points?: Uint32Array;
  /** They may repeat. */
  readonly faces?: Uint32Array;
  readonly segments?: Uint32Array;
}

/** Some of a geometry's elements, with their attributes and parts. No other code takes a subset of those. */
export function select(geometry: Geometry, { points, faces, segments }: Selection): Geometry {
  const rowsOf = <Values extends Float64Array | Float32Array | Uint32Array>(
    values: Values,
    rows: Uint32Array | undefined,
    width: number,
  ): Values => (rows ? gather(values, rows, width) : values);
  const renumbered = new Uint32Array(points ? countIn(geometry, 'point') : 0);
  points?.forEach((point, index) => (renumbered[point] = index));
  const indices = (corners: Uint32Array): Uint32Array => (points ? gather(renumbered, corners, 1) : corners);
  const rows = { point: points, corner: faces, face: faces, segment: segments };
  const { parts, bounds: _, ...rest } = geometry;
  return {
    ...rest,
    positions: rowsOf(geometry.positions, points, 3),
    triangles: indices(rowsOf(geometry.triangles, faces, 3)),
    segments: indices(rowsOf(geometry.segments, segments, 2)),
    attributes: geometry.attributes.map((each) => ({
      ...each,
      values: rowsOf(each.values, rows[each.domain], each.width * (each.domain === 'corner' ? 3 : 1)),
    })),
    parts: parts && {
      ...parts,
      ofTriangle: rowsOf(parts.ofTriangle, faces, 1),
      ofSegment: rowsOf(parts.ofSegment, segments, 1),
    },
  };
}

/** A mesh or curves without the points that nothing uses. */
export function withoutLoosePoints(geometry: Geometry): Geometry {
  const used = usedPoints(geometry);
  return select(geometry, { points: indicesWhere(used.length, (point) => used[point] === 1) });
}

/** These points, and the faces and segments that lie wholly among them. */
export function selectPoints(geometry: Geometry, points: Uint32Array): Geometry {
  const kept = new Uint8Array(countIn(geometry, 'point'));
  for (const point of points) kept[point] = 1;
  const whole = (corners: Uint32Array, width: number): Uint32Array =>
    indicesWhere(corners.length / width, (row) => {
      for (let k = 0; k < width; k++) if (!kept[corners[row * width + k]]) return false;
      return true;
    });
  return select(geometry, { points, faces: whole(geometry.triangles, 3), segments: whole(geometry.segments, 2) });
}
