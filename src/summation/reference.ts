import type { Kernel, PointSources, Sources, TriangleSources } from '../compute/backend.ts';
import { parameterOf, traitsOf } from '../compute/sum-kernels.ts';

/** The plain float64 sum that every method and back end is held against. Slow. */
export function referenceSum(sources: Sources, kernel: Kernel, queries: Float32Array | Float64Array): Float64Array {
  const traits = traitsOf(kernel.name);
  const parameter = parameterOf(kernel);
  return Float64Array.from({ length: queries.length / 3 }, (_, query) => {
    const [x, y, z] = queries.subarray(3 * query, 3 * query + 3);
    if (sources.kind === 'triangles') {
      if (traits.sources !== 'surface') throw new Error(`the ${kernel.name} kernel does not sum over triangles`);
      return triangleWinding(sources, x, y, z);
    }
    if (traits.sources === 'surface') return winding(sources, parameter, x, y, z);
    const distances = new Float64Array(sources.masses.length);
    for (let i = 0; i < distances.length; i++) distances[i] = distance(sources.positions, i, x, y, z);
    return traits.reference(sources.masses, distances, parameter);
  });
}

function distance(positions: Float32Array, point: number, x: number, y: number, z: number): number {
  const dx = positions[3 * point] - x;
  const dy = positions[3 * point + 1] - y;
  const dz = positions[3 * point + 2] - z;
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** A source on top of the query adds nothing. */
function winding(sources: PointSources, softening: number, x: number, y: number, z: number): number {
  const { positions, masses, normals } = sources;
  if (!normals) throw new Error('the winding number needs normals');
  let sum = 0;
  for (let i = 0, at = 0; i < masses.length; i++, at += 3) {
    const squared = distance(positions, i, x, y, z) ** 2 + softening * softening;
    const along =
      normals[at] * (positions[at] - x) +
      normals[at + 1] * (positions[at + 1] - y) +
      normals[at + 2] * (positions[at + 2] - z);
    if (squared > 0) sum += (masses[i] * along) / (squared * Math.sqrt(squared));
  }
  return sum / (4 * Math.PI);
}

/** Van Oosterom and Strackee's solid angle. A triangle in whose plane the query lies adds nothing. */
function triangleWinding({ positions, triangles }: TriangleSources, x: number, y: number, z: number): number {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const ax = positions[a] - x,
      ay = positions[a + 1] - y,
      az = positions[a + 2] - z;
    const bx = positions[b] - x,
      by = positions[b + 1] - y,
      bz = positions[b + 2] - z;
    const cx = positions[c] - x,
      cy = positions[c + 1] - y,
      cz = positions[c + 2] - z;
    const toA = Math.sqrt(ax * ax + ay * ay + az * az);
    const toB = Math.sqrt(bx * bx + by * by + bz * bz);
    const toC = Math.sqrt(cx * cx + cy * cy + cz * cz);
    const above = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    const below =
      toA * toB * toC +
      (ax * bx + ay * by + az * bz) * toC +
      (bx * cx + by * cy + bz * cz) * toA +
      (cx * ax + cy * ay + cz * az) * toB;
    if (above !== 0) sum += Math.atan2(above, below);
  }
  return sum / (2 * Math.PI);
}
