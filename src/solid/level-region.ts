import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import { marginOf, signedMargins } from '../compute/rule.ts';
import { hasInside } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Field } from '../field/field.ts';
import type { Region, SolidOptions } from '../field/region.ts';
import { frameOf, toWorld } from '../geometry/frame.ts';
import { centresOf, radiusOf } from './blocks.ts';
import { classify, UNDECIDED } from './classify.ts';
import { boxOf, checkDense } from './grid.ts';
import { joined } from './pieces.ts';

/** A distance changes by no more than the way travelled. This allows for the error of its sum or interpolation. */
const STEEPEST = 1.5;

/** The space where any field is below a level; or, for winding numbers that have lost their surface, inside by a rule. */
export function levelRegion(
  field: Field,
  { rule, level, thickness }: SolidOptions & { level: number },
  grid: Grid,
  compute: Compute,
): Region {
  const { bounds = boxOf(grid), quantity } = field;
  const frame = frameOf(bounds);
  const isDistance = quantity === 'sdf' || quantity === 'udf' || quantity === 'smooth-distance';
  const margin = (value: number): number => (quantity === 'winding' ? marginOf(rule, value) : Math.abs(value - level));

  async function margins(points: Float32Array, task: Task, coherent?: boolean): Promise<Float32Array> {
    const { values } = await field.sample(toWorld(frame, points), task, { coherent, margin });
    return quantity === 'winding' ? signedMargins(rule, values) : values.map((value) => value - level);
  }

  return {
    compute,
    frame,
    bounds,

    thickness,
    gentle: 0,
    margins,
    sides(grid, task) {
      if (!isDistance) checkDense(grid);
      const judge = async (blocks: readonly number[], side: number, part: Task): Promise<Uint8Array> => {
        if (!isDistance) return new Uint8Array(blocks.length / 3).fill(UNDECIDED);
        const needed = STEEPEST * radiusOf(grid, side) * frame.unit;
        const found = await margins(centresOf(grid, blocks, side), part);
        return Uint8Array.from(found, (value) => (Math.abs(value) > needed ? Number(value < 0) : UNDECIDED));
      };
      return classify(grid, judge, margins, task);
    },
    faces: async () => ({ exposed: joined([]), bare: joined([]), closed: false }),
    reportLosses(_, sides, task) {
      if (hasInside(sides)) return;
      task.warn(
        `The volume is empty: the field is ${quantity === 'winding' ? 'inside' : `below ${level}`} at no voxel`,
      );
    },
  };
}
