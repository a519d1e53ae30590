// A mesh sorted into columns along a slanting direction, for rays from single points and for finding cuts.
import type { RimmedMesh } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { faceNormal } from '../../geometry/measure.ts';
import { collapsedEdges } from '../../solid/pieces.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Kernels, Pool } from '../pool.ts';
import { mapPoints } from './batches.ts';
import { binTriangles, placeMesh, type Matrix, type PlacedMesh } from './placed.ts';
import { placeRim } from './rim.ts';

export interface Columns {
  readonly arena: Arena;
  readonly matrix: number;
  /** The description that assembly/mesh/columns.ts reads. */
  readonly mesh: number;
  readonly sorted: PlacedMesh;
  readonly columns: number;
  /** Where each column's list begins. */
  readonly starts: number;
  readonly unmatched: Uint32Array;
  /** The crossings under each gap, once enough points have come to pay for counting them. */
  layers?: number;
  pointsCast: number;
}

/** The turned unit cube fits in a cube of this side. */
const SPAN = 1.75;
const LEVELS = 1024;
const CHUNK = 1024;
/** Shadows are widened by more than rounding can move them. */
const SLACK = 2e-6;

/** A turn to a direction that no modelled wall follows, so that none stands in one column; then a shift above zero. */
function slant(): Matrix {
  const [sinA, cosA, sinB, cosB] = [Math.sin(0.613), Math.cos(0.613), Math.sin(0.397), Math.cos(0.397)];
  const rows = [
    [cosB, sinA * sinB, cosA * sinB],
    [0, cosA, -sinA],
    [-sinB, sinA * cosB, cosA * cosB],
  ];
  return Float64Array.from(rows.flatMap((row) => [...row, SPAN / 2]));
}

/** The lists hold about this many entries for each triangle at most. */
const ENTRIES = 16;

/** About one column for each triangle, but fewer where large ones lie over each other. */
function columnsFor({ positions, triangles }: RimmedMesh): number {
  const count = triangles.length / 3;
  const stride = Math.ceil(count / 500);
  const normal = new Float64Array(3);
  let area = 0;
  for (let face = 0; face < count; face += stride) area += stride * faceNormal(positions, triangles, face, normal);
  // A shadow has half of its triangle's area, on average.
  const depth = area / 2 / SPAN ** 2;
  return Math.min(Math.max(Math.ceil(Math.sqrt(count * Math.min(ENTRIES / depth, 1))), 16), 2048);
}

export function buildColumns(kernels: Kernels<'mesh'>, arena: Arena, mesh: RimmedMesh): Columns {
  const matrix = slant();
  const placed = placeMesh(kernels, arena, mesh, matrix);
  const { vertices, count } = placed;
  const triangles = arena.allocate(12 * count);
  const numbers = arena.allocate(4 * count);
  const boxes = arena.allocate(32 * count);
  const counts = arena.zeros(4 * LEVELS);
  kernels.call('sortByHeight', {
    ...placed,
    scale: LEVELS / SPAN,
    levels: LEVELS,
    counts,
    sorted: triangles,
    numbers,
    boxes,
  });
  const columns = columnsFor(mesh);
  const scale = columns / SPAN;
  const { starts, items } = binTriangles(kernels, arena, { vertices, triangles, count }, scale, SLACK, [
    columns,
    columns,
  ]);
  const { rim, rimNodes } = placeRim(arena, placed, mesh);
  const description = arena.allocate(44);
  arena.heap.u32(description, 9).set([vertices, triangles, boxes, starts, items, numbers, columns, rim, rimNodes]);
  arena.heap.f32(description + 36, 2).set([scale, (1.01 * SPAN) / LEVELS]);
  const sorted = { vertices, triangles, count };
  return {
    arena,
    matrix: arena.copy(Float32Array.from(matrix)),
    mesh: description,
    sorted,
    columns,
    starts,
    unmatched: mesh.unmatched,
    pointsCast: 0,
  };
}

export async function castPoints(
  kernels: Kernels<'mesh'>,
  { heap, threads }: Pool,
  index: Columns,
  points: Float32Array,
  task: Task,
): Promise<Float32Array> {
  index.pointsCast += points.length / 3;
  if (index.pointsCast > 2 * index.columns ** 2) index.layers ??= await measureGaps(kernels, index, task.part(0, 0));
  return withArena(heap, (arena) => {
    const values = {
      matrix: index.matrix,
      mesh: index.mesh,
      layers: index.layers ?? 0,
      scratches: arena.allocate(24576 * threads),
    };
    return mapPoints(heap, points, task, (input, count, output, part) => {
      // A large chunk has more points that lie near each other: see assembly/mesh/groups.ts.
      const chunk = CHUNK * Math.min(Math.ceil(count / (16 * CHUNK)), 8);
      return kernels.run(
        'castFromPoints',
        Math.ceil(count / chunk),
        { ...values, chunkSize: chunk, points: input, count, values: output },
        part,
      );
    });
  });
}

function measureGaps(
  kernels: Kernels<'mesh'>,
  { arena: kept, mesh, sorted, columns, unmatched }: Columns,
  task: Task,
): Promise<number> {
  const layers = kept.allocate(64 * columns ** 2);
  return withArena(kept.heap, async (arena) => {
    const rim = {
      vertices: sorted.vertices,
      triangles: arena.copy(collapsedEdges(unmatched)),
      count: unmatched.length / 2,
    };
    const { starts } = binTriangles(kernels, arena, rim, columns / SPAN, SLACK, [columns, columns]);
    await kernels.run('measureGaps', columns, { mesh, rimStarts: starts, layers }, task);
    return layers;
  });
}

export function castFaces(
  kernels: Kernels<'mesh'>,
  { arena: { heap }, mesh, sorted: { count } }: Columns,
  offset: number,
  task: Task,
): Promise<Float32Array> {
  return withArena(heap, async (arena) => {
    const values = arena.allocate(8 * count);
    await kernels.run(
      'castThroughFaces',
      Math.ceil(count / CHUNK),
      { chunkSize: CHUNK, count, offset, values, mesh },
      task,
    );
    return heap.f32(values, 2 * count).slice();
  });
}
