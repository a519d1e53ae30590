import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import type { Samples } from '../../geometry/scan/samples.ts';

/** The samples that do not lie on the surface of a body. */
export interface Fates {
  readonly onSheets: Uint32Array;
  readonly buried: Uint32Array;
  readonly leftOut: Uint32Array;
}

export function reportFates({ weights, sampleOf }: Samples, { onSheets, buried, leftOut }: Fates, task: Task): void {
  const pointsIn = (samples: Uint32Array): number => samples.reduce((sum, sample) => sum + weights[sample], 0);
  const percentIn = (samples: Uint32Array): number => Math.round((100 * pointsIn(samples)) / sampleOf.length);
  const open = percentIn(onSheets);
  if (open > 0) {
    task.note(
      `${open}% of the points enclose nothing, and are taken for sheets and thin parts`,
      open > 50
        ? { parameter: 'fillDown', value: true, effect: 'makes terrain solid' }
        : { parameter: 'thickness', effect: 'sets how thick they are' },
    );
  }
  if (percentIn(buried) > 1) {
    task.warn(
      `${percentIn(buried)}% of the points are buried in the solid, as the furniture of a closed room would be`,
      {
        parameter: 'points',
        value: 'sheet',
        effect: 'leaves it hollow',
      },
    );
  }
  if (leftOut.length > 0) {
    task.note(`Left out ${formatCount(pointsIn(leftOut))} of the points, which lie scattered off the surface`, {
      parameter: 'keepStrays',
      value: true,
      effect: 'keeps them',
    });
  }
}
