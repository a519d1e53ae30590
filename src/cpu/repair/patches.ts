import { SUMS, type Linked, type LinkedMesh, type Outlines, type Patches } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Pool } from '../pool.ts';
import { bytesOf, withPasses, type Passes } from './passes.ts';

export function findPatches(pool: Pool, mesh: LinkedMesh, parting: number, task: Task): Promise<Patches> {
  return withPasses(pool, task, async (passes) => {
    const { arena, inOrder } = passes;
    const { heap } = pool;
    const faces = mesh.copies.length;
    const at = {
      positions: arena.copy(mesh.positions),
      triangles: arena.copy(mesh.triangles),
      rings: arena.copy(mesh.rings),
      copies: arena.copy(mesh.copies),
      votes: arena.copy(bytesOf(mesh.votes)),
      ofFace: arena.allocate(4 * faces),
      signs: arena.zeros(faces),
      items: arena.allocate(4 * faces),
      starts: arena.allocate(4 * faces + 4),
    };
    const count = await inOrder('spread', faces, {
      ...at,
      parting,
      waiting: arena.allocate(6 * faces),
      state: arena.zeros(12),
    });
    heap.u32(at.starts, count + 1)[count] = faces;

    const oneSided = arena.zeros(count);
    if (heap.u8(at.signs, faces).includes(255) && (await inOrder('markOneSided', 3 * faces, { ...at, oneSided })) > 0)
      await shortenSeams(passes, faces, { ...at, oneSided });

    const [sums, lows, highs] = [arena.zeros(8 * SUMS * count), arena.allocate(24 * count), arena.allocate(24 * count)];
    heap.f64(lows, 3 * count).fill(Infinity);
    heap.f64(highs, 3 * count).fill(-Infinity);
    await inOrder('addUp', faces, { ...at, sums, lows, highs });
    return {
      count,
      signs: heap.i8(at.signs, faces).slice(),
      starts: heap.u32(at.starts, count + 1).slice(),
      items: heap.u32(at.items, faces).slice(),
      ofFace: heap.i32(at.ofFace, faces).slice(),
      sums: heap.f64(sums, SUMS * count).slice(),
      lows: heap.f64(lows, 3 * count).slice(),
      highs: heap.f64(highs, 3 * count).slice(),
    };
  });
}

/** See assembly/repair/seams.ts. */
async function shortenSeams(
  { arena, inOrder }: Passes,
  faces: number,
  mesh: Record<'positions' | 'triangles' | 'rings' | 'ofFace' | 'signs' | 'oneSided', number>,
): Promise<void> {
  // There are at most three links for two faces.
  const [ends, bonds, chain] = [12, 12, 12].map((bytes) => arena.allocate(bytes * faces));
  const [heads, sums, parents] = [4, 8, 4].map((bytes) => arena.zeros(bytes * faces));
  const at = { ...mesh, ends, bonds, chain, heads, sums, parents };
  for (let links = await inOrder('listLinks', 3 * faces, at); links > 0; links = await inOrder('relink', links, at)) {
    await inOrder('chainEnds', 2 * links, { ...at, total: 2 * links });
    await inOrder('joinClusters', faces, at);
  }
  await inOrder('turnClusters', faces, at);
}

export function traceOutlines(pool: Pool, mesh: Linked, { count, ofFace }: Patches, task: Task): Promise<Outlines> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const { heap } = pool;
    const [hashes, corners, attached] = [8, 4, 1].map((bytes) => arena.zeros(bytes * count));
    const at = { triangles: arena.copy(mesh.triangles), rings: arena.copy(mesh.rings), ofFace: arena.copy(ofFace) };
    await inOrder('traceOutlines', mesh.rings.length, { ...at, hashes, corners, attached });
    return {
      hashes: heap.f64(hashes, count).slice(),
      corners: heap.u32(corners, count).slice(),
      attached: heap.u8(attached, count).slice(),
    };
  });
}
