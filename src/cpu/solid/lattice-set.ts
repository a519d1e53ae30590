// See assembly/solid/lattice-set.ts.
import type { Task } from '../../core/task.ts';
import type { Arena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import { type Workshop } from './store.ts';

export interface LatticeSet {
  readonly address: number;
  /** The address of x, y and z of each member. */
  readonly members: number;
  size(): number;
}

/** A set with room for `most` members. */
export function latticeSet(arena: Arena, most: number): LatticeSet {
  const bits = Math.ceil(Math.log2(2 * most + 2));
  const members = arena.allocate(12 * most);
  const address = arena.copy(Uint32Array.of(members, arena.zeros(4 * 2 ** bits), bits, 0));
  return { address, members, size: () => arena.heap.i32(address, 4)[3] };
}

/** The cubes, `side` across, around edges that lie in the heap. */
export async function cubesAround(
  { kernels, arena }: Workshop,
  edges: Int32Array,
  side: number,
  [endX, endY, endZ]: readonly number[],
  task: Task,
): Promise<LatticeSet> {
  const cubes = latticeSet(arena, edges.length);
  const values = { edges: edges.byteOffset, side, endX, endY, endZ, cubes: cubes.address };
  await inSteps(edges.length / 4, task, (range) => kernels.call('addCubesAround', { ...values, ...range }));
  return cubes;
}
