import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import { isInside, marginOf, plainRule, signedMargins } from '../compute/rule.ts';
import { hasInside } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import { enclose, isSparse } from '../field/enclose.ts';
import { quantities, type Field } from '../field/field.ts';
import type { SolidOptions } from '../field/solid.ts';
import { frameOf, toWorld } from '../geometry/frame.ts';
import { centresOf, radiusOf } from './blocks.ts';
import { classify, UNDECIDED } from './classify.ts';
import { boxOf, checkDense } from './grid.ts';
import { joined } from './pieces.ts';
import type { Region } from './region.ts';

/** The space where any field is below a level; or, for winding numbers that have lost their surface, inside by a rule. */
export function levelRegion(
  field: Field,
  { rule, level, thickness }: SolidOptions & { level: number },
  grid: Grid,
  compute: Compute,
): Region {
  const { bounds = boxOf(grid), quantity } = field;
  const frame = frameOf(bounds);
  const { byRule } = quantities[quantity];
  const plain = plainRule(rule);
  const margin = (value: number): number => (byRule ? marginOf(plain, value) : Math.abs(value - level));

  async function margins(points: Float32Array, task: Task, coherent?: boolean): Promise<Float32Array> {
    const { values } = await field.sample(toWorld(frame, points), task, { coherent, margin });
    return byRule ? signedMargins(plain, values) : values.map((value) => value - level);
  }

  function verdictOn(low: number, high: number): number {
    if (!byRule) return high < level ? 1 : low > level ? 0 : UNDECIDED;
    const middle = (low + high) / 2;
    return margin(middle) > high - middle ? Number(isInside(plain, middle)) : UNDECIDED;
  }

  return {
    compute,
    frame,
    bounds,
    thickness,
    gentle: 0,
    margins,
    sides(grid, task) {
      if (!isSparse(field)) checkDense(grid);
      const judge = async (blocks: readonly number[], side: number, part: Task): Promise<Uint8Array> => {
        const verdicts = new Uint8Array(blocks.length / 3).fill(UNDECIDED);
        if (!isSparse(field)) return verdicts;
        const centres = toWorld(frame, centresOf(grid, blocks, side));
        const { low, high } = await enclose(field, centres, radiusOf(grid, side) * frame.unit, part);
        return verdicts.map((_, block) => verdictOn(low[block], high[block]));
      };
      return classify(grid, judge, margins, task, compute.backend);
    },
    faces: async () => ({ exposed: joined([]), bare: joined([]), closed: false }),
    reportLosses(_, sides, task) {
      if (hasInside(sides)) return;
      task.warn(`The volume is empty: the field is ${byRule ? 'inside' : `below ${level}`} at no voxel`);
    },
  };
}
