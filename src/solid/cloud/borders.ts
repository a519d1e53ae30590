// Where a sparse sheet meets something denser, as a floor meets a statue, the neighbours of its last samples all lie on the
// other. Those samples seem to be strays, and leave a moat. So the border is looked at again, without the dense samples.
import { NEIGHBOURS, type Neighbourhoods, type ScanKernels } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { HEAVY, inChunks } from '../../geometry/in-chunks.ts';
import { isCorner, ringOf } from './fans.ts';
import type { Survey } from './survey.ts';

/** A neighbourhood of less roughness lies on one sheet. Its noise is up to a tenth of its radius. */
const FLAT = 0.02;
/** In radii of such a neighbourhood: a sample this near to its plane continues it. */
const IN_PLANE = 0.2;
/** In the same radii: a sample with a smaller neighbourhood is on something denser. */
const DENSER = 0.7;

/** What a sample is to the border. The fans of the last two cover it. */
const [BESIDE, ON_SHEET, CROWDED] = [1, 2, 3];

export interface Borders {
  /** Three samples for each triangle. */
  readonly corners: number[];
  /** The samples that were crowded by denser ones, and are now part of a sheet. */
  readonly joined: ReadonlySet<number>;
}

/** `lost` has 1 for each sample that no body accounts for. A neighbourhood wider than `widestGap` spans two things. */
export async function bordersOf(
  survey: Survey,
  lost: Uint8Array,
  widestGap: number,
  scans: ScanKernels,
  task: Task,
): Promise<Borders> {
  const roles = await rolesOf(survey, lost, widestGap, task.part(0, 0.3));
  const listed = indicesWhere(roles.length, (sample) => roles[sample] > 0);
  const corners: number[] = [];
  if (listed.length === 0) return { corners, joined: new Set() };

  const { points } = survey.around;
  const members = gather(listed, await scans.sort(gather(points, listed, 3), task.part(0.3, 0.4)), 1);
  const around = await scans.neighbourhoods(gather(points, members, 3), task.part(0.4, 0.6));
  const { rings } = await scans.cells(around, undefined, task.part(0.6, 0.8));
  const fan: number[] = [];
  await inChunks(members.length, 8 * HEAVY, task.part(0.8, 1), (from, to) => {
    for (let own = from; own < to; own++) {
      if (roles[members[own]] === BESIDE) continue;
      ringOf(around, rings, own, fan);
      fan.forEach((a, at) => {
        const b = fan[(at + 1) % fan.length];
        if (isCorner(around, own, a, b, fan.length)) corners.push(members[own], members[a], members[b]);
      });
    }
  });
  return { corners, joined: new Set(corners.filter((sample) => roles[sample] === CROWDED)) };
}

async function rolesOf(
  { around, areas }: Survey,
  lost: Uint8Array,
  widestGap: number,
  task: Task,
): Promise<Uint8Array> {
  const { neighbours, radii, roughness } = around;
  const roles = new Uint8Array(lost.length);
  const raise = (sample: number, role: number): void => void (roles[sample] = Math.max(roles[sample], role));
  const isSound = (sample: number): boolean => areas[sample] > 0 && roughness[sample] < FLAT;
  await inChunks(lost.length, 8 * HEAVY, task, (from, to) => {
    for (let own = from; own < to; own++) {
      if (!lost[own] || !isSound(own) || radii[own] > widestGap) continue;
      const first = own * NEIGHBOURS;
      for (let at = first; at < first + NEIGHBOURS; at++) {
        const other = neighbours[at];
        if (isSound(other) || heightOf(around, own, other) > IN_PLANE * radii[own]) continue;
        const foot = footOf(around, own, other);
        if (foot < 0) continue;
        raise(other, CROWDED);
        raise(foot, BESIDE);
        raise(own, ON_SHEET);
      }
      for (let at = first; at < first + NEIGHBOURS && roles[own] === ON_SHEET; at++) raise(neighbours[at], BESIDE);
    }
  });
  return roles;
}

/** Of the dense samples that crowd one, that nearest to the plane of a sample on the sheet; or −1 if there are few. */
function footOf(around: Neighbourhoods, onSheet: number, crowded: number): number {
  const { neighbours, radii } = around;
  let [foot, count] = [-1, 0];
  for (let at = crowded * NEIGHBOURS; at < (crowded + 1) * NEIGHBOURS; at++) {
    const other = neighbours[at];
    if (radii[other] >= DENSER * radii[onSheet]) continue;
    count++;
    if (foot < 0 || heightOf(around, onSheet, other) < heightOf(around, onSheet, foot)) foot = other;
  }
  return 4 * count >= NEIGHBOURS ? foot : -1;
}

/** How far another sample lies from a sample's plane. */
function heightOf({ points, planes }: Neighbourhoods, own: number, other: number): number {
  let height = 0;
  for (let axis = 0; axis < 3; axis++)
    height += planes[3 * own + axis] * (points[3 * other + axis] - points[3 * own + axis]);
  return Math.abs(height);
}
