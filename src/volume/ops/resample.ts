import type { Task } from '../../core/task.ts';
import { perAxis } from '../../geometry/bounds.ts';
import type { Vec3 } from '../../geometry/geometry.ts';
import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Grid, type Volume } from '../volume.ts';
import { blockReader, MIXED } from './block.ts';
import { brickCount, Draft } from './draft.ts';

const PLANE = BRICK * BRICK;
/** Voxel centres nearer than this part of a voxel are the same. */
const SAME_PLACE = 1e-4;

/**
 * A distance volume seen on another grid, one layer of cells along x at a time. A layer is valid until the next is asked
 * for. Its values may pass ±`outside` a little; exactly that still means "not measured".
 */
export function layersOn(volume: Volume, grid: Grid): (layer: number) => Pick<Volume, 'slots' | 'values'> {
  const step = grid.voxelSize / volume.grid.voxelSize;
  const start = perAxis((axis) => (grid.origin[axis] - volume.grid.origin[axis]) / volume.grid.voxelSize);
  const draftOfSize = (...size: Vec3): Draft => new Draft({ ...grid, size }, volume.band, volume.outside, 1024);
  const result = draftOfSize(BRICK, grid.size[1], grid.size[2]);
  const sameLattice = start.every(
    (place, axis) => Math.abs(place - Math.round(place)) + Math.abs(step - 1) * grid.size[axis] < SAME_PLACE,
  );
  if (sameLattice)
    return shiftedLayers(
      volume,
      perAxis((axis) => Math.round(start[axis])),
      result,
    );

  const afterX = draftOfSize(volume.grid.size[1], volume.grid.size[2], BRICK);
  const afterY = draftOfSize(volume.grid.size[2], BRICK, grid.size[1]);
  const { voxelSize } = volume.grid;
  return (layer) => {
    stretch(volume, start[0] + layer * BRICK * step, step, voxelSize, afterX);
    stretch(afterX, start[1], step, voxelSize, afterY);
    stretch(afterY, start[2], step, voxelSize, result);
    return result;
  };
}

/** A draft of a distance volume on another grid, or with another band. What the volume does not know is left unmeasured. */
export async function draftOn(volume: Volume, grid: Grid, band: number, outside: number, task: Task): Promise<Draft> {
  const draft = new Draft(grid, band, outside, 2 * brickCount(volume));
  const layerAt = layersOn(volume, grid);
  for (let layer = 0, cell = 0; layer * BRICK < grid.size[0]; layer++) {
    const { slots, values } = layerAt(layer);
    for (let n = 0; n < slots.length; n++, cell++) {
      if (slots[n] < 0) draft.slots[cell] = slots[n];
      else copyBrick(values, slots[n], volume.outside, 1, draft, cell);
    }
    await task.pause();
  }
  return draft;
}

/** Puts a brick whose distances are known up to `known` into a cell of the draft, times `sign`. */
export function copyBrick(
  source: Float32Array,
  brick: number,
  known: number,
  sign: number,
  draft: Draft,
  cell: number,
): void {
  const start = draft.claim(cell);
  const { values, outside } = draft;
  const limit = Math.min(known, outside);
  for (let n = 0, from = brick * BRICK_VOXELS; n < BRICK_VOXELS; n++) {
    const value = sign * source[from + n];
    values[start + n] = value >= limit ? outside : value <= -limit ? -outside : value;
  }
  draft.settle(cell);
}

function shiftedLayers(volume: Volume, [shiftX, shiftY, shiftZ]: Vec3, result: Draft): (layer: number) => Draft {
  const reader = blockReader(volume);
  const [, sizeY, sizeZ] = result.grid.size;
  return (layer) => {
    result.clear();
    const x = shiftX + layer * BRICK;
    for (let y = shiftY, cell = 0; y < shiftY + sizeY; y += BRICK) {
      for (let z = shiftZ; z < shiftZ + sizeZ; z += BRICK, cell++) {
        const tile = reader.tileOf(x, y, z, BRICK);
        result.slots[cell] = tile;
        if (tile !== MIXED) continue;
        const start = result.claim(cell);
        reader.read(x, y, z, BRICK, result.values.subarray(start, start + BRICK_VOXELS));
        result.settle(cell);
      }
    }
    return result;
  };
}

/**
 * Interpolates along the first axis, at `start + i·step`, and makes that axis the last. Three calls bring the axes round
 * again, and each reads whole planes of bricks.
 */
function stretch(source: Volume, start: number, step: number, voxelSize: number, target: Draft): void {
  const { slots, values, outside } = source;
  const [, cellsY, cellsZ] = cellCounts(source.grid);
  const columns = cellsY * cellsZ;
  const length = source.grid.size[0];
  const cellsAlong = cellCounts(target.grid)[2];
  const tiles = new Float32Array(2 * PLANE).fill(outside, 0, PLANE).fill(-outside, PLANE);
  const slotAt = (plane: number, column: number): number =>
    plane < 0 || plane >= length ? OUTSIDE_TILE : slots[(plane >> 3) * columns + column];
  const offsetOf = (slot: number, plane: number): number =>
    slot >= 0 ? slot * BRICK_VOXELS + (plane & 7) * PLANE : slot === INSIDE_TILE ? PLANE : 0;
  const valueAt = (plane: number, column: number, n: number): number => {
    const slot = slotAt(plane, column);
    return (slot >= 0 ? values : tiles)[offsetOf(slot, plane) + n];
  };
  /** At the band's edge, a clamped value would drag its neighbours toward the surface, so the slope is carried on. */
  const continued = (clamped: number, near: number, far: number): number => {
    const size = Math.max(outside, Math.sign(clamped) * (2 * near - far));
    return Math.sign(clamped) * Math.min(size, Math.sign(clamped) * near + voxelSize);
  };

  target.clear();
  for (let along = 0; along < cellsAlong; along++) {
    const first = start + along * BRICK * step;
    const [lowest, highest] = [Math.floor(first), Math.floor(first + (BRICK - 1) * step) + 1];
    if (highest < 0 || lowest >= length) continue;
    for (let column = 0; column < columns; column++) {
      const cell = column * cellsAlong + along;
      let tile = slotAt(highest, column);
      for (let plane = lowest; plane < highest && tile < 0; plane = (plane | 7) + 1)
        if (slotAt(plane, column) !== tile) tile = MIXED;
      if (tile < 0) {
        target.slots[cell] = tile;
        continue;
      }
      const brick = target.claim(cell);
      const output = target.values;
      for (let i = 0; i < BRICK; i++) {
        const plane = Math.floor(first + i * step);
        const share = first + i * step - plane;
        const lowSlot = slotAt(plane, column);
        const highSlot = slotAt(plane + 1, column);
        const lows = lowSlot >= 0 ? values : tiles;
        const highs = highSlot >= 0 ? values : tiles;
        const lowAt = offsetOf(lowSlot, plane);
        const highAt = offsetOf(highSlot, plane + 1);
        for (let n = 0, to = brick + i; n < PLANE; n++, to += BRICK) {
          let low = lows[lowAt + n];
          let high = highs[highAt + n];
          if (low !== high) {
            if (Math.abs(high) === outside) high = continued(high, low, valueAt(plane - 1, column, n));
            else if (Math.abs(low) === outside) low = continued(low, high, valueAt(plane + 2, column, n));
          }
          output[to] = low + (high - low) * share;
        }
      }
      target.settle(cell);
    }
  }
}
