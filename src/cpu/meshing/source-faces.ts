// See assembly/meshing/cast-edges.ts and source-faces.ts.
import type { FaceTree, KnownFaces, SurfaceTriangles } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';
import { chunksOf, type Marched } from './marched.ts';

/** A chunk casts about this many faces, or this many edges' worth of large ones. */
const CAST_CHUNK = 2048;

/** Moves each crossing to where its edge passes through a face, unless the distances say that the surface is elsewhere. */
export async function placeOnFaces(marched: Marched, faces: KnownFaces, arena: Arena, task: Task): Promise<void> {
  const { kernels, lattice, vertexCount } = marched;
  const { slack } = faces;
  const { firsts, points, ...mesh } = joined(arena, meshesOf(faces.source));
  await kernels.run('toLattice', chunksOf(points), { ...marched.placement, ...mesh, count: points }, task.part(0, 0));

  /** `sign` is −1 for a solid that is cut out. Of a union's crossings the outermost is on the surface, and of an intersection's the innermost. */
  async function hitsOn(source: FaceTree | undefined, sign: number, part: Task): Promise<number> {
    if (!source) return 0;
    if ('geometry' in source) {
      const [first, count] = [firsts.get(source.geometry)!, source.geometry.triangles.length / 3];
      const chunks = Math.min(Math.ceil((count + vertexCount) / CAST_CHUNK), count);
      const hits = arena.zeros(8 * vertexCount);
      await kernels.run('castEdges', chunks, { ...mesh, lattice, chunks, first, count, sign, slack, hits }, part);
      return hits;
    }
    const [s, t] = source.signs;
    const hits = await hitsOn(source.operands[0], sign, part.part(0, 0.5));
    const others = await hitsOn(source.operands[1], sign * s * t, part.part(0.5, 1));
    if (!hits || !others) return hits || others;
    await marched.each('mergeHits', vertexCount, { ...mesh, hits, others, sign: sign * s }, part.part(1, 1));
    arena.release(others);
    return hits;
  }

  const hits = await hitsOn(faces.source, 1, task.part(0, 0.7));
  if (!hits) return;
  const list = arena.allocate(4 + 4 * vertexCount);
  const length = arena.heap.i32(list, 1).fill(0);
  await marched.each('acceptHits', vertexCount, { ...mesh, hits, doubted: list }, task.part(0.7, 0.8));
  // Something is nearer to these edges' outer ends: another face, or else a cap, a fillet or a thickening that covers this one.
  const doubted = await located(marched, arena, list, true, task.part(0.8, 0.8));
  const distances = arena.copy(await faces.distances(doubted.points, 2, task.part(0.8, 0.9)));
  await marched.each(
    'acceptDoubted',
    length[0],
    { ...mesh, hits, doubted: list, distances, slack },
    task.part(0.9, 0.9),
  );
  if (!faces.resampled) return;

  length[0] = 0;
  await marched.each('listStrays', vertexCount, { strays: list }, task.part(0.9, 0.9));
  const strays = await located(marched, arena, list, false, task.part(0.9, 0.9));
  const planes = arena.copy(await faces.nearestPlanes(strays.points, strays.axes, task.part(0.9, 1)));
  await marched.each('adoptStrays', length[0], { strays: list, planes }, task.part(1, 1));
}

function meshesOf(source: FaceTree | undefined): SurfaceTriangles[] {
  return !source ? [] : 'geometry' in source ? [source.geometry] : source.operands.flatMap(meshesOf);
}

/** As one mesh in the heap, with the number of each one's first face. */
function joined(
  arena: Arena,
  meshes: readonly SurfaceTriangles[],
): { positions: number; triangles: number; points: number; firsts: Map<SurfaceTriangles, number> } {
  const distinct = [...new Set(meshes)];
  const positions = arena.allocate(distinct.reduce((sum, mesh) => sum + mesh.positions.byteLength, 0));
  const triangles = arena.allocate(distinct.reduce((sum, mesh) => sum + mesh.triangles.byteLength, 0));
  const firsts = new Map<SurfaceTriangles, number>();
  let [points, faces] = [0, 0];
  for (const mesh of distinct) {
    const corners = arena.heap.u32(triangles + 12 * faces, mesh.triangles.length);
    corners.set(mesh.triangles);
    if (points > 0) for (let at = 0; at < corners.length; at++) corners[at] += points;
    arena.heap.f64(positions + 24 * points, mesh.positions.length).set(mesh.positions);
    firsts.set(mesh, faces);
    points += mesh.positions.length / 3;
    faces += corners.length / 3;
  }
  return { positions, triangles, points, firsts };
}

/** Sorts a list that the threads have filled, so that their order leaves no trace, and reads its places. */
async function located(
  marched: Marched,
  arena: Arena,
  list: number,
  outerEnds: boolean,
  task: Task,
): Promise<{ points: Float64Array; axes: Uint8Array }> {
  const { heap } = arena;
  const [count] = heap.i32(list, 1);
  heap.i32(list + 4, count).set(heap.i32(list + 4, count).toSorted());
  const [points, axes] = [arena.allocate(24 * count), arena.allocate(count)];
  await marched.each('locateListed', count, { list, outerEnds: +outerEnds, points, axes }, task);
  return { points: heap.f64(points, 3 * count), axes: heap.u8(axes, count) };
}
