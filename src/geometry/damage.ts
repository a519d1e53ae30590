import { boundsOf, longestSide } from './bounds.ts';
import { indicesWhere } from './gather.ts';
import type { Geometry } from './geometry.ts';
import { distance, faceCentres, faceNormal } from './measure.ts';
import { randomFraction } from './random-fraction.ts';
import { select } from './select.ts';

export interface Damage {
  readonly holes: number;
  /** The radius of a hole, as a share of the longest side. */
  readonly holeSize: number;
  /** How many round patches of the same size are flipped. */
  readonly flips: number;
  readonly seed: number;
}

/** Cuts round holes in a mesh and flips round patches of it. Each stays within one part. */
export function damage(mesh: Geometry, { holes, holeSize, flips, seed }: Damage): Geometry {
  if (holes + flips === 0) return mesh;
  const faces = mesh.triangles.length / 3;
  const centres = faceCentres(mesh.positions, mesh.triangles);
  const radius = holeSize * longestSide(boundsOf(mesh));
  const normal = new Float64Array(3);
  let area = 0;
  const areaUpTo = Float64Array.from(
    { length: faces },
    (_, face) => (area += faceNormal(mesh.positions, mesh.triangles, face, normal)),
  );

  const spots = (count: number, stream: number): ((face: number) => boolean) => {
    const middles = Array.from({ length: count }, (_, spot) => {
      const target = (area * (spot + randomFraction(seed, 2 * spot + stream))) / count;
      return areaUpTo.findIndex((sum) => sum >= target);
    });
    const part = mesh.parts?.ofTriangle;
    return (face) =>
      middles.some((middle) => part?.[middle] === part?.[face] && distance(centres, middle, face) < radius);
  };

  const triangles = mesh.triangles.slice();
  for (const face of indicesWhere(faces, spots(flips, 1))) triangles.subarray(3 * face, 3 * face + 3).reverse();
  const inHole = spots(holes, 2);
  const kept = indicesWhere(faces, (face) => !inHole(face));
  return select({ ...mesh, triangles }, { faces: kept.length > 0 ? kept : Uint32Array.of(0) });
}
