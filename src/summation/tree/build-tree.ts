import type { Sources, TriangleSources } from '../../compute/backend.ts';
import type { Task } from '../../core/task.ts';
import {
  CHILD_COUNT,
  FIRST_CHILD,
  FIRST_SOURCE,
  NEXT,
  nodeWords,
  SOURCE_COUNT,
  sourceKindOf,
  type Allocate,
  type SourceKind,
  type Tree,
} from './layout.ts';
import { Totals } from './moments.ts';
import { packSources } from './pack-sources.ts';
import { split, type Hierarchy, type TreeShape } from './split.ts';

export type TreeMethod = 'barnes-hut' | 'stochastic';

/** A subtree of this many sources takes a few milliseconds. */
const SOURCES_BETWEEN_PAUSES = 65_536;

function shapeFor(method: TreeMethod, kind: SourceKind): TreeShape {
  if (method === 'stochastic') return { levels: 2, leafSources: 24, stretch: 2 };
  return { levels: 1, leafSources: kind === 'triangles' ? 6 : 24, stretch: 1 };
}

/** The tree that a method walks, in the layout of layout.ts. There must be a source. */
export async function buildTree(
  sources: Sources,
  method: TreeMethod,
  order: 0 | 1 | 2,
  task: Task,
  allocate: Allocate = (words) => new Float32Array(words),
): Promise<Tree> {
  const kind = sourceKindOf(sources);
  const hierarchy = split(sources.kind === 'points' ? sources.positions : centroids(sources), shapeFor(method, kind));
  await task.pause();
  const records = packSources(sources, allocate, hierarchy.order);
  const tree = { kind, order, sources: records, nodes: allocate(hierarchy.nodeCount * nodeWords(kind, order)) };
  await new NodeWriter(tree, hierarchy).writePausing(0, 0, 1, task);
  return tree;
}

/** Three times each centroid, which sorts the same. */
function centroids({ positions, triangles }: TriangleSources): Float32Array {
  const sums = new Float32Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let axis = 0; axis < 3; axis++)
      sums[at + axis] = positions[a + axis] + positions[b + axis] + positions[c + axis];
  }
  return sums;
}

/** Writes each node after its children. */
class NodeWriter {
  private readonly tree: Tree;
  private readonly links: Uint32Array;
  private readonly integers: Uint32Array;
  private readonly stride: number;
  /** The totals of the node under way at each depth. The root's depth is 1. */
  private readonly totals: Totals[];

  constructor(tree: Tree, { links }: Hierarchy) {
    this.tree = tree;
    this.links = links;
    this.integers = new Uint32Array(tree.nodes.buffer, tree.nodes.byteOffset, tree.nodes.length);
    this.stride = nodeWords(tree.kind, tree.order);
    this.totals = [new Totals(tree.kind)];
  }

  async writePausing(node: number, next: number, depth: number, task: Task): Promise<void> {
    if (this.links[4 * node + 3] <= SOURCES_BETWEEN_PAUSES) {
      this.write(node, next, depth);
      return task.pause();
    }
    this.begin(depth);
    for (let child = this.links[4 * node], end = child + this.links[4 * node + 1]; child < end; child++)
      await this.writePausing(child, child + 1 < end ? child + 1 : next, depth + 1, task);
    this.finish(node, next, depth);
  }

  private write(node: number, next: number, depth: number): void {
    const { links } = this;
    this.begin(depth);
    if (links[4 * node] === 0)
      this.totals[depth].setSources(this.tree.sources, links[4 * node + 2], links[4 * node + 3]);
    for (let child = links[4 * node], end = child + links[4 * node + 1]; child < end; child++)
      this.write(child, child + 1 < end ? child + 1 : next, depth + 1);
    this.finish(node, next, depth);
  }

  private begin(depth: number): void {
    if (depth === this.totals.length) this.totals.push(new Totals(this.tree.kind));
    this.totals[depth].clear();
  }

  private finish(node: number, next: number, depth: number): void {
    const { integers, links, totals } = this;
    const at = node * this.stride;
    integers[at + NEXT] = next;
    integers[at + FIRST_CHILD] = links[4 * node];
    integers[at + CHILD_COUNT] = links[4 * node + 1];
    integers[at + FIRST_SOURCE] = links[4 * node + 2];
    integers[at + SOURCE_COUNT] = links[4 * node + 3];
    totals[depth - 1].add(totals[depth]);
    totals[depth].write(this.tree.nodes, at, this.tree.order);
  }
}
