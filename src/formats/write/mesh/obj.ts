import { normalsOf } from '../../../geometry/attributes.ts';
import { boundsOfPoints, longestSide } from '../../../geometry/bounds.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { textLines, utf8 } from '../bytes.ts';
import { colourBytes, coloursOf } from './columns.ts';

/** A vertex's colour follows its position, in sRGB, as Blender and MeshLab read it. */
export function* objChunks(geometry: Geometry): Generator<Uint8Array> {
  const { positions, triangles, segments, parts } = geometry;
  const normals = normalsOf(geometry);
  // Eight or nine digits of the extent, wherever it lies.
  const scale = 10 ** Math.min(Math.max(8 - Math.floor(Math.log10(longestSide(boundsOfPoints(positions)))), 0), 22);
  const triple = (numbers: Float64Array | Float32Array, point: number, by: number): string =>
    `${Math.round(numbers[3 * point] * by) / by} ${Math.round(numbers[3 * point + 1] * by) / by} ${Math.round(numbers[3 * point + 2] * by) / by}`;
  const colours = coloursOf(geometry, 'point');
  const rgb = colours && Float32Array.from(colourBytes(colours), (byte) => byte / 255);
  const colour = (point: number): string => (rgb ? ` ${triple(rgb, point, 1e4)}` : '');
  const opening = (partOf: Uint32Array | undefined, index: number): string =>
    parts && partOf && (index === 0 || partOf[index] !== partOf[index - 1])
      ? `o ${parts.names[partOf[index]].replaceAll(/[\s\\#]/g, '_') || 'unnamed'}\n`
      : '';

  yield utf8('# Windvox\n');
  yield* textLines(positions.length / 3, (point) => `v ${triple(positions, point, scale)}${colour(point)}`);
  if (normals) yield* textLines(normals.length / 3, (point) => `vn ${triple(normals, point, 1e6)}`);
  yield* textLines(
    triangles.length / 3,
    (face) =>
      `${opening(parts?.ofTriangle, face)}f ${triangles[3 * face] + 1} ${triangles[3 * face + 1] + 1} ${triangles[3 * face + 2] + 1}`,
  );
  yield* textLines(
    segments.length / 2,
    (line) => `${opening(parts?.ofSegment, line)}l ${segments[2 * line] + 1} ${segments[2 * line + 1] + 1}`,
  );
}
