// What the doctor computes on: a torus, whose distance is known in closed form.
import type { PointSources, TriangleSources } from '../../compute/backend.ts';
import { hash } from '../../summation/hash.ts';

const [RING, TUBE] = [0.35, 0.15];
const GRID_SIDE = 128;
const BLOCK_SIDE = 4;

/** Its triangles, their corners with normals and areas, and the corners with masses that add up to 1. */
export function torus(aroundTube = 64): { triangles: TriangleSources; points: PointSources; charges: PointSources } {
  const aroundRing = 2 * aroundTube;
  const count = aroundRing * aroundTube;
  const [positions, normals, masses] = [3, 3, 1].map((width) => new Float32Array(width * count));
  const triangles = new Uint32Array(6 * count);
  const corner = (i: number, j: number): number => (i % aroundRing) * aroundTube + (j % aroundTube);
  for (let i = 0; i < aroundRing; i++) {
    for (let j = 0; j < aroundTube; j++) {
      const [u, v] = [(2 * Math.PI * i) / aroundRing, (2 * Math.PI * j) / aroundTube];
      const radius = RING + TUBE * Math.cos(v);
      const [a, b, c, d] = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
      positions.set([radius * Math.cos(u), radius * Math.sin(u), TUBE * Math.sin(v)], 3 * a);
      normals.set([Math.cos(v) * Math.cos(u), Math.cos(v) * Math.sin(u), Math.sin(v)], 3 * a);
      masses[a] = (4 * Math.PI ** 2 * radius * TUBE) / count;
      triangles.set([a, b, c, a, c, d], 6 * a);
    }
  }
  const area = masses.reduce((sum, mass) => sum + mass);
  return {
    charges: { kind: 'points', positions, masses: masses.map((mass) => mass / area) },
    triangles: { kind: 'triangles', positions, triangles },
    points: { kind: 'points', positions, normals, masses },
  };
}

export function distancesToTorus(queries: Float32Array): Float64Array {
  return Float64Array.from({ length: queries.length / 3 }, (_, i) =>
    Math.abs(Math.hypot(Math.hypot(queries[3 * i], queries[3 * i + 1]) - RING, queries[3 * i + 2]) - TUBE),
  );
}

/** Blocks of voxel centres from all over the torus's box, so that any number of them costs alike for each. */
export function voxelCentres(count: number): Float32Array {
  const queries = new Float32Array(3 * count);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const side = axis === 2 ? 2 * TUBE : 2 * (RING + TUBE);
      const corner = side * (hash(Math.floor(i / BLOCK_SIDE ** 3), axis) / 2 ** 32 - 0.5);
      queries[3 * i + axis] = corner + (Math.floor(i / BLOCK_SIDE ** axis) % BLOCK_SIDE) / GRID_SIDE;
    }
  }
  return queries;
}
