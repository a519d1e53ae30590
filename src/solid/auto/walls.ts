import { sideReader } from '../../compute/sides.ts';
import { FaceKind, type Candidates, type GridSides, type Walls } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { dot, faceNormal } from '../../geometry/measure.ts';
import { chosen, listed, sizeOf } from '../pieces.ts';
import type { Body } from './body.ts';

/** Pieces that grow less than this, in voxels, are thick enough. */
const LEAST_GROWTH = 0.02;
/** In voxels: a thin wall may grow by this much whether it needs to or not, which keeps it even. */
const SLIGHT_GROWTH = 0.3;
/** A piece wider than this, in voxels, is measured near its three corners, and any other in its middle. */
const WIDE = 3;
const SPOTS = [
  [0.1, 0.1],
  [0.8, 0.1],
  [0.1, 0.8],
  [1 / 3, 1 / 3],
];
/** Two faces whose normals have a greater cosine than this open by more than 14°, as a wedge does. */
const WEDGE = -0.97;
/** In the local frame: rays start this far behind their face, clear of its rounding. */
const CLEAR = 1e-6;

/**
 * The pieces that must grow for their wall to be twice `radius` thick, and by how much, in voxels. A ray from each piece
 * finds the wall's other side. The edge of a wedge is thin too, but leads to thick solid, and stays sharp.
 */
export async function thinWalls(
  { faces, surface }: Body,
  { suspects, pieces }: Candidates,
  { grid, sides }: GridSides,
  radius: number,
  task: Task,
): Promise<Walls> {
  const { mesh } = surface.compute;
  const { voxelSize } = grid;
  const { kinds, positions } = pieces;
  const growths = new Float32Array(kinds.length).map((_, piece) => (kinds[piece] & FaceKind.sheet ? radius : 0));
  const owners: number[] = [];
  const rays = new Float32Array(18 * kinds.length);
  const normal = new Float64Array(3);
  for (let piece = 0; piece < kinds.length; piece++) {
    if (growths[piece] > 0) continue;
    if (faceNormal(positions, pieces.triangles, piece, normal) === 0) continue;
    const wide = sizeOf(pieces, piece) > WIDE * voxelSize;
    for (let spot = wide ? 0 : 3; spot < (wide ? 3 : 4); spot++) {
      const [u, v] = SPOTS[spot];
      const ray = 6 * owners.push(piece) - 6;
      for (let axis = 0, at = 9 * piece; axis < 3; axis++, at++) {
        rays[ray + axis] =
          (1 - u - v) * positions[at] + u * positions[at + 3] + v * positions[at + 6] - CLEAR * normal[axis];
        rays[ray + 3 + axis] = -2 * radius * voxelSize * normal[axis];
      }
    }
  }

  if (owners.length > 0) {
    const walls = chosen(faces, (face) => suspects[face]);
    const { shares, hits } = await mesh
      .castRays(walls, rays.subarray(0, 6 * owners.length), task)
      .finally(() => walls === faces || mesh.release(walls));
    const sideAt = sideReader(sides);
    const [start, inward, aside] = [0, 1, 2].map(() => new Float64Array(3));
    /** How many of the eight voxels are inside around the place `deep` behind the ray's start and `along` aside. */
    const insideAt = (deep: number, along = 0): number => {
      const x = Math.floor(start[0] + deep * inward[0] + along * aside[0]);
      const y = Math.floor(start[1] + deep * inward[1] + along * aside[1]);
      const z = Math.floor(start[2] + deep * inward[2] + along * aside[2]);
      let count = 0;
      for (let corner = 0; corner < 8; corner++)
        count += sideAt(x + (corner >> 2), y + ((corner >> 1) & 1), z + (corner & 1));
      return count;
    };
    const halfThickness = (ray: number, isOpen: boolean): number => {
      const hit = hits[ray];
      if (hit < 0 && !isOpen) return radius;
      if (hit < 0 || (hit & 1) === 0) return insideAt(0.9) > 0 && insideAt(2) > 0 ? radius : 0;
      const half = shares[ray] * radius;
      // The face that was hit may be buried, and two sheets back to back may have air between them.
      if (insideAt(0.9) > 3 && insideAt(2.7) > 3) return radius;
      if (isOpen && half > radius / 2 && insideAt(half) === 0) return 0;
      faceNormal(walls.positions, walls.triangles, hit >> 1, normal);
      const cosine = -dot(normal, inward);
      if (cosine < WEDGE) return half;
      const sine = Math.sqrt(1 - cosine * cosine);
      for (let axis = 0; axis < 3; axis++) aside[axis] = -(normal[axis] + cosine * inward[axis]) / sine;
      // Where a wedge would be three voxels thick. A wire with a few sides looks like one from within, but ends before.
      return insideAt(1.5, ((3 - 2 * half) * -cosine) / sine + 0.5) > 5 ? radius : half;
    };
    owners.forEach((piece, ray) => {
      for (let axis = 0; axis < 3; axis++) {
        start[axis] = (rays[6 * ray + axis] - grid.origin[axis]) / voxelSize;
        inward[axis] = rays[6 * ray + 3 + axis] / (2 * radius * voxelSize);
      }
      const isOpen = (kinds[piece] & (FaceKind.open | FaceKind.room)) !== 0;
      const half = halfThickness(ray, isOpen);
      growths[piece] = Math.max(growths[piece], Math.min(radius - half, enoughGrowth(half, inward, radius)));
    });
  }
  const growing = indicesWhere(kinds.length, (piece) => growths[piece] > LEAST_GROWTH * radius);
  return { thin: listed(pieces, growing), growths: gather(growths, growing, 1) };
}

/**
 * A wall with two sides keeps more of its size: it holds together once a whole voxel fits across it, which takes less where it lies
 * along the grid. The thinner it is, the more of its growth is rounded corners, which hold no voxel.
 */
function enoughGrowth(half: number, [x, y, z]: Float64Array, radius: number): number {
  const halfVoxel = (Math.abs(x) + Math.abs(y) + Math.abs(z)) / 2;
  return Math.max(SLIGHT_GROWTH, halfVoxel + 0.05 - half, radius - 1.5 * half);
}
