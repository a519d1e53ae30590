import type { Sources, SumSettings } from '../../compute/backend.ts';
import type { Task } from '../../core/task.ts';
import { buildTree } from '../../summation/tree/build-tree.ts';
import { nodeWords, SOURCE_WORDS, sourceCountOf, sourceKindOf } from '../../summation/tree/layout.ts';
import { packSources } from '../../summation/tree/pack-sources.ts';
import type { Arena } from '../heap.ts';

/** Sources in shared memory, with the tree that one method needs. */
export interface PlacedSources {
  /** 0 for the exact method. */
  readonly nodes: number;
  readonly nodeBytes: number;
  readonly sources: number;
  readonly sourceBytes: number;
  readonly sourceCount: number;
  readonly lightestMass: number;
  readonly totalMass: number;
}

export async function placeSources(
  arena: Arena,
  sources: Sources,
  { method, order }: SumSettings,
  task: Task,
): Promise<PlacedSources> {
  const allocate = (words: number): Float32Array => arena.heap.f32(arena.allocate(4 * words), words);
  const tree = method === 'exact' ? undefined : await buildTree(sources, method, order, task, allocate);
  const kind = sourceKindOf(sources);
  return {
    nodes: tree?.nodes.byteOffset ?? 0,
    nodeBytes: 4 * nodeWords(kind, order),
    sources: (tree?.sources ?? packSources(sources, allocate)).byteOffset,
    sourceBytes: 4 * SOURCE_WORDS[kind],
    sourceCount: sourceCountOf(sources),
    ...massRange(sources.kind === 'points' && kind === 'masses' ? sources.masses : new Float32Array(0)),
  };
}

function massRange(masses: Float32Array): { lightestMass: number; totalMass: number } {
  let lightestMass = Infinity;
  let totalMass = 0;
  for (let i = 0; i < masses.length; i++) {
    if (masses[i] > 0 && masses[i] < lightestMass) lightestMass = masses[i];
    totalMass += masses[i];
  }
  return { lightestMass, totalMass };
}
