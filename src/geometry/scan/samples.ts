import type { Task } from '../../core/task.ts';
import type { Frame } from '../frame.ts';
import { gather } from '../gather.ts';
import { inChunks, LIGHT } from '../in-chunks.ts';
import { CellTable } from './cell-table.ts';

/** What stands for a cloud while it is analysed: each sample is the mean of some nearby points, in a local frame. */
export interface Samples {
  readonly points: Float32Array;
  /** From the cloud's own. */
  readonly normals?: Float32Array;
  /** How many of the cloud's points each stands for. */
  readonly weights: Float32Array;
  /** The sample of each of the cloud's points. */
  readonly sampleOf: Uint32Array;
}

/** One sample for the points in each cube of side `cell`, which is at least 2⁻³⁰. */
export async function samplesInCells(
  positions: Float64Array,
  normals: Float32Array | undefined,
  { centre, unit }: Frame,
  cell: number,
  task: Task,
): Promise<Samples> {
  const count = positions.length / 3;
  const points = new Float32Array(positions.length);
  const labels = new Uint32Array(count);
  const table = new CellTable();
  await inChunks(count, LIGHT / 4, task, (from, to) => {
    // The odd shift keeps a plane of points at a round coordinate from lying between two layers of cells.
    const [scale, shift] = [1 / cell, 0.318];
    for (let point = from; point < to; point++) {
      const x = (points[3 * point] = (positions[3 * point] - centre[0]) / unit);
      const y = (points[3 * point + 1] = (positions[3 * point + 1] - centre[1]) / unit);
      const z = (points[3 * point + 2] = (positions[3 * point + 2] - centre[2]) / unit);
      labels[point] = table.add(
        Math.floor(x * scale + shift),
        Math.floor(y * scale + shift),
        Math.floor(z * scale + shift),
      );
    }
    task.progress(to / count);
  });
  return { ...meansOf(points, normals, undefined, labels, table.count), sampleOf: labels };
}

/** One sample for those with each label below `count`. */
export function merged({ points, normals, weights, sampleOf }: Samples, labels: Uint32Array, count: number): Samples {
  return { ...meansOf(points, normals, weights, labels, count), sampleOf: gather(labels, sampleOf, 1) };
}

export function reordered({ points, normals, weights, sampleOf }: Samples, order: Uint32Array): Samples {
  const ranks = new Uint32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return {
    points: gather(points, order, 3),
    normals: normals && gather(normals, order, 3),
    weights: gather(weights, order, 1),
    sampleOf: gather(ranks, sampleOf, 1),
  };
}

function meansOf(
  points: Float32Array,
  normals: Float32Array | undefined,
  weights: Float32Array | undefined,
  labels: Uint32Array,
  count: number,
): Omit<Samples, 'sampleOf'> {
  const means = new Float32Array(3 * count);
  const totals = new Float32Array(count);
  for (let point = 0; point < labels.length; point++) {
    const label = labels[point];
    const weight = weights ? weights[point] : 1;
    const share = weight / (totals[label] += weight);
    for (let axis = 0; axis < 3; axis++)
      means[3 * label + axis] += share * (points[3 * point + axis] - means[3 * label + axis]);
  }
  return { points: means, weights: totals, normals: normals && meanNormals(normals, labels, count) };
}

/** Where both sides of a thin wall meet in a sample, the side that came first stays. */
function meanNormals(normals: Float32Array, labels: Uint32Array, count: number): Float32Array {
  const sums = new Float32Array(3 * count);
  for (let from = 0; from < normals.length; from += 3) {
    const to = 3 * labels[from / 3];
    if (sums[to] * normals[from] + sums[to + 1] * normals[from + 1] + sums[to + 2] * normals[from + 2] < -0.5) continue;
    for (let axis = 0; axis < 3; axis++) sums[to + axis] += normals[from + axis];
  }
  for (let at = 0; at < sums.length; at += 3) {
    const scale = 1 / (Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2) || 1);
    for (let axis = 0; axis < 3; axis++) sums[at + axis] *= scale;
  }
  return sums;
}
