// See assembly/scans, and `ScanKernels` for what each function gives.
import { NEIGHBOURS, type Cells, type Neighbourhoods, type Rays } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Pool } from '../pool.ts';

/** At most this many points share a leaf. */
const LEAF = 16;
/** Points or rays to a chunk, as in assembly/scans/tree.ts. */
const CHUNK = 512;
/** Of a leaf's box and that of one node above. */
const BOX_BYTES = 64;
/** For each thread: the two polygons of assembly/scans/cells.ts, and the stack of rays.ts. */
const [POLYGON_BYTES, STACK_BYTES] = [1024, 256];

function chunksOf(count: number): number {
  return Math.ceil(count / CHUNK);
}

function depthFor(count: number, leaf: number): number {
  return Math.max(Math.ceil(Math.log2(count / leaf)), 0);
}

/** Every x, then every y, then every z. */
function placeColumns(arena: Arena, vectors: Float32Array): number {
  const count = vectors.length / 3;
  const columns = arena.heap.f32(arena.allocate(vectors.byteLength), vectors.length);
  for (let axis = 0; axis < 3; axis++)
    for (let row = 0; row < count; row++) columns[axis * count + row] = vectors[3 * row + axis];
  return columns.byteOffset;
}

function placeAround(
  arena: Arena,
  { points, neighbours, radii }: Neighbourhoods,
): Record<'points' | 'count' | 'neighbours' | 'radii', number> {
  return {
    points: arena.copy(points),
    count: radii.length,
    neighbours: arena.copy(neighbours),
    radii: arena.copy(radii),
  };
}

export async function sort(pool: Pool, points: Float32Array, task: Task): Promise<Uint32Array> {
  const kernels = await pool.kernels('mesh');
  const count = points.length / 3;
  return withArena(pool.heap, async (arena) => {
    const entries = arena.allocate(16 * count);
    const words = pool.heap.u32(entries, 4 * count);
    const bits = new Uint32Array(points.buffer, points.byteOffset, points.length);
    for (let point = 0; point < count; point++) {
      for (let axis = 0; axis < 3; axis++) words[4 * point + axis] = bits[3 * point + axis];
      words[4 * point + 3] = point;
    }
    const depth = depthFor(count, 4);
    // The top goes a level at a time, until the subtrees are small enough to be chunks.
    const top = Math.max(depth - 11, 0);
    for (let level = 0; level <= top && depth > 0; level++) {
      const values = { first: 2 ** level, levels: level < top ? 1 : depth - top, entries, count };
      await kernels.run('splitNodes', 2 ** level, values, task.part(level / (top + 1), (level + 1) / (top + 1)));
    }
    const order = new Uint32Array(count);
    for (let point = 0; point < count; point++) order[point] = words[4 * point + 3];
    return order;
  });
}

export async function neighbourhoods(pool: Pool, sorted: Float32Array, task: Task): Promise<Neighbourhoods> {
  const { heap } = pool;
  const kernels = await pool.kernels('scans');
  const count = sorted.length / 3;
  const leaves = 2 ** depthFor(count, LEAF);
  return withArena(heap, async (arena) => {
    const points = arena.copy(sorted);
    const [boxes, neighbours] = [arena.allocate(BOX_BYTES * leaves), arena.allocate(4 * NEIGHBOURS * count)];
    const [radii, roughness, breadths, normals] = [1, 1, 1, 3].map((width) => arena.allocate(4 * width * count));
    const found = { points, count, neighbours, radii };
    kernels.call('boundTree', { points, count, leaves, normals: 0, discs: 0, boxes });
    const chunkSize = CHUNK / LEAF;
    const search = { ...found, chunkSize, columns: placeColumns(arena, sorted), leaves, boxes };
    await kernels.run('findNeighbours', Math.ceil(leaves / chunkSize), search, task.part(0, 0.8));
    await kernels.run('fitPlanes', chunksOf(count), { ...found, normals, roughness, breadths }, task.part(0.8, 1));
    return {
      points: sorted,
      neighbours: heap.u32(neighbours, NEIGHBOURS * count).slice(),
      radii: heap.f32(radii, count).slice(),
      planes: heap.f32(normals, 3 * count).slice(),
      roughness: heap.f32(roughness, count).slice(),
      breadths: heap.f32(breadths, count).slice(),
    };
  });
}

export async function cells(
  pool: Pool,
  around: Neighbourhoods,
  outward: Float32Array | undefined,
  task: Task,
): Promise<Cells> {
  const { heap } = pool;
  const kernels = await pool.kernels('scans');
  const count = around.radii.length;
  return withArena(heap, async (arena) => {
    const planes = arena.copy(around.planes);
    const [areas, rings, outliers] = [4, NEIGHBOURS, 1].map((bytes) => arena.allocate(bytes * count));
    const values = {
      ...placeAround(arena, around),
      planes,
      roughness: arena.copy(around.roughness),
      normals: outward ? arena.copy(outward) : planes,
      sided: Number(outward !== undefined),
      typicalRadius: quantileOf(around.radii, 0.5),
      scratches: arena.allocate(POLYGON_BYTES * pool.threads),
    };
    await kernels.run('fitCells', chunksOf(count), { ...values, areas, rings, outliers }, task);
    return {
      areas: heap.f32(areas, count).slice(),
      outliers: heap.u8(outliers, count).slice(),
      rings: heap.u8(rings, NEIGHBOURS * count).slice(),
    };
  });
}

export async function agreements(
  pool: Pool,
  around: Neighbourhoods,
  normals: Float32Array,
  task: Task,
): Promise<Int8Array> {
  const kernels = await pool.kernels('scans');
  const { length } = around.neighbours;
  return withArena(pool.heap, async (arena) => {
    const values = { ...placeAround(arena, around), normals: arena.copy(normals), agreements: arena.allocate(length) };
    await kernels.run('compareNormals', chunksOf(values.count), values, task);
    return pool.heap.i8(values.agreements, length).slice();
  });
}

export async function cast(
  pool: Pool,
  sorted: Float32Array,
  normals: Float32Array,
  radii: Float32Array,
  { sources, directions }: Rays,
  task: Task,
): Promise<Int32Array> {
  const kernels = await pool.kernels('scans');
  const count = radii.length;
  const leaves = 2 ** depthFor(count, LEAF);
  return withArena(pool.heap, async (arena) => {
    const tree = {
      points: arena.copy(sorted),
      count,
      leaves,
      discs: arena.copy(radii),
      boxes: arena.allocate(BOX_BYTES * leaves),
    };
    kernels.call('boundTree', { ...tree, normals: arena.copy(normals) });
    const values = {
      ...tree,
      columns: placeColumns(arena, sorted),
      normalColumns: placeColumns(arena, normals),
      rayCount: sources.length,
      sources: arena.copy(sources),
      directions: arena.copy(directions),
      stacks: arena.allocate(STACK_BYTES * pool.threads),
      hits: arena.allocate(4 * sources.length),
    };
    await kernels.run('castRays', chunksOf(sources.length), values, task);
    return pool.heap.i32(values.hits, sources.length).slice();
  });
}
