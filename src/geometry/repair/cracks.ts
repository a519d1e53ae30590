import type { Task } from '../../core/task.ts';
import { buildBvh, visitNear } from '../bvh.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import { faceOf, previousSide } from '../edges.ts';
import { HEAVY, inChunks } from '../in-chunks.ts';
import { between, dot, longestEdge } from '../measure.ts';
import { meetingPoints } from './meeting-points.ts';
import { leadsTo, openEdgesOf, patienceFor, type OpenEdges } from './open-edges.ts';
import { mergePoints, type WorkMesh } from './work-mesh.ts';

/** The widest crack, as a share of the extent of the two faces beside it. Shrinking faces by 5% makes about 0.05. */
const WIDEST = 0.11;
/** Where more than two faces meet at a crack, all pairs this close to the best are closed. */
const NEARLY_BEST = 1.3;

/** Joins the open edges that run side by side. Gaps are judged by the faces beside them, never by an absolute size. */
export async function closeCracks(work: WorkMesh, task: Task): Promise<WorkMesh> {
  const open = openEdgesOf(work);
  if (open.sides.length === 0) return work;
  const clusters = await matchEdges(work, open, task);
  if (!clusters) return work;
  const target = new Uint32Array(work.positions.length / 3).map((_, point) => clusters.rootOf(point));
  return mergePoints({ ...work, positions: await meetingPoints(work, open, target, task) }, target, task);
}

async function matchEdges(work: WorkMesh, open: OpenEdges, task: Task): Promise<DisjointSets | undefined> {
  const { positions, triangles } = work;
  const { sides, points } = open;
  const middles = new Float64Array(3 * sides.length);
  const reaches = new Float64Array(sides.length);
  for (let edge = 0; edge < sides.length; edge++) {
    for (let axis = 0; axis < 3; axis++) {
      middles[3 * edge + axis] =
        (positions[3 * points[2 * edge] + axis] + positions[3 * points[2 * edge + 1] + axis]) / 2;
    }
    reaches[edge] = 1.3 * WIDEST * longestEdge(positions, triangles, faceOf(sides[edge]));
  }
  const tree = await buildBvh(middles, task);

  const best = new Float32Array(sides.length).fill(Infinity);
  /** Two matching ends and their misfit, in turn. */
  const pairs: number[] = [];
  const middle = new Float64Array(3);
  const patience = patienceFor(open);
  let edge = 0;
  let tries = 0;
  const tryPair = (other: number): boolean => {
    // The edge with the larger face looks for the other.
    if (reaches[other] > reaches[edge] || (reaches[other] === reaches[edge] && other <= edge)) return false;
    const x = middles[3 * other] - middle[0];
    const y = middles[3 * other + 1] - middle[1];
    const z = middles[3 * other + 2] - middle[2];
    if (
      x * x + y * y + z * z <= reaches[edge] * reaches[edge] &&
      faceOf(sides[other]) !== faceOf(sides[edge]) &&
      compare(work, open, edge, other)
    ) {
      pairs.push(2 * edge, fit.end, fit.backToBack ? 0 : fit.misfit);
      if (!fit.backToBack) {
        best[edge] = Math.min(best[edge], fit.misfit);
        best[other] = Math.min(best[other], fit.misfit);
      }
      tries += patience / 16;
    }
    return ++tries > patience;
  };
  await inChunks(sides.length, HEAVY, task, (from, to) => {
    for (let at = from; at < to; at++) {
      edge = tree.order[at];
      tries = 0;
      for (let axis = 0; axis < 3; axis++) middle[axis] = middles[3 * edge + axis];
      visitNear(tree, middle, middle, reaches[edge], tryPair);
    }
  });
  if (pairs.length === 0) return undefined;

  const clusters = new DisjointSets(positions.length / 3);
  for (let at = 0; at < pairs.length; at += 3) {
    const [end, otherEnd] = [pairs[at], pairs[at + 1]];
    const isBestFor = (bank: number): boolean => pairs[at + 2] <= NEARLY_BEST * best[bank >> 1] + 1e-3;
    // A third face at a crack joins the other two, but only if it fits well.
    if (Number(isBestFor(end)) + Number(isBestFor(otherEnd)) < (pairs[at + 2] < WIDEST / 2 ? 1 : 2)) continue;
    clusters.join(points[end], points[otherEnd]);
    clusters.join(points[end ^ 1], points[otherEnd ^ 1]);
  }
  return clusters;
}

