import { InputError } from '../../core/errors.ts';
import type { TriangleSources } from '../../summation/backend.ts';
import type { Grid } from '../../volume/volume.ts';
import type { Arena } from '../heap.ts';
import type { Kernels } from '../pool.ts';

/** Three rows of four. */
export type Matrix = Float64Array;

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

export function placeMesh(
  { exports }: Kernels,
  arena: Arena,
  { positions, triangles }: TriangleSources,
  matrix: Matrix,
): PlacedMesh {
  const points = positions.length / 3;
  const vertices = arena.allocate(16 * points);
  exports.transformVertices(arena.copy(positions), points, arena.copy(matrix), vertices);
  return { vertices, triangles: arena.copy(triangles), count: triangles.length / 3 };
}

export function binTriangles(
  { exports }: Kernels,
  arena: Arena,
  { vertices, triangles, count }: PlacedMesh,
  scale: number,
  reach: number,
  [columnsX, columnsY]: readonly number[],
): Bins {
  const starts = arena.zeros(4 * (columnsX * columnsY + 1));
  const words = [vertices, triangles, count, scale, reach, columnsX, columnsY, starts];
  const total = exports.binTriangles(...words, 0);
  if (total >= 2 ** 30)
    throw new InputError('too many large triangles lie over one another; use less geometry or fewer voxels');
  const items = arena.allocate(4 * total);
  exports.binTriangles(...words, items);
  return { starts, items };
}

/** Chains directed edges into paths of vertices: see assembly/mesh/rim.ts. */
export function placeRim(
  arena: Arena,
  { vertices }: PlacedMesh,
  edges: Uint32Array,
): { rim: number; rimLength: number } {
  const leaving = new Map<number, number[]>();
  for (let at = 0; at < edges.length; at += 2) {
    const ends = leaving.get(edges[at]);
    if (ends) ends.push(edges[at + 1]);
    else leaving.set(edges[at], [edges[at + 1]]);
  }
  const rim = arena.allocate(16 * edges.length);
  const paths = arena.heap.f32(rim, 4 * edges.length);
  let rimLength = 0;
  for (const [start, ends] of leaving) {
    while (ends.length > 0) {
      const first = rimLength;
      for (let point: number | undefined = start; point !== undefined; point = leaving.get(point)?.pop()) {
        paths.set(arena.heap.f32(vertices + 16 * point, 4), 4 * rimLength++);
      }
      paths[4 * first + 3] = 1;
    }
  }
  return { rim, rimLength };
}
