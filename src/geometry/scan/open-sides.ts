import type { Task } from '../../core/task.ts';
import { refit, visitAlong, type Bvh } from '../bvh.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';
import { tangentsOf } from '../measure.ts';
import type { Neighbourhoods } from '../neighbours.ts';
import { randomFraction } from '../random-fraction.ts';

/** A place blocks rays with a disc of this share of its neighbourhood's radius. About one ray in a hundred slips by. */
const DISC = 0.55;
/** A ray ignores discs nearer than this share, which belong to its own surface. */
const OWN_SURFACE = 0.12;
/** In a larger cloud, only some places cast rays. */
const MOST_CASTING = 200_000;

/**
 * Casts a line through each place, near its normal. Gives 1 where only the front reaches the open, −1 where only the
 * back does, and otherwise 0. Places without area block nothing.
 */
export async function openSidesOf(
  { places, neighbours, size, radii, tree: points }: Neighbourhoods,
  normals: Float32Array,
  areas: Float64Array,
  task: Task,
): Promise<Int8Array> {
  const discs = radii.map((radius, place) => (areas[place] > 0 ? DISC * radius : 0));
  const tree = aroundDiscs(points, normals, discs);
  const [origin, direction] = [new Float64Array(3), new Float64Array(3)];
  const tangents = new Float64Array(6);
  let place = 0;

  const blocks = (other: number): boolean => {
    const at = 3 * other;
    const x = places[at] - origin[0];
    const y = places[at + 1] - origin[1];
    const z = places[at + 2] - origin[2];
    const facing = normals[at] * direction[0] + normals[at + 1] * direction[1] + normals[at + 2] * direction[2];
    const t = (normals[at] * x + normals[at + 1] * y + normals[at + 2] * z) / facing;
    const miss = (t * direction[0] - x) ** 2 + (t * direction[1] - y) ** 2 + (t * direction[2] - z) ** 2;
    return t > OWN_SURFACE * radii[place] && miss < discs[other] ** 2;
  };

  const sides = new Int8Array(radii.length);
  const bothOpen = new Uint8Array(radii.length);
  // Whole runs of nearby places cast or rest together, so that those which cast can back each other up.
  const share = MOST_CASTING / radii.length;
  await inChunks(radii.length, HEAVY, task, (from, to) => {
    for (place = from; place < to; place++) {
      if (areas[place] === 0 || randomFraction(place >> 6, 3) > share) continue;
      const at = 3 * place;
      tangentsOf(normals[at], normals[at + 1], normals[at + 2], tangents);
      const [u, v] = [randomFraction(place, 1) - 0.5, randomFraction(place, 2) - 0.5];
      const scale = 1 / Math.sqrt(1 + u * u + v * v);
      for (let axis = 0; axis < 3; axis++) {
        origin[axis] = places[at + axis];
        direction[axis] = scale * (normals[at + axis] + u * tangents[axis] + v * tangents[3 + axis]);
      }
      const front = !visitAlong(tree, origin, direction, blocks);
      for (let axis = 0; axis < 3; axis++) direction[axis] = -direction[axis];
      const back = !visitAlong(tree, origin, direction, blocks);
      sides[place] = Number(front) - Number(back);
      bothOpen[place] = Number(front && back);
    }
    task.progress(to / radii.length);
  });
  // On a noisy sheet, the points of either skin hide one side from each other, which says nothing about an inside.
  return sides.map((side, own) => {
    let open = 0;
    for (let at = own * size; at < (own + 1) * size; at++) open += bothOpen[neighbours[at]];
    return open > 1 ? 0 : side;
  });
}

function aroundDiscs(points: Bvh, normals: Float32Array, discs: Float64Array): Bvh {
  const tree = { ...points, boxes: points.boxes.slice() };
  const { leaves, starts, centres, boxes } = tree;
  for (let leaf = 0; leaf < leaves; leaf++) {
    const box = 6 * (leaves + leaf);
    for (let place = starts[leaf]; place < starts[leaf + 1]; place++) {
      for (let axis = 0; axis < 3; axis++) {
        const reach = discs[place] * Math.sqrt(Math.max(0, 1 - normals[3 * place + axis] ** 2));
        boxes[box + axis] = Math.min(boxes[box + axis], centres[3 * place + axis] - reach);
        boxes[box + 3 + axis] = Math.max(boxes[box + 3 + axis], centres[3 * place + axis] + reach);
      }
    }
  }
  refit(tree);
  return tree;
}
