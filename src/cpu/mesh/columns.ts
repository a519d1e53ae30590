// A mesh sorted into columns along a slanting direction, for rays from single points and for finding cuts.
import type { Task } from '../../core/task.ts';
import type { Cuts, RimmedMesh } from '../../volume/mesh-kernels.ts';
import { withArena, type Arena, type Heap } from '../heap.ts';
import type { Kernels } from '../pool.ts';
import { mapPoints } from './batches.ts';
import { binTriangles, placeMesh, placeRim, type Matrix } from './placed.ts';
import { collectRecords } from './records.ts';

export interface Columns {
  readonly matrix: number;
  /** The arguments that both kernels take: vertices, triangles, boxes, starts, items, scale and columns. */
  readonly words: readonly number[];
  readonly vertices: number;
  readonly triangles: number;
  readonly count: number;
  readonly columns: number;
  /** Each sorted triangle's number in the mesh. */
  readonly numbers: number;
  readonly rim: number;
  readonly rimLength: number;
}

/** The turned unit cube fits in a cube of this side. */
const SPAN = 1.75;
const LEVELS = 1024;
const CHUNK = 1024;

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

export function buildColumns(kernels: Kernels, arena: Arena, mesh: RimmedMesh): Columns {
  const matrix = slant();
  const placed = placeMesh(kernels, arena, mesh, matrix);
  const { vertices, count } = placed;
  const triangles = arena.allocate(12 * count);
  const numbers = arena.allocate(4 * count);
  const boxes = arena.allocate(32 * count);
  const counts = arena.zeros(4 * LEVELS);
  kernels.exports.sortByHeight(
    vertices,
    placed.triangles,
    count,
    LEVELS / SPAN,
    LEVELS,
    counts,
    triangles,
    numbers,
    boxes,
  );
  const columns = Math.min(Math.max(Math.ceil(Math.sqrt(count)), 16), 2048);
  const scale = columns / SPAN;
  const { starts, items } = binTriangles(kernels, arena, { vertices, triangles, count }, scale, 2e-6, [
    columns,
    columns,
  ]);
  const words = [vertices, triangles, boxes, starts, items, scale, columns];
  return {
    matrix: arena.copy(matrix),
    words,
    vertices,
    triangles,
    count,
    columns,
    numbers,
    ...placeRim(arena, placed, mesh.unmatched),
  };
}

export function castPoints(
  kernels: Kernels,
  heap: Heap,
  { matrix, words, rim, rimLength }: Columns,
  points: Float32Array,
  task: Task,
): Promise<Float32Array> {
  return mapPoints(heap, points, task, (input, count, output, part) =>
    kernels.run(
      'castFromPoints',
      Math.ceil(count / CHUNK),
      [CHUNK, input, count, output, matrix, ...words, rim, rimLength],
      part,
    ),
  );
}

export function findCuts(
  kernels: Kernels,
  heap: Heap,
  { words, vertices, triangles, count, columns, numbers }: Columns,
  task: Task,
): Promise<Cuts> {
  return withArena(heap, async (arena) => {
    const normals = arena.allocate(16 * count);
    kernels.exports.storeNormals(vertices, triangles, count, normals);
    const job = { kernel: 'findCuts', chunks: columns, recordWords: 5 };
    const records = await collectRecords(
      kernels,
      arena,
      job,
      [...words, numbers, normals, (1.01 * SPAN) / LEVELS],
      task,
    );
    const places = heap.f32(records.byteOffset, records.length);
    const length = records.length / 5;
    return {
      triangles: new Uint32Array(length).map((_, cut) => records[5 * cut]),
      ends: new Float32Array(4 * length).map((_, at) => places[at + (at >> 2) + 1]),
    };
  });
}
