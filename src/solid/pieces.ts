// Triangles in a local frame, cut up and put together.
import type { TriangleSources } from '../compute/backend.ts';
import { countUp, gather } from '../geometry/gather.ts';

export function countOf({ triangles }: TriangleSources): number {
  return triangles.length / 3;
}

/** From nine numbers for each triangle. */
export function soupOf(corners: ArrayLike<number>): TriangleSources {
  return { kind: 'triangles', positions: Float32Array.from(corners), triangles: countUp(corners.length / 3) };
}

/** A collapsed triangle for each pair of points. */
export function collapsedEdges(pairs: Uint32Array): Uint32Array {
  return new Uint32Array(1.5 * pairs.length).map((_, at) => pairs[Math.floor((2 * at) / 3)]);
}

/** A collapsed triangle for each segment, or without segments for each point. */
export function collapsed(positions: Float32Array, segments?: Uint32Array): TriangleSources {
  const triangles = segments ? collapsedEdges(segments) : new Uint32Array(positions.length).map((_, at) => at / 3);
  return { kind: 'triangles', positions, triangles };
}

/** Keeps the faces for which `choose` gives 1, and turns over and keeps those for which it gives −1. */
export function chosen(mesh: TriangleSources, choose: (face: number) => number): TriangleSources {
  const count = countOf(mesh);
  let face = 0;
  while (face < count && choose(face) === 1) face++;
  if (face === count) return mesh;
  const triangles = mesh.triangles.slice();
  let length = 3 * face;
  for (; face < count; face++) {
    const choice = choose(face);
    if (choice === 0) continue;
    for (let corner = -1; corner <= 1; corner++) triangles[length++] = mesh.triangles[3 * face + 1 + choice * corner];
  }
  return { kind: 'triangles', positions: mesh.positions, triangles: triangles.slice(0, length) };
}

export function listed({ positions, triangles }: TriangleSources, faces: ArrayLike<number>): TriangleSources {
  return { kind: 'triangles', positions, triangles: gather(triangles, faces, 3) };
}

export function joined(meshes: readonly TriangleSources[]): TriangleSources {
  const filled = meshes.filter((mesh) => countOf(mesh) > 0);
  if (filled.length === 1) return filled[0];
  const positions = new Float32Array(filled.reduce((sum, mesh) => sum + mesh.positions.length, 0));
  const triangles = new Uint32Array(filled.reduce((sum, mesh) => sum + mesh.triangles.length, 0));
  let points = 0;
  let length = 0;
  for (const mesh of filled) {
    positions.set(mesh.positions, 3 * points);
    for (let at = 0; at < mesh.triangles.length; at++) triangles[length++] = mesh.triangles[at] + points;
    points += mesh.positions.length / 3;
  }
  return { kind: 'triangles', positions, triangles };
}

function squaredEdge({ positions, triangles }: TriangleSources, face: number, edge: number): number {
  const from = 3 * triangles[3 * face + edge];
  const to = 3 * triangles[3 * face + (edge === 2 ? 0 : edge + 1)];
  const x = positions[to] - positions[from];
  const y = positions[to + 1] - positions[from + 1];
  const z = positions[to + 2] - positions[from + 2];
  return x * x + y * y + z * z;
}

/** The length of a face's longest edge. */
export function sizeOf(mesh: TriangleSources, face: number): number {
  return Math.sqrt(Math.max(squaredEdge(mesh, face, 0), squaredEdge(mesh, face, 1), squaredEdge(mesh, face, 2)));
}

/** Cuts each face in two across its longest edge. */
export function halved(mesh: TriangleSources): TriangleSources {
  const { positions, triangles } = mesh;
  const corners = new Float32Array(18 * countOf(mesh));
  for (let face = 0; face < countOf(mesh); face++) {
    const lengths = [0, 1, 2].map((edge) => squaredEdge(mesh, face, edge));
    const longest = lengths.indexOf(Math.max(...lengths));
    const [a, b, c] = [0, 1, 2].map((step) => 3 * triangles[3 * face + ((longest + step) % 3)]);
    for (let axis = 0, at = 18 * face; axis < 3; axis++, at++) {
      corners[at] = positions[a + axis];
      corners[at + 3] = corners[at + 9] = (positions[a + axis] + positions[b + axis]) / 2;
      corners[at + 6] = corners[at + 15] = positions[c + axis];
      corners[at + 12] = positions[b + axis];
    }
  }
  return soupOf(corners);
}

/** The share of its corners a, b and c in a place on a face. */
export type Place = readonly [a: number, b: number, c: number];

export const CENTRE: readonly Place[] = [[1 / 3, 1 / 3, 1 / 3]];
export const NEAR_CORNERS: readonly Place[] = [
  [0.96, 0.02, 0.02],
  [0.02, 0.96, 0.02],
  [0.02, 0.02, 0.96],
];

/** For each face and each of these places on it, two points: `offset` in front of it, and as far behind. */
export function pairsAcross(
  { positions, triangles }: TriangleSources,
  places: readonly Place[],
  offset: number,
): Float32Array {
  const shares = Float64Array.from(places.flat());
  const pairs = new Float32Array(2 * triangles.length * places.length);
  for (let at = 0, to = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const scale = offset / Math.sqrt(nx * nx + ny * ny + nz * nz + 1e-200);
    for (let share = 0; share < shares.length; share += 3, to += 6) {
      const x = positions[a] + shares[share + 1] * ux + shares[share + 2] * vx;
      const y = positions[a + 1] + shares[share + 1] * uy + shares[share + 2] * vy;
      const z = positions[a + 2] + shares[share + 1] * uz + shares[share + 2] * vz;
      pairs[to] = x + nx * scale;
      pairs[to + 1] = y + ny * scale;
      pairs[to + 2] = z + nz * scale;
      pairs[to + 3] = x - nx * scale;
      pairs[to + 4] = y - ny * scale;
      pairs[to + 5] = z - nz * scale;
    }
  }
  return pairs;
}
