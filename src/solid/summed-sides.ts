import type { TriangleSources } from '../compute/backend.ts';
import type { Grid } from '../compute/grid.ts';
import { isInside, marginOf, signedMargins, type Rule } from '../compute/rule.ts';
import type { Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import { perAxis } from '../core/vector.ts';
import { centresOf, keepBlocks, pointsIn, radiusOf } from './blocks.ts';
import { classify, UNDECIDED, type Judge } from './classify.ts';
import { LatticeSet } from './lattice-set.ts';
import { collapsed } from './pieces.ts';
import type { Surface } from './surface.ts';

/** In voxels. It keeps centres off modelled faces, on which a sum is undefined. */
const SHIFT = [3.1e-4, 3.7e-4, 4.3e-4];
/** A larger cloud is thinned to a point for each voxel before blocks are measured against it. */
const MOST_OBSTACLES = 1 << 20;

/**
 * Sides by summation. Away from the surface the winding number is harmonic, so it has no peak within a block. A block that
 * is clear of the surface is decided when its corners agree, by more than they differ from each other.
 */
export async function summedSides(surface: Surface, rule: Rule, asked: Grid, task: Task): Promise<Sides> {
  const { backend } = surface.compute;
  const grid = { ...asked, origin: perAxis((axis) => asked.origin[axis] + SHIFT[axis] * asked.voxelSize) };
  const { obstacles, berth } = obstaclesOf(surface, grid);

  const judge: Judge = async (blocks, side, part) => {
    const needed = Math.fround(1.15 * radiusOf(grid, side) + berth);
    const clearances = await backend.nearest(obstacles, centresOf(grid, blocks, side), needed, part.part(0, 0.3));
    const isClear = (block: number): boolean => clearances[block] >= 0.999 * needed;
    const corners = Array.from({ length: 8 }, (_, corner) => [corner >> 2, (corner >> 1) & 1, corner & 1]).flat();
    const points = pointsIn(
      grid,
      keepBlocks(blocks, isClear),
      corners.map((end) => end * (side - 1)),
      Float32Array,
    );
    const windings = await surface.winding(points, rule, part.part(0.3, 1), true);
    let next = 0;
    return new Uint8Array(clearances.length).map((_, block) =>
      isClear(block) ? verdictOf(windings, 8 * next++, rule) : UNDECIDED,
    );
  };

  try {
    return await classify(
      grid,
      judge,
      async (points, part, coherent) => signedMargins(rule, await surface.winding(points, rule, part, coherent)),
      task,
      backend,
    );
  } finally {
    if (obstacles !== surface.mesh) backend.release(obstacles);
  }
}

function verdictOf(windings: Float32Array, first: number, rule: Rule): number {
  let low = Infinity;
  let high = -Infinity;
  for (let corner = first; corner < first + 8; corner++) {
    low = Math.min(low, windings[corner]);
    high = Math.max(high, windings[corner]);
  }
  return Math.min(marginOf(rule, low), marginOf(rule, high)) > high - low + 0.01
    ? Number(isInside(rule, low))
    : UNDECIDED;
}

/** What blocks must keep clear of, and by how much more than their radius. */
function obstaclesOf({ mesh, cloud }: Surface, { voxelSize }: Grid): { obstacles: TriangleSources; berth: number } {
  if (!cloud) return { obstacles: mesh, berth: 0 };
  const { positions } = mesh;
  if (positions.length <= 3 * MOST_OBSTACLES) return { obstacles: collapsed(positions), berth: 2 * cloud.softening };
  const voxels = new LatticeSet();
  const voxelOf = (at: number): number => Math.round(positions[at] / voxelSize);
  for (let at = 0; at < positions.length; at += 3) voxels.add(voxelOf(at), voxelOf(at + 1), voxelOf(at + 2));
  return {
    obstacles: collapsed(Float32Array.from(voxels.members, (index) => index * voxelSize)),
    berth: 2 * cloud.softening + 0.87 * voxelSize,
  };
}
