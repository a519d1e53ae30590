import { NEIGHBOURS, type Neighbourhoods, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { firstInNode, grainOf, WIDEST_GAP } from './grain.ts';
import { quantileOf } from './quantile.ts';
import { merged, reordered, type Samples } from './samples.ts';

/** Sorted samples and their neighbours. */
export interface Scan extends Samples, Neighbourhoods {}

/** Neighbours lie on a line when their breadth is below this. */
export const LINEAR = 0.03;
/** Planes through neighbourhoods rougher than this are too far off to orient. */
const NOISY = 0.075;
/** No fewer samples than this are merged for their noise. */
const FEWEST = 4000;
/** Merging along lines stops when no more than this share of samples lies on them. */
const FEW = 0.02;
const MOST_ROUNDS = 10;

export async function sorted(samples: Samples, scans: ScanKernels, task: Task): Promise<Samples> {
  return reordered(samples, await scans.sort(samples.points, task));
}

export async function withNeighbours(inOrder: Samples, scans: ScanKernels, task: Task): Promise<Scan> {
  return { ...inOrder, ...(await scans.neighbourhoods(inOrder.points, task)) };
}

/**
 * Merges sorted samples until the neighbours of each lie around it on the surface. A scanner puts points far closer
 * together along its lines than across them, and may put them closer together than its noise.
 */
export async function evenOut(inOrder: Samples, scans: ScanKernels, task: Task): Promise<Scan> {
  const { lineLength, gaussian } = grainOf(inOrder.points);
  const rest = task.part(0.8, 0.8);
  const samples = lineLength > 12 ? await mergedInNodes(inOrder, lineLength / 7, scans, task.part(0, 0.1)) : inOrder;
  let first = await withNeighbours(samples, scans, task.part(0.1, 0.8));
  while (gaussian && first.radii.length > FEWEST && quantileOf(first.roughness, 0.5) > NOISY)
    first = await withNeighbours(await mergedInNodes(first, 3, scans, rest), scans, rest);

  let scan = first;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const fewer = mergedAlongLines(scan);
    if (!fewer) break;
    scan = await withNeighbours(await sorted(fewer, scans, rest), scans, rest);
  }
  const areWires =
    scan !== first && scan.breadths.filter((breadth) => breadth < LINEAR).length > 0.6 * scan.radii.length;
  return areWires ? first : scan;
}

/** Each sample on a line takes in its two nearest, if they are free. */
function mergedAlongLines(scan: Scan): Samples | undefined {
  const { breadths, radii, neighbours } = scan;
  const isOnLine = (sample: number): boolean => breadths[sample] < LINEAR && radii[sample] < WIDEST_GAP;
  const free = 2 ** 32 - 1;
  const labels = new Uint32Array(radii.length).fill(free);
  let count = 0;
  for (let sample = 0; sample < labels.length; sample++) {
    if (labels[sample] !== free) continue;
    labels[sample] = count++;
    for (let rank = 0; rank < 2 && isOnLine(sample); rank++) {
      const other = neighbours[sample * NEIGHBOURS + rank];
      if (labels[other] === free && isOnLine(other)) labels[other] = labels[sample];
    }
  }
  return count < (1 - FEW / 2) * labels.length ? merged(scan, labels, count) : undefined;
}

/** The means of the k-d tree's nodes that hold nearest to `size` samples, which is over 1.5. */
function mergedInNodes(inOrder: Samples, size: number, scans: ScanKernels, task: Task): Promise<Samples> {
  const count = inOrder.weights.length;
  const depth = Math.max(Math.round(Math.log2(count / size)), 0);
  const labels = new Uint32Array(count);
  for (let node = 0; node < 2 ** depth; node++)
    labels.fill(node, firstInNode(node, depth, count), firstInNode(node + 1, depth, count));
  return sorted(merged(inOrder, labels, 2 ** depth), scans, task);
}
