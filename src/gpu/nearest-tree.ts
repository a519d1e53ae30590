import type { TriangleSources } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import { buildBvh } from '../geometry/bvh.ts';
import { faceCentres } from '../geometry/measure.ts';

/** The two buffers of shaders/nearest.wgsl, which describes their layout. */
export interface NearestTree {
  readonly boxes: Float32Array;
  readonly triangles: Float32Array;
  /** A power of two. Node 1 is the root, n has the children 2n and 2n + 1, and the leaves start at this number. */
  readonly leaves: number;
}

export const NEAREST_TRIANGLE_BYTES = 48;
const LEAF_TRIANGLES = 4;
const BOX_FLOATS = 8;
/** The corner of an empty box: beyond any reach, with a square that float32 still holds. */
const NOWHERE = 1e18;

/** The tree is balanced, which makes child links needless. Its boxes hold whole triangles, not only their centres. */
export async function buildNearestTree(mesh: TriangleSources, task: Task): Promise<NearestTree> {
  const { positions, triangles } = mesh;
  const count = triangles.length / 3;
  const { leaves, starts, order } = await buildBvh(faceCentres(positions, triangles), task, LEAF_TRIANGLES);
  const packed = new Float32Array(12 * count);
  for (let i = 0; i < count; i++) packTriangle(positions, triangles, 3 * order[i], packed, 12 * i);
  const boxes = new Float32Array(2 * leaves * BOX_FLOATS);
  const integers = new Uint32Array(boxes.buffer);
  for (let leaf = leaves; leaf < 2 * leaves; leaf++) {
    const at = BOX_FLOATS * leaf;
    integers[at + 3] = starts[leaf - leaves];
    integers[at + 7] = starts[leaf - leaves + 1];
    boundLeaf(boxes, at, packed, integers[at + 3], integers[at + 7]);
  }
  for (let node = leaves - 1; node > 0; node--) boundChildren(boxes, BOX_FLOATS * node);
  return { boxes, triangles: packed, leaves };
}

function packTriangle(p: Float32Array, triangles: Uint32Array, first: number, out: Float32Array, at: number): void {
  let a = 3 * triangles[first];
  let b = 3 * triangles[first + 1];
  let c = 3 * triangles[first + 2];
  for (let turn = 0; turn < 2 && gap(p, a, b) < Math.max(gap(p, b, c), gap(p, c, a)); turn++) [a, b, c] = [b, c, a];
  for (let axis = 0; axis < 3; axis++) {
    out[at + axis] = p[a + axis];
    out[at + 4 + axis] = p[b + axis];
    out[at + 8 + axis] = p[c + axis];
  }
  const x = cross(p, a, b, c, 1, 2);
  const y = cross(p, a, b, c, 2, 0);
  const z = cross(p, a, b, c, 0, 1);
  const length = Math.sqrt(x * x + y * y + z * z) || Infinity;
  out[at + 3] = x / length;
  out[at + 7] = y / length;
  out[at + 11] = z / length;
}

function gap(p: Float32Array, a: number, b: number): number {
  return (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2;
}

/** One component of (b − a) × (c − a). */
function cross(p: Float32Array, a: number, b: number, c: number, u: number, v: number): number {
  return (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
}

function boundLeaf(boxes: Float32Array, at: number, packed: Float32Array, start: number, end: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = NOWHERE;
    let high = -NOWHERE;
    for (let i = 12 * start + axis; i < 12 * end; i += 4) {
      low = Math.min(low, packed[i]);
      high = Math.max(high, packed[i]);
    }
    boxes[at + axis] = low;
    boxes[at + 4 + axis] = high;
  }
}

function boundChildren(boxes: Float32Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const left = 2 * at + axis;
    boxes[at + axis] = Math.min(boxes[left], boxes[left + BOX_FLOATS]);
    boxes[at + 4 + axis] = Math.max(boxes[left + 4], boxes[left + 4 + BOX_FLOATS]);
  }
}
