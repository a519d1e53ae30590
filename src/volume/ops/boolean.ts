import type { Task } from '../../core/task.ts';
import { perAxis } from '../../geometry/bounds.ts';
import { checkDense, padded } from '../grid.ts';
import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Grid, type Volume } from '../volume.ts';
import { dilated } from './cell-mask.ts';
import { brickCount, Draft, outsideFor } from './draft.ts';
import { asDistance, BOTH_SIDES, redistance } from './redistance.ts';
import { copyCell, draftOn, layersOn } from './resample.ts';
import type { Side } from './surface-points.ts';

export interface BooleanOptions {
  readonly operation: 'union' | 'intersection' | 'difference';
  /** The radius of the fillet where the surfaces meet. */
  readonly blend: number;
}

/** Every operation is a union of solids turned inside out or not: result = s·min(s·a, t·b), with these s and t. */
const signs = { union: [1, 1], intersection: [-1, -1], difference: [-1, 1] } as const;
type Signs = readonly [a: Side, b: Side];

/** The result takes on B's band if that is the narrower, unless it is under this many voxels. */
const NARROWEST_BAND = 2;

/** Combines two solids on the voxels of the first. Only where their surfaces come near each other are distances measured anew. */
export async function combineVolumes(
  first: Volume,
  second: Volume,
  { operation, blend }: BooleanOptions,
  task: Task,
): Promise<Volume> {
  const a = await asDistance(first, task.part(0, 0.1));
  const b = await withBandOf(
    await asDistance(second, task.part(0.1, 0.2)),
    Math.min(a.outside, NARROWEST_BAND * a.grid.voxelSize),
    a,
    task,
  );
  const { voxelSize } = a.grid;
  const band = a.band === Infinity || b.band === Infinity || b.outside >= a.outside ? a.band : b.outside / voxelSize;
  // A fillet between surfaces that lie on each other stands out by 1 − √½ of its radius.
  const grid = padded(
    gridFor(operation, a.grid, b.grid),
    operation === 'union' ? Math.ceil((0.3 * blend) / voxelSize) : 0,
  );
  if (band === Infinity) checkDense(grid);
  const outside = outsideFor(grid, band);
  const [signA] = signs[operation];

  if (blend > 0) {
    const roomy = padded(grid, operation === 'union' ? 0 : Math.ceil(blend / voxelSize));
    const [wideA, wideB] = await widenedNearEachOther(
      a,
      b,
      signs[operation],
      roomy,
      band,
      Math.max(outside, blend),
      task.part(0.2, 0.6),
    );
    const result = new Draft(grid, band, outside, 1.5 * (brickCount(a) + brickCount(b)));
    const seam = await unite(wideA, wideB, signs[operation], blend, result, task);
    const cells = dilated(seam, cellCounts(grid), outside / voxelSize);
    await redistance(result, { sides: BOTH_SIDES, values: 'sign', cells }, task.part(0.6, 1));
    return result.finish();
  }

  const operands = [a, b];
  if (band === Infinity || b.band === Infinity) {
    // A full band ends with its grid, so it is carried on over the other's.
    for (const [index, operand] of operands.entries()) {
      if (operand.band === Infinity ? covers(operand.grid, grid) : band < Infinity) continue;
      const draft = await draftOn(operand, grid, band, outside, task);
      await redistance(
        draft,
        { sides: operand.band === Infinity ? [1] : BOTH_SIDES, values: 'exact' },
        task.part(0.2 + 0.2 * index, 0.4 + 0.2 * index),
      );
      operands[index] = draft.finish();
    }
  }
  const result = new Draft(grid, band, outside, 1.5 * (brickCount(a) + brickCount(b)));
  const seam = await unite(operands[0], operands[1], signs[operation], 0, result, task);
  // The minimum is exact outside a union. Inside, it still measures to faces that are now buried.
  await redistance(result, { sides: [signA > 0 ? -1 : 1], values: 'bound', cells: seam }, task.part(0.6, 1));
  return result.finish();
}

/** `volume`, or if it knows its distances less far than `least`, a copy that knows them through the usual band of `like`. */
async function withBandOf(volume: Volume, least: number, like: Volume, task: Task): Promise<Volume> {
  if (volume.band === Infinity || volume.outside >= least) return volume;
  const outside = Math.min(like.outside, 3 * like.grid.voxelSize);
  const band = outside / volume.grid.voxelSize;
  const draft = await draftOn(volume, padded(volume.grid, Math.ceil(band - volume.band)), band, outside, task);
  await redistance(draft, { sides: BOTH_SIDES, values: 'exact' }, task.part(0.2, 0.2));
  return draft.finish();
}

