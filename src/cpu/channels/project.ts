// See assembly/channels/project.ts.
import type { Canvas, ChannelKernels } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Points } from '../../summation/samples.ts';
import { withArena } from '../heap.ts';
import { withProjection } from './projection.ts';
import type { Workshop } from './workshop.ts';

/** The kernel's `PROJECT_CHUNK`. */
const CHUNK = 512;
/** Points that pass through the heap at a time. */
const BATCH = 2 ** 17;

export async function project(
  shop: Workshop,
  canvas: Canvas,
  points: Points,
  task: Task,
): ReturnType<ChannelKernels['project']> {
  const found = await projectAll(shop, { canvas }, points, task);
  const words = new Uint32Array(found.buffer);
  const elements = new Uint32Array(points.length / 3);
  const shares = new Float32Array(2 * elements.length);
  for (let n = 0; n < elements.length; n++) {
    shares[2 * n] = found[3 * n];
    shares[2 * n + 1] = found[3 * n + 1];
    elements[n] = words[3 * n + 2];
  }
  return { elements, shares };
}

/** Three words for each point. */
export async function projectAll(
  shop: Workshop,
  target: Parameters<typeof withProjection>[1],
  points: Points,
  task: Task,
): Promise<Float32Array> {
  const { heap } = shop.pool;
  const results = new Float32Array(points.length);
  const room = Math.min(points.length, 3 * BATCH);
  if (room === 0) return results;
  return withProjection(shop, target, task, (withRecord) =>
    withArena(heap, async (arena) => {
      const values = { points: arena.allocate(8 * room), output: arena.allocate(4 * room) };
      for (let first = 0; first < points.length; first += room) {
        const batch = points.subarray(first, first + room);
        const count = batch.length / 3;
        const part = task.part(first / points.length, (first + batch.length) / points.length);
        heap.f64(values.points, room).set(batch);
        await withRecord((projecting) =>
          shop.kernels.run('project', Math.ceil(count / CHUNK), { ...values, count, projecting }, part),
        );
        results.set(heap.f32(values.output, batch.length), first);
      }
      return results;
    }),
  );
}
