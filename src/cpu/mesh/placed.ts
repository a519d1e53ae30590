import type { TriangleSources } from '../../compute/backend.ts';
import { cellCounts } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import type { Kernels } from '../pool.ts';

/** Three rows of four. */
export type Matrix = Float64Array;

export const IDENTITY: Matrix = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

/** A mesh in the heap, as assembly/mesh/vertices.ts lays it out. */
export interface PlacedMesh {
  readonly vertices: number;
  readonly triangles: number;
  readonly count: number;
}

/** For each column, a list of triangles: see assembly/mesh/bins.ts. */
export interface Bins {
  readonly starts: number;
  readonly items: number;
}

export function toVoxels({ origin: [x, y, z], voxelSize }: Grid): Matrix {
  return Float64Array.of(1, 0, 0, -x, 0, 1, 0, -y, 0, 0, 1, -z).map((entry) => entry / voxelSize);
}

/** A grid's cells, as the kernels name them. */
export function cellsOf(grid: Grid): { cellsX: number; cellsY: number; cellsZ: number } {
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  return { cellsX, cellsY, cellsZ };
}

export function placeMesh(
  kernels: Kernels<'mesh'>,
  arena: Arena,
  { positions, triangles }: TriangleSources,
  matrix: Matrix,
): PlacedMesh {
  const points = positions.length / 3;
  const vertices = arena.allocate(16 * points);
  kernels.call('transformVertices', {
    points: arena.copy(positions),
    count: points,
    matrix: arena.copy(matrix),
    vertices,
  });
  return { vertices, triangles: arena.copy(triangles), count: triangles.length / 3 };
}

/**
 * In voxels: the step of float32 at the far end of a grid around a mesh of size 1, margins included. Multiples of it are
 * exact wherever a window begins, so all windows compute with the same numbers.
 */
export function quantumOf({ voxelSize }: Grid): number {
  return 2 ** (Math.ceil(Math.log2(1 / voxelSize + 64)) - 24);
}

/** A mesh in a grid's voxels, with its vertices on multiples of the quantum. */
export async function placeOnLattice(
  kernels: Kernels<'mesh'>,
  arena: Arena,
  { positions, triangles }: TriangleSources,
  grid: Grid,
  task: Task,
): Promise<PlacedMesh> {
  const vertices = arena.allocate((16 * positions.length) / 3);
  await withArena(arena.heap, (brief) => {
    const values = {
      points: brief.copy(positions),
      lattice: placeLattice(brief, grid),
      quantum: quantumOf(grid),
      vertices,
    };
    return inSteps(positions.length / 3, task, (range) => kernels.call('snapVertices', { ...values, ...range }));
  });
  return { vertices, triangles: arena.copy(triangles), count: triangles.length / 3 };
}

/** The address of seven f64: a lattice's origin, its voxel size, and the grid's first voxel. */
export function placeLattice(arena: Arena, { lattice, min }: Grid): number {
  return arena.copy(Float64Array.of(...lattice.origin, lattice.voxelSize, ...min));
}

export function binTriangles(
  kernels: Kernels<'mesh'>,
  arena: Arena,
  { vertices, triangles, count }: PlacedMesh,
  scale: number,
  reach: number,
  [columnsX, columnsY]: readonly number[],
): Bins {
  const starts = arena.zeros(4 * (columnsX * columnsY + 1));
  const layout = { vertices, triangles, count, scale, reach, columnsX, columnsY, starts };
  const total = kernels.call('binTriangles', { ...layout, items: 0 });
  if (total >= 2 ** 30)
    throw new InputError('Too many large triangles lie over one another; use less geometry or fewer voxels');
  const items = arena.allocate(4 * total);
  kernels.call('binTriangles', { ...layout, items });
  return { starts, items };
}