/** The first and last voxel of `other`, as places along an axis of `grid`. */
function spanOn(grid: Grid, other: Grid, axis: number): [first: number, last: number] {
  const first = (other.origin[axis] - grid.origin[axis]) / grid.voxelSize;
  return [first + 1e-3, first + ((other.size[axis] - 1) * other.voxelSize) / grid.voxelSize - 1e-3];
}

function covers(outer: Grid, inner: Grid): boolean {
  return outer.size.every((side, axis) => spanOn(outer, inner, axis).every((place) => place >= 0 && place <= side - 1));
}

function gridFor(operation: BooleanOptions['operation'], a: Grid, b: Grid): Grid {
  if (operation === 'difference') return a;
  const [lower, higher] = operation === 'union' ? [Math.min, Math.max] : [Math.max, Math.min];
  // Starting on one of A's bricks, so that those can be copied whole.
  const first = perAxis((axis) => lower(BRICK * Math.floor(spanOn(a, b, axis)[0] / BRICK), 0));
  const last = perAxis((axis) => higher(Math.ceil(spanOn(a, b, axis)[1]), a.size[axis] - 1));
  return {
    origin: perAxis((axis) => a.origin[axis] + first[axis] * a.voxelSize),
    voxelSize: a.voxelSize,
    size: perAxis((axis) => Math.max(last[axis] - first[axis] + 1, 1)),
  };
}

/** Both on one grid, with distances up to `outside` wherever a fillet may need them. */
async function widenedNearEachOther(
  a: Volume,
  b: Volume,
  sides: Signs,
  grid: Grid,
  band: number,
  outside: number,
  task: Task,
): Promise<Volume[]> {
  const drafts = [await draftOn(a, grid, band, outside, task), await draftOn(b, grid, band, outside, task)];
  const [nearA, nearB] = drafts.map(({ slots }) =>
    dilated(
      Uint8Array.from(slots, (slot) => +(slot >= 0)),
      cellCounts(grid),
      outside / grid.voxelSize,
    ),
  );
  const cells = nearA.map((near, cell) => near & nearB[cell]);
  for (const [index, draft] of drafts.entries()) {
    await redistance(draft, { sides: [sides[index]], values: 'exact', cells }, task.part(index / 2, (index + 1) / 2));
  }
  return drafts.map((draft) => draft.finish());
}

/** Fills the result, and returns the cells in which both surfaces are near. */
async function unite(
  a: Volume,
  b: Volume,
  [signA, signB]: Signs,
  blend: number,
  result: Draft,
  task: Task,
): Promise<Uint8Array> {
  const { grid, outside } = result;
  const [layerOfA, layerOfB] = [layersOn(a, grid), layersOn(b, grid)];
  const [solidA, solidB] = [signA, signB].map((sign) => (sign > 0 ? INSIDE_TILE : OUTSIDE_TILE));
  const near = Math.min(a.outside, b.outside, Math.max(outside, blend));
  const seam = new Uint8Array(result.slots.length);

  const valuesA = new Float32Array(BRICK_VOXELS);
  const valuesB = new Float32Array(BRICK_VOXELS);

  function mix(cell: number): void {
    const start = result.claim(cell);
    const { values } = result;
    const limit = Math.min(outside, near);
    for (let n = 0; n < BRICK_VOXELS; n++) {
      const u = signA * valuesA[n];
      const v = signB * valuesB[n];
      let value = u < v ? u : v;
      if (u < near && v < near) {
        if (value > -near) seam[cell] = 1;
        if (blend > 0 && u < blend && v < blend) value = blend - Math.sqrt((blend - u) ** 2 + (blend - v) ** 2);
      }
      values[start + n] = signA * (value >= limit ? outside : value <= -limit ? -outside : value);
    }
    result.settle(cell);
  }

  for (let layer = 0, cell = 0; layer * BRICK < grid.size[0]; layer++) {
    const [ofA, ofB] = [layerOfA(layer), layerOfB(layer)];
    for (let n = 0; n < ofA.slots.length; n++, cell++) {
      const slotA = ofA.slots[n];
      const slotB = ofB.slots[n];
      if (slotA === solidA || slotB === solidB) result.slots[cell] = solidA;
      else if (slotA < 0 && slotB < 0) result.slots[cell] = slotA;
      else if (slotB < 0) copyCell(ofA, n, a.outside, 1, result, cell);
      else if (slotA < 0) copyCell(ofB, n, b.outside, signA * signB, result, cell);
      else {
        ofA.read(n, valuesA, 0);
        ofB.read(n, valuesB, 0);
        mix(cell);
      }
    }
    await task.pause();
  }
  return seam;
}
