import type { Task } from '../../core/task.ts';
import { buildBvh, visitNear } from '../bvh.ts';
import { faceOf, previousSide } from '../edges.ts';
import { gather, indicesWhere } from '../gather.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';
import { dot, faceNormal } from '../measure.ts';
import { leadsTo, openEdgesOf, patienceFor, type OpenEdges } from './open-edges.ts';
import { pickFaces, workMeshOf, type WorkMesh } from './work-mesh.ts';

/** How far off an edge a point may lie, as shares of the edge's length and of its face's height. */
const OFF_LENGTH = 0.004;
const OFF_HEIGHT = 0.05;

/** Splits each open edge at the points of other open edges that run along it, so that the pieces pair up. */
export async function splitTJunctions(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const open = openEdgesOf(work);
  if (open.sides.length === 0) return work;
  const stops = await findStops(work, open, task);
  if (stops.size === 0) return work;

  const { triangles } = work;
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
  const picked = pickFaces(work, faces);
  picked.triangles.set(corners, 3 * whole.length);
  return workMeshOf(picked, task);
}

/** For each side that has them, the points on it in order. */
async function findStops(
  { positions, triangles }: WorkMesh,
  open: OpenEdges,
  task: Task,
): Promise<Map<number, number[]>> {
  const { sides, points, nextEnds } = open;
  const candidates = gather(
    points,
    indicesWhere(points.length, (end) => nextEnds[end] === 0),
    1,
  );
  const tree = await buildBvh(gather(positions, candidates, 3), task);
  const stops = new Map<number, number[]>();
  const [start, along, stop, normal] = [0, 1, 2, 3].map(() => new Float64Array(3));
  const patience = patienceFor(sides);
  let [side, tries, square, reach] = [0, 0, 0, 0];

  /** How far along the edge the point lies, from 0 to 1 between its ends, or NaN if it is off the edge's line. */
  const placeOf = (point: number): number => {
    const x = positions[3 * point] - start[0];
    const y = positions[3 * point + 1] - start[1];
    const z = positions[3 * point + 2] - start[2];
    const ahead = (x * along[0] + y * along[1] + z * along[2]) / square;
    return x * x + y * y + z * z - ahead * ahead * square <= reach * reach * Math.max(1, ahead * ahead) ? ahead : NaN;
  };
  const isInLine = (point: number): boolean => !Number.isNaN(placeOf(point));
  const tryPoint = (item: number): boolean => {
    const point = candidates[item];
    const ahead = placeOf(point);
    if (ahead > 1e-4 && ahead < 1 - 1e-4 && point !== triangles[previousSide(side)] && leadsTo(open, point, isInLine)) {
      if (!stops.get(side)?.push(point)) stops.set(side, [point]);
    }
    return ++tries > patience;
  };
  await inChunks(sides.length, HEAVY, task, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      side = sides[edge];
      tries = 0;
      for (let axis = 0; axis < 3; axis++) {
        start[axis] = positions[3 * points[2 * edge] + axis];
        stop[axis] = positions[3 * points[2 * edge + 1] + axis];
        along[axis] = stop[axis] - start[axis];
      }
      square = dot(along, along);
      const area = faceNormal(positions, triangles, faceOf(side), normal);
      reach = Math.min(OFF_LENGTH * square, OFF_HEIGHT * 2 * area) / Math.sqrt(square);
      visitNear(tree, start, stop, reach, tryPoint);
      stops.get(side)?.sort((p, q) => placeOf(p) - placeOf(q));
    }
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
