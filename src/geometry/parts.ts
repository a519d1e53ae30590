import type { Geometry, Parts } from './geometry.ts';

/** The geometry's parts, or one part that holds all of it. */
export function partsOf({ parts, triangles, segments }: Geometry, name = ''): Parts {
  return (
    parts ?? {
      names: [name],
      ofTriangle: new Uint32Array(triangles.length / 3),
      ofSegment: new Uint32Array(segments.length / 2),
    }
  );
}
