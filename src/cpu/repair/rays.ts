import type { TriangleSources } from '../../compute/backend.ts';
import type { Nesting, Rays, RepairKernels, Surfaces, Triangles } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import { frameOf, type Frame } from '../../geometry/frame.ts';
import { buildBvh, castRays, placeForRays } from '../mesh/bvh.ts';
import { IDENTITY } from '../mesh/placed.ts';
import type { Pool } from '../pool.ts';
import { boundsOf, placeFrame, toLocal } from './frame.ts';
import { bytesOf, withPasses, type Passes } from './passes.ts';

/** Sizes in bytes, as in assembly/repair. */
const SAMPLE = 72;
const SCRATCH = 512;

/** Samples in a chunk. In a heap of parts, one may take a millisecond. */
const CHUNK = 32;
/** Up to this many shells, threads share the samples of each. Among more, as in a foam, waking them costs what they gain. */
const FEW_SHELLS = 10_000;
/** With more than so many faces to a sample, building the tree takes longer than the rays do, and so its leaves are larger. */
const FEW_RAYS = { faces: 16, leaf: 32 };

type Placed = Record<'positions' | 'triangles', number>;

function place({ arena }: Passes, { positions, triangles }: Triangles): Placed {
  return { positions: arena.copy(positions), triangles: arena.copy(triangles) };
}

/** Leaves room for `more` samples after each surface's own. */
async function sample(
  { arena, inOrder }: Passes,
  mesh: Placed,
  { ofFace, signs, order, areas, counts }: Surfaces,
  more: (surface: number) => number = () => 0,
): Promise<{ starts: Uint32Array; at: Placed & Record<'ofFace' | 'signs' | 'counts' | 'starts' | 'samples', number> }> {
  const starts = new Uint32Array(counts.length + 1);
  for (let surface = 0; surface < counts.length; surface++)
    starts[surface + 1] = starts[surface] + counts[surface] + more(surface);
  const at = {
    ...mesh,
    ofFace: arena.copy(ofFace),
    signs: arena.copy(bytesOf(signs)),
    counts: arena.copy(counts),
    starts: arena.copy(starts),
    samples: arena.zeros(SAMPLE * starts[counts.length]),
  };
  await inOrder('placeSamples', ofFace.length, {
    ...at,
    order: order ? arena.copy(order) : 0,
    areas: arena.copy(areas),
    covered: arena.zeros(8 * counts.length),
    placed: arena.zeros(4 * counts.length),
  });
  return { starts, at };
}

export function firstHits(
  pool: Pool,
  mesh: Triangles,
  surfaces: Surfaces,
  frame: Frame,
  against: TriangleSources,
  task: Task,
): ReturnType<RepairKernels['firstHits']> {
  return withPasses(pool, task, async (passes) => {
    const { arena } = passes;
    const total = surfaces.counts.reduce((sum, count) => sum + count, 0);
    const rays = arena.allocate(48 * total);
    await withPasses(pool, task, async (brief) => {
      const { at } = await sample(brief, place(brief, mesh), surfaces);
      await brief.inOrder('localRays', total, { ...at, frame: placeFrame(brief.arena, frame), rays });
    });
    const kernels = await pool.kernels('mesh');
    const options = surfaces.ofFace.length > FEW_RAYS.faces * total ? FEW_RAYS : undefined;
    const tree = await buildBvh(kernels, arena, against, IDENTITY, passes.silent, options);
    return castRays(kernels, pool, tree, pool.heap.f32(rays, 12 * total), task);
  });
}

export function withRays<Result>(
  pool: Pool,
  mesh: Triangles,
  task: Task,
  work: (rays: Rays) => Promise<Result>,
): Promise<Result> {
  return withPasses(pool, task, async (passes) => {
    const { arena } = passes;
    const kernels = await pool.kernels('mesh');
    const frame = frameOf(await boundsOf(pool, mesh.positions, [mesh.triangles], task));
    const positions = await toLocal(pool, frame, mesh.positions, task);
    const local = { kind: 'triangles', positions, triangles: mesh.triangles } as const;
    const bvh = await buildBvh(kernels, arena, local, IDENTITY, passes.silent, { framed: false });
    const placed = place(passes, mesh);
    const scene = arena.copy(
      Uint32Array.of(
        placeForRays(kernels, arena, bvh),
        placed.positions,
        placed.triangles,
        placeFrame(arena, frame),
        arena.allocate(SCRATCH * pool.threads),
      ),
    );
    return work({
      countEscapes: (...values) => countEscapes(passes, placed, scene, ...values),
      nestingOf: (...values) => nestingOf(passes, placed, scene, ...values),
    });
  });
}

async function countEscapes(
  passes: Passes,
  mesh: Placed,
  scene: number,
  ...[listed, shells]: Parameters<Rays['countEscapes']>
): Promise<Uint32Array> {
  const { arena, onThreads } = passes;
  const surfaces = listed.counts.length;
  const { starts, at } = await sample(passes, mesh, listed);
  const escapes = arena.zeros(8 * surfaces);
  await onThreads('countEscapes', Math.ceil(starts[surfaces] / CHUNK), {
    ...at,
    chunkSize: CHUNK,
    surfaces,
    scene,
    shells: shells ? arena.copy(shells.ofFace) : 0,
    own: shells ? arena.copy(shells.ofSurface) : 0,
    escapes,
  });
  return arena.heap.u32(escapes, 2 * surfaces).slice();
}

async function nestingOf(
  passes: Passes,
  mesh: Placed,
  scene: number,
  ...[shells, axes, hasExtremes]: Parameters<Rays['nestingOf']>
): Promise<Nesting> {
  const { arena, inOrder, onThreads } = passes;
  const total = shells.counts.length;
  const { starts, at } = await sample(passes, mesh, shells, (shell) => (hasExtremes(shell) ? 2 * axes.length : 0));
  await inOrder('findExtremes', shells.ofFace.length, { ...at, axes: arena.copy(Float64Array.from(axes.flat())) });
  await inOrder('placeExtremes', total, at);
  const [now, before, tally] = [arena.zeros(total), arena.zeros(total), arena.allocate(8)];
  const [nows, befores, sums] = [arena.heap.u8(now, total), arena.heap.u8(before, total), arena.heap.i32(tally, 2)];
  return {
    add(shell, direction, given) {
      nows[shell] = direction;
      befores[shell] = given;
    },
    async surroundingsOf(shell, spareMisses, onlyInsideOut) {
      const count = starts[shell + 1] - starts[shell];
      const chunkSize = onlyInsideOut || total > FEW_SHELLS ? count : 1;
      sums[0] = spareMisses;
      sums[1] = 0;
      await onThreads('testNesting', count / chunkSize, {
        chunkSize,
        count,
        samples: at.samples + SAMPLE * starts[shell],
        scene,
        shells: at.ofFace,
        signs: at.signs,
        now,
        before,
        onlyInsideOut: Number(onlyInsideOut),
        tally,
      });
      return sums[0] < 0 ? 0 : sums[1] < 0 ? -1 : 1;
    },
  };
}
