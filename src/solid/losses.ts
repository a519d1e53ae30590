import type { Grid } from '../compute/grid.ts';
import { hasInside, sideReader, type Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Surface } from './surface.ts';

/** A place on the surface is lost when no voxel within this many, on each axis, is inside. */
const NEAR = 3;
/** A scan has outliers, so this share of its points may be lost without a word. */
const STRAY_POINTS = 0.02;
const CLOUD_SAMPLES = 20_000;

/** Warns when the solid is empty on this grid, or when a part of the surface has no inside voxel near it. */
export function reportLosses(surface: Surface, grid: Grid, sides: Sides, task: Task): void {
  const { unit, centre } = surface.frame;
  const remedy = {
    parameter: 'thickness',
    value: Number((2 * grid.voxelSize * unit).toPrecision(2)),
    effect: 'keeps it',
  };
  if (!hasInside(sides)) {
    task.warn(
      "The volume is empty: the geometry encloses no voxel's centre. It may be a sheet, a wire or a thin wall",
      remedy,
    );
    return;
  }
  const lost = surface.cloud ? lostInCloud(surface, grid, sides) : lostOnMesh(surface, grid, sides);
  if (!lost) return;
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(grid.voxelSize * unit)), 0), 20);
  const place = lost.map((value, axis) => Number((centre[axis] + value * unit).toFixed(digits)));
  task.warn(`A part near (${place.join(', ')}) is open or thinner than a voxel, and is missing from the solid`, remedy);
}

/** Returns a function that tells whether a local point has an inside voxel near it. */
function backing(
  { origin: [originX, originY, originZ], voxelSize }: Grid,
  sides: Sides,
): (x: number, y: number, z: number) => boolean {
  const sideAt = sideReader(sides);
  const scale = 1 / voxelSize;
  return (localX, localY, localZ) => {
    const x = Math.floor((localX - originX) * scale);
    const y = Math.floor((localY - originY) * scale);
    const z = Math.floor((localZ - originZ) * scale);
    if (sideAt(x, y, z) || sideAt(x + 1, y + 1, z + 1)) return true;
    for (let reach = 1; reach <= NEAR; reach++) {
      for (let i = x + 1 - reach; i <= x + reach; i++) {
        for (let j = y + 1 - reach; j <= y + reach; j++)
          for (let k = z + 1 - reach; k <= z + reach; k++) if (sideAt(i, j, k)) return true;
      }
    }
    return false;
  };
}

/** Looks at every point in use, and along the edges and medians that are long enough to hide a gap between them. */
function lostOnMesh(
  { mesh: { positions, triangles }, segments }: Surface,
  grid: Grid,
  sides: Sides,
): number[] | undefined {
  const isBacked = backing(grid, sides);
  const stride = 16 * grid.voxelSize;
  const seen = new Uint8Array(positions.length / 3);
  let lost: number[] | undefined;

  /** From a toward the middle of b and c. */
  function walk(a: number, b: number, c: number): void {
    const dx = (positions[3 * b] + positions[3 * c]) / 2 - positions[3 * a];
    const dy = (positions[3 * b + 1] + positions[3 * c + 1]) / 2 - positions[3 * a + 1];
    const dz = (positions[3 * b + 2] + positions[3 * c + 2]) / 2 - positions[3 * a + 2];
    const steps = 1 + Math.min(Math.floor((Math.abs(dx) + Math.abs(dy) + Math.abs(dz)) / stride), 8);
    for (let step = steps > 1 ? 0 : seen[a]; step < steps && !lost; step++) {
      // A corner of a large face may be a sharp tip, which is no part of its own.
      const share = (step + (steps > 1 ? 0.5 : 0)) / steps;
      const x = positions[3 * a] + share * dx;
      const y = positions[3 * a + 1] + share * dy;
      const z = positions[3 * a + 2] + share * dz;
      if (!isBacked(x, y, z)) lost = [x, y, z];
    }
    seen[a] = 1;
  }

  for (let at = 0; at < triangles.length && !lost; at += 3) walk(triangles[at], triangles[at + 1], triangles[at + 2]);
  for (let at = 0; at < segments.length && !lost; at += 2) walk(segments[at], segments[at + 1], segments[at + 1]);
  return lost;
}

function lostInCloud({ mesh: { positions }, cloud }: Surface, grid: Grid, sides: Sides): number[] | undefined {
  if (!cloud) return undefined;
  const isBacked = backing(grid, sides);
  const stride = 3 * Math.ceil(positions.length / 3 / CLOUD_SAMPLES);
  const lost: number[][] = [];
  for (let at = 0; at < positions.length; at += stride) {
    const [x, y, z] = [0, 1, 2].map((axis) => positions[at + axis] - 2 * cloud.softening * cloud.normals[at + axis]);
    if (!isBacked(x, y, z) && !isBacked(positions[at], positions[at + 1], positions[at + 2])) lost.push([x, y, z]);
  }
  return lost.length > (STRAY_POINTS * positions.length) / stride ? lost[0] : undefined;
}
