import nearestCode from '../../shaders/nearest.wgsl?raw';
import tileCode from '../../shaders/tile.wgsl?raw';
import type { TriangleSources } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import { buildNearestTree, NEAREST_TRIANGLE_BYTES } from './nearest-tree.ts';
import type { Layout } from './residents.ts';
import { floatBits, type Session } from './session.ts';

/** Stands for an infinite reach. Its square still fits a float32. */
const FURTHEST = 1e17;

const layout: Layout<TriangleSources> = {
  name: 'nearest tree',
  bytesPerSource: NEAREST_TRIANGLE_BYTES,
  async build(mesh, task) {
    const { boxes, triangles, leaves } = await buildNearestTree(mesh, task);
    return { arrays: [boxes, triangles], size: leaves };
  },
};

export async function nearest(
  { device, residents, tiles }: Session,
  mesh: TriangleSources,
  queries: Float32Array,
  reach: number,
  task: Task,
  onSubmitted: () => void,
): Promise<Float32Array> {
  const pipeline = await device.pipeline({ label: 'nearest', code: tileCode + nearestCode });
  const resident = await residents.get(mesh, layout, task);
  const passes = resident.parts.map(({ buffers, size }) => ({
    settings: Uint32Array.of(floatBits(Math.min(reach, FURTHEST)), size),
    buffers,
  }));
  const pace = resident.paceOf(`reach ${Math.round(Math.log2(reach))}`);
  const { values, evaluations, nodesVisited } = await tiles.run(
    { pipeline, passes, pace, withErrors: false },
    queries,
    task,
    onSubmitted,
  );
  task.count('gpuNearestTriangles', evaluations);
  task.count('gpuNearestNodes', nodesVisited);
  for (let i = 0; i < values.length; i++) if (values[i] < 0) values[i] = reach;
  return values;
}