/** An edge, and how its face extends from it. */
class Flank {
  readonly along = new Float64Array(3);
  readonly inward = new Float64Array(3);
  length = 0;
  height = 0;
  /** The face's extent along the edge. */
  span = 0;

  measure({ positions, triangles }: WorkMesh, { sides, points }: OpenEdges, edge: number): void {
    const { along, inward } = this;
    between(positions, points[2 * edge], points[2 * edge + 1], along);
    between(positions, points[2 * edge], triangles[previousSide(sides[edge])], inward);
    this.length = Math.sqrt(dot(along, along));
    const apex = dot(inward, along) / this.length;
    for (let axis = 0; axis < 3; axis++) {
      along[axis] /= this.length;
      inward[axis] -= apex * along[axis];
    }
    this.height = Math.sqrt(dot(inward, inward));
    for (let axis = 0; axis < 3; axis++) inward[axis] /= this.height;
    this.span = Math.max(this.length, apex) - Math.min(0, apex);
  }
}

const [near, far] = [new Flank(), new Flank()];
const gap = new Float64Array(3);
/** What `compare` found. `end` is the other edge's end that meets the first edge's start. */
const fit = { end: 0, misfit: 0.5, backToBack: false };

/** Whether two edges are the two banks of a crack. Gaps along and across count apart, which keeps slivers in order. */
function compare(work: WorkMesh, open: OpenEdges, edge: number, other: number): boolean {
  near.measure(work, open, edge);
  far.measure(work, open, other);
  const parallel = dot(near.along, far.along);
  const unlike = Math.sqrt(
    Math.max(0, near.length ** 2 + far.length ** 2 - 2 * near.length * far.length * Math.abs(parallel)),
  );
  if (!(unlike <= 0.25 * near.length)) return false;
  const slack = 1e-4 * near.length;
  const heights = near.height + far.height + 10 * slack;
  const folding = dot(near.inward, far.inward);
  fit.end = 2 * other + (parallel > 0 ? 0 : 1);
  fit.backToBack = folding > 0.9999;
  const sineSquared = Math.max(0, 1 - folding ** 2);
  const skew =
    (Math.sqrt(Math.max(0, 1 - parallel ** 2)) * near.length) / (Math.min(near.height, far.height) + 10 * slack);
  fit.misfit = 0;
  for (let k = 0; k < 2; k++) {
    const point = open.points[2 * edge + k];
    const partner = open.points[fit.end ^ k];
    between(work.positions, point, partner, gap);
    const along = dot(gap, near.along);
    const across = Math.sqrt(Math.max(0, dot(gap, gap) - along * along));
    const slip = Math.abs(along) / (near.span + far.span);
    if (slip + across / heights > WIDEST) return false;
    const [intoNear, intoFar] = [dot(gap, near.inward), dot(gap, far.inward)];
    // The two skins of a thin wall run side by side too, but they do not close in on each other as a wedge does.
    const offPlane = Math.sqrt(Math.max(0, across ** 2 - intoNear ** 2));
    const step = Math.max(0, offPlane - 0.05 * Math.sqrt(sineSquared) * heights - slack);
    if (folding > 0.7 && step > 0) return false;
    // Where an edge spans the gap, a narrow face is missing. That is a hole.
    if (across > slack && leadsTo(open, point, (next) => next === partner)) return false;

    let width = (across + 30 * step) / heights;
    if (sineSquared > 0.2) {
      // How far each face must grow to reach the line where their planes cross.
      const nearGrowth = Math.abs(folding * intoFar - intoNear) / (near.height + 10 * slack);
      const farGrowth = Math.abs(intoFar - folding * intoNear) / (far.height + 10 * slack);
      width = (nearGrowth + farGrowth) / (2 * sineSquared);
    }
    fit.misfit = Math.max(fit.misfit, slip + width + unlike / near.length + skew / 4);
  }
  return true;
}
