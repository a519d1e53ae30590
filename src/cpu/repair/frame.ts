import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import type { Frame } from '../../geometry/frame.ts';
import type { Arena } from '../heap.ts';
import type { Pool } from '../pool.ts';
import { withPasses } from './passes.ts';

export function placeFrame(arena: Arena, { centre, unit }: Frame): number {
  return arena.copy(Float64Array.of(...centre, unit));
}

export function boundsOf(pool: Pool, points: Float64Array, lists: readonly Uint32Array[], task: Task): Promise<Bounds> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const positions = arena.copy(points);
    const box = arena.copy(new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3));
    for (const list of lists) await inOrder('boundPoints', list.length, { positions, listed: arena.copy(list), box });
    const ends = pool.heap.f64(box, 6);
    return { min: perAxis((axis) => ends[axis]), max: perAxis((axis) => ends[3 + axis]) };
  });
}

export function toLocal(pool: Pool, frame: Frame, points: Float64Array, task: Task): Promise<Float32Array> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const at = {
      positions: arena.copy(points),
      frame: placeFrame(arena, frame),
      local: arena.allocate(4 * points.length),
    };
    await inOrder('localPoints', points.length / 3, at);
    return pool.heap.f32(at.local, points.length).slice();
  });
}
