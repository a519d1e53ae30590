import type { TriangleSources } from '../../compute/backend.ts';
import { BRICK, BRICK_VOXELS } from '../../compute/cells.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { countUp } from '../../geometry/gather.ts';
import type { Volume } from '../volume.ts';
import { bisector, CORNER, DROP, KEEP, middleOf, SPLIT, type Judge } from './bisect.ts';
import { Heights } from './heights.ts';
import { flagReader, INSIDE, SKIN } from './sides.ts';
import { unitNormal } from './unit-normal.ts';

/** Pieces of a mesh's faces. */
export interface Pieces extends TriangleSources {
  /** For each piece, its face. */
  readonly faces: Uint32Array;
  /** For each of a piece's corners, the shares of its face's second and third corner. */
  readonly shares: Float32Array;
}

/** About as many voxels look for the faces that can be seen. A face that all of them miss is too small to colour the inside. */
const LOOKOUTS = 40_000;
/** A probe is rounded to a voxel, by up to half a voxel's diagonal. */
const ROUNDING = 0.87;

/**
 * The pieces of a mesh, in the volume's voxels, that are not buried in its solid. Nothing if no face can be seen.
 *
 * A face can be seen if it is the nearest to a voxel just outside the solid, which holds for a sheet in the middle of a
 * thick wall too. Such a face may still run on into another part. So it is cut up, and the pieces go that have solid on both
 * sides, as far out as those voxels were.
 */
export async function visiblePieces(
  volume: Volume,
  mesh: TriangleSources,
  kernels: MeshKernels,
  task: Task,
): Promise<Pieces | undefined> {
  const { points, spacing } = await lookouts(volume, task);
  const hits = await kernels.closest(mesh, points, Infinity, task);
  const reaches = new Float32Array(mesh.triangles.length / 3).fill(-1);
  hits.faces.forEach((face, n) => (reaches[face] = Math.max(reaches[face], hits.distances[n])));

  const heights = new Heights(volume);
  const { size } = volume.grid;
  const normal = new Float64Array(3);
  const probe = new Float32Array(3);
  /** Whether the face at hand reaches beyond the grid. */
  let strays = false;
  const judge: Judge = (corners, a, b, c, small) => {
    // Nothing is known of what lies beyond the grid, so it stays.
    for (let k = 0; k < 3 && strays; k++) {
      if (Math.max(corners[a + k], corners[b + k], corners[c + k]) < -0.5) return KEEP;
      if (Math.min(corners[a + k], corners[b + k], corners[c + k]) > size[k] - 0.5) return KEEP;
    }
    if (!small) return SPLIT;
    for (let side = 1; side >= -1; side -= 2) {
      for (let k = 0; k < 3; k++) probe[k] = middleOf(corners, a, b, c, k) + side * normal[k];
      heights.read(probe, 0, 1);
      if (heights.around[0] >= 0) return KEEP;
    }
    return DROP;
  };
  const isWithin = (face: number, margin: number): boolean => {
    for (let n = 0; n < 9; n++) {
      const place = mesh.positions[3 * mesh.triangles[3 * face + Math.floor(n / 3)] + (n % 3)];
      if (place < -0.5 - margin || place > size[n % 3] - 0.5 + margin) return false;
    }
    return true;
  };

  const corners: number[] = [];
  const faces: number[] = [];
  const bisect = bisector(mesh.positions, mesh.triangles, 1.5 * spacing, corners);
  for (let face = 0; face < reaches.length; face++) {
    if (reaches[face] < 0 && isWithin(face, 0.5)) continue;
    strays = !isWithin(face, 0);
    const flat = unitNormal(mesh, face, normal) > 0;
    for (let k = 0; k < 3; k++) normal[k] *= Math.max(reaches[face], 0.5) + ROUNDING;
    if (!flat || bisect(face, judge)) {
      for (let corner = 0; corner < 3; corner++) {
        const at = 3 * mesh.triangles[3 * face + corner];
        corners.push(mesh.positions[at], mesh.positions[at + 1], mesh.positions[at + 2], corner & 1, corner >> 1);
      }
    }
    while (faces.length < corners.length / (3 * CORNER)) faces.push(face);
    if (face % 256 === 0) await task.pause();
  }
  if (faces.length === 0) return undefined;
  const positions = new Float32Array(9 * faces.length);
  const shares = new Float32Array(6 * faces.length);
  for (let corner = 0; corner < 3 * faces.length; corner++) {
    for (let k = 0; k < 3; k++) positions[3 * corner + k] = corners[CORNER * corner + k];
    for (let k = 0; k < 2; k++) shares[2 * corner + k] = corners[CORNER * corner + 3 + k];
  }
  return { kind: 'triangles', positions, triangles: countUp(3 * faces.length), faces: Uint32Array.from(faces), shares };
}

/** Some of the outside voxels at the surface, and about how many voxels they lie apart. */
async function lookouts(volume: Volume, task: Task): Promise<{ points: Float32Array; spacing: number }> {
  const readFlags = flagReader(volume);
  const flags = new Uint8Array(BRICK_VOXELS);
  const { size } = volume.grid;
  // A ball that fills the grid has about this surface. An odd step does not fall in with the rows of a brick.
  const every = Math.ceil((size[0] * size[1] + size[1] * size[2] + size[2] * size[0]) / LOOKOUTS) | 1;
  const points: number[] = [];
  let passed = 0;
  const look = (x: number, y: number, z: number): void => {
    if (!(readFlags(x, y, z, flags, 0) & SKIN)) return;
    for (let n = 0; n < BRICK_VOXELS; n++) {
      if ((flags[n] & (SKIN | INSIDE)) === SKIN && passed++ % every === 0)
        points.push(x + (n >> 6), y + ((n >> 3) & 7), z + (n & 7));
    }
  };
  for (let x = 0; x < size[0]; x += BRICK) {
    for (let y = 0; y < size[1]; y += BRICK) for (let z = 0; z < size[2]; z += BRICK) look(x, y, z);
    await task.pause();
  }
  return { points: Float32Array.from(points), spacing: Math.sqrt(every) };
}
