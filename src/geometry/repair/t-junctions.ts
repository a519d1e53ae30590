import type { Task } from '../../core/task.ts';
import { buildBoxTree, visitNear } from '../box-tree.ts';
import { faceOf, previousSide } from '../edges.ts';
import { gather, indicesWhere } from '../gather.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';
import { between, dot, faceNormal } from '../measure.ts';
import { mergePoints, pickFaces, type Draft } from './draft.ts';
import { leadsTo, openEdgesOf, patienceFor, type OpenEdges } from './open-edges.ts';

/** How far off an edge a point may lie, as shares of the edge's length and of its face's height. */
const OFF_LENGTH = 0.004;
const OFF_HEIGHT = 0.05;

/** Splits each open edge at the points of other open edges that run along it, so that the pieces pair up. */
export async function splitTJunctions(draft: Draft, task: Task): Promise<Draft> {
  const open = openEdgesOf(draft);
  if (open.sides.length === 0) return draft;
  const stops = await findStops(draft, open, task);
  if (stops.size === 0) return draft;

  const { triangles } = draft;
  const split = new Set([...stops.keys()].map(faceOf));
  const whole = indicesWhere(triangles.length / 3, (face) => !split.has(face));
  const parents: number[] = [];
  const corners: number[] = [];
  for (const face of split) {
    const sides = [3 * face, 3 * face + 1, 3 * face + 2].map((side) => [triangles[side], ...(stops.get(side) ?? [])]);
    fan(sides, corners);
    while (3 * parents.length < corners.length) parents.push(face);
  }
  const faces = new Uint32Array(whole.length + parents.length);
  faces.set(whole);
  faces.set(parents, whole.length);
  const picked = pickFaces(draft, faces);
  picked.triangles.set(corners, 3 * whole.length);
  return mergePoints(picked, undefined, task);
}

/** For each side that has them, the points on it in order. */
async function findStops({ positions, triangles }: Draft, open: OpenEdges, task: Task): Promise<Map<number, number[]>> {
  const { sides, points, endsAt } = open;
  const candidates = indicesWhere(positions.length / 3, (point) => endsAt.starts[point + 1] > endsAt.starts[point]);
  const tree = await buildBoxTree(gather(positions, candidates, 3), task);
  const stops = new Map<number, number[]>();
  const [along, offset, normal] = [0, 1, 2].map(() => new Float64Array(3));
  const patience = patienceFor(open);

  const search = (edge: number): void => {
    const [a, b, apex] = [points[2 * edge], points[2 * edge + 1], triangles[previousSide(sides[edge])]];
    between(positions, a, b, along);
    const length = Math.sqrt(dot(along, along));
    const height = (2 * faceNormal(positions, triangles, faceOf(sides[edge]), normal)) / length;
    const reach = Math.min(OFF_LENGTH * length, OFF_HEIGHT * height);
    /** How far along the edge's line the point lies, or NaN if it is off that line. */
    const placeOf = (point: number): number => {
      between(positions, a, point, offset);
      const ahead = dot(offset, along) / length;
      return dot(offset, offset) - ahead * ahead <= (reach * Math.max(1, Math.abs(ahead) / length)) ** 2 ? ahead : NaN;
    };
    const runsAlong = (next: number): boolean => !Number.isNaN(placeOf(next));
    const found: number[] = [];
    let tries = 0;
    visitNear(tree, positions.subarray(3 * a, 3 * a + 3), positions.subarray(3 * b, 3 * b + 3), reach, (item) => {
      const point = candidates[item];
      if (point === a || point === b || point === apex) return false;
      const ahead = placeOf(point);
      if (ahead > 1e-4 * length && ahead < (1 - 1e-4) * length && leadsTo(open, point, runsAlong)) found.push(point);
      return ++tries > patience;
    });
    if (found.length > 0)
      stops.set(
        sides[edge],
        found.sort((p, q) => placeOf(p) - placeOf(q)),
      );
  };
  await inChunks(sides.length, HEAVY, task, (from, to) => {
    for (let edge = from; edge < to; edge++) search(edge);
  });
  return stops;
}

/** Appends the triangles of a face whose three sides are each a corner followed by the points along that side. */
function fan(sides: number[][], corners: number[]): void {
  const first = sides.findIndex((side) => side.length > 1);
  if (first < 0) {
    corners.push(sides[0][0], sides[1][0], sides[2][0]);
    return;
  }
  const [base, after, before] = [0, 1, 2].map((k) => sides[(first + k) % 3]);
  base.forEach((point, k) => {
    fan([[point], k === base.length - 1 ? after : [base[k + 1]], k === 0 ? before : [before[0]]], corners);
  });
}
