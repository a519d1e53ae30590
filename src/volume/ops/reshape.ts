import { INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Field, Span } from '../../field/field.ts';
import { checkDense, padded } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';
import { sampleAmounts } from './amount.ts';
import { mapped, outsideFor } from './sdf-builder.ts';
import { BOTH_SIDES, redistance } from './redistance.ts';
import { builderOn } from './resample.ts';

/** A change of a solid by an amount that varies from place to place. */
export interface Reshaping {
  /** The amounts that were found at the surface. */
  readonly amounts: Span;
  /** The least and the greatest distance from the old surface at which an amount puts a new one. */
  readonly levels: (amount: number) => Span;
  /** Below zero in the new solid. */
  readonly value: (distance: number, amount: number) => number;
}

/** Voxels beyond the furthest level that are measured too, so that the new surface has true values on both sides. */
const RIM = 3;
/** An amount may be larger away from the surface. So many times, the search goes further by `FURTHER` times what it lacked. */
const TRIES = 4;
const FURTHER = 2;

/** Makes the solid in which `value` is below zero. The amount is sampled only as far out and in as the surface moves. */
export async function reshape(
  volume: Volume,
  amount: Field,
  { amounts, levels, value }: Reshaping,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  const { band } = volume;
  const { voxelSize } = volume.grid;
  const solidCore = value(-Infinity, 0) < 0;
  const first = amounts.flatMap(levels);
  let [inward, outward] = [-Math.min(...first, 0), Math.max(...first, 0)];
  for (let tried = 1; ; tried++) {
    const grid = padded(volume.grid, Math.ceil(outward / voxelSize));
    if (band === Infinity) checkDense(grid);
    const wide = await builderOn(volume, grid, band, Math.max(inward, outward) + RIM * voxelSize, kernels, task);
    const sides = BOTH_SIDES.filter((side) => (side < 0 ? inward : outward) > 0 || band < RIM);
    await redistance(wide, { sides, values: 'exact' }, task.part(0, 0.3), kernels);
    const measured = wide.finish();

    const changed = new Float32Array(measured.values.length);
    for (let at = 0; at < changed.length; at++)
      changed[at] = solidCore && measured.values[at] < 0 ? -Infinity : Infinity;
    let [lackIn, lackOut] = [0, 0];
    const take = (places: Uint32Array, found: Float32Array): void => {
      for (let n = 0; n < places.length; n++) {
        const distance = measured.values[places[n]];
        const beyond = Math.max(distance - outward, -inward - distance) > voxelSize;
        const result = value(distance, found[n]);
        const flipped = beyond && result < 0 !== (solidCore && distance < 0);
        if (!flipped) changed[places[n]] = result;
        if (!beyond) continue;
        const [low, high] = levels(found[n]);
        if (high > distance && distance > 0) lackOut = Math.max(lackOut, high - outward);
        if (low < distance && distance < 0) lackIn = Math.max(lackIn, -low - inward);
      }
    };
    await sampleAmounts(amount, measured, measured.outside, take, task.part(0.3, 0.7));
    if (lackIn + lackOut > 0 && tried < TRIES) {
      // An amount that grows faster than the distance has no end, so a try goes at most as far again.
      inward += Math.min(FURTHER * lackIn, inward + RIM * voxelSize);
      outward += Math.min(FURTHER * lackOut, outward + RIM * voxelSize);
      continue;
    }
    if (lackIn + lackOut > 0) {
      const most = Math.max(inward, outward).toPrecision(3);
      task.warn(`The amount keeps growing away from the surface, so the surface was moved by no more than ${most}`);
    }

    const innerTile = solidCore ? INSIDE_TILE : OUTSIDE_TILE;
    const slots = measured.slots.map((slot) => (slot === INSIDE_TILE ? innerTile : slot));
    const result = mapped({ ...measured, slots, values: changed }, band, outsideFor(grid, band), (each) => each);
    await redistance(result, { sides: BOTH_SIDES, values: 'sign' }, task.part(0.7, 1), kernels);
    return result.finish();
  }
}
