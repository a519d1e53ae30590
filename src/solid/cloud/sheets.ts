// Triangles and wires through the samples that no body accounts for. They need no sides, so the triangles of
// neighbouring samples may overlap or disagree.
import type { TriangleSources } from '../../compute/backend.ts';
import { NEIGHBOURS, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import { HEAVY, inChunks } from '../../geometry/in-chunks.ts';
import { LINEAR } from '../../geometry/scan/even-out.ts';
import { bordersOf } from './borders.ts';
import { distance, isCorner, ringOf } from './fans.ts';
import type { Survey } from './survey.ts';

/** A stray this many radii from a sample of a sheet still belongs to it, as a bush does to the ground. */
const STRAY_REACH = 2.5;

export interface Sheets {
  readonly bare: TriangleSources;
  /** The samples that are in neither a body nor a sheet. */
  readonly leftOut: Uint32Array;
}

/** Nothing spans more than `widestGap`. */
export async function sheetsThrough(
  survey: Survey,
  lost: Uint8Array,
  { keepStrays, widestGap }: { readonly keepStrays: boolean; readonly widestGap: number },
  scans: ScanKernels,
  task: Task,
): Promise<Sheets> {
  const { around, areas, rings, skin } = survey;
  const { points, neighbours, radii } = around;
  const { corners, joined } = await bordersOf(survey, lost, widestGap, scans, task.part(0, 0.2));
  const pieces = new DisjointSets(areas.length);
  const listed = indicesWhere(areas.length, (sample) => lost[sample] === 1 && areas[sample] > 0);
  const isNear = (a: number, b: number): boolean => radii[a] <= widestGap || distance(points, a, b) <= widestGap;
  const fan: number[] = [];
  await inChunks(listed.length, 8 * HEAVY, task.part(0.2, 1), (from, to) => {
    for (let n = from; n < to; n++) {
      const own = listed[n];
      ringOf(around, rings, own, fan);
      for (let at = 0; at < fan.length; at++) {
        const a = fan[at];
        const b = fan[(at + 1) % fan.length];
        if (areas[a] === 0 || areas[b] === 0 || !isCorner(around, own, a, b, fan.length)) continue;
        if (!isNear(own, a) || !isNear(own, b)) continue;
        pieces.join(own, a);
        pieces.join(own, b);
        const first = Math.min(a, b);
        // Most triangles are in the fans of all three corners.
        if (first > own || !lost[first] || radii[first] > widestGap || !hasCorner(survey, first, own, a + b - first))
          corners.push(own, a, b);
      }
    }
  });

  // The shortest wires that join what is still apart, as in a spanning tree.
  for (let rank = 0; rank < NEIGHBOURS; rank++) {
    for (const own of listed) {
      if (rank > 0 && joined.has(own)) continue;
      const other = neighbours[own * NEIGHBOURS + rank];
      if (rank === 0 && !isNear(own, other)) corners.push(own, own, own);
      if (
        areas[other] > 0 &&
        isNear(own, other) &&
        (pieces.join(own, other) || rank < 2 * Number(around.breadths[own] < LINEAR))
      )
        corners.push(own, other, other);
    }
  }
  const leftOut: number[] = [];
  for (let own = 0; own < areas.length; own++) {
    if (!lost[own] || areas[own] > 0 || joined.has(own)) continue;
    const nearest = neighbours.subarray(own * NEIGHBOURS, (own + 1) * NEIGHBOURS).find((other) => areas[other] > 0);
    if (
      nearest !== undefined &&
      !skin[nearest] &&
      distance(points, own, nearest) < Math.min(STRAY_REACH * radii[nearest], widestGap)
    )
      corners.push(own, nearest, nearest);
    else if (keepStrays || areas.length <= NEIGHBOURS) corners.push(own, own, own);
    else leftOut.push(own);
  }
  return {
    bare: { kind: 'triangles', positions: points, triangles: new Uint32Array(corners) },
    leftOut: Uint32Array.from(leftOut),
  };
}

const otherFan: number[] = [];

function hasCorner(survey: Survey, sample: number, a: number, b: number): boolean {
  ringOf(survey.around, survey.rings, sample, otherFan);
  const { length } = otherFan;
  const at = otherFan.indexOf(a);
  const adjacent = at >= 0 && (otherFan[(at + 1) % length] === b || otherFan[(at + length - 1) % length] === b);
  return adjacent && isCorner(survey.around, sample, a, b, length);
}
