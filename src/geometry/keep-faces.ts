import { gather, gatherAttributes } from './gather.ts';
import type { Geometry } from './geometry.ts';

/** The geometry with the listed faces, in that order, and their attributes and parts. */
export function keepFaces(geometry: Geometry, faces: ArrayLike<number>): Geometry {
  const { triangles, faceAttributes, parts } = geometry;
  return {
    ...geometry,
    triangles: gather(triangles, faces, 3),
    faceAttributes: gatherAttributes(faceAttributes, faces),
    parts: parts && { ...parts, ofTriangle: gather(parts.ofTriangle, faces, 1) },
  };
}
