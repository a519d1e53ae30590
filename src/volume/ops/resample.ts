import type { Task } from '../../core/task.ts';
import { perAxis } from '../../geometry/bounds.ts';
import type { Vec3 } from '../../geometry/geometry.ts';
import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, type Grid, type Volume } from '../volume.ts';
import { blockReader, MIXED } from './block.ts';
import { brickCount, Draft } from './draft.ts';
import { stretch } from './stretch.ts';

/** Voxel centres nearer than this part of a voxel are the same. */
const SAME_PLACE = 1e-4;

/** One layer of cells along x, valid until the next is asked for. */
export interface Layer {
  /** A tile, or `MIXED` and up, for each cell. */
  readonly slots: Int32Array;
  /** Puts the voxels of a mixed cell into `values` from `start` on, clamped as the volume's are. */
  read(cell: number, values: Float32Array, start: number): void;
}

/** A distance volume seen on another grid. */
export function layersOn(volume: Volume, grid: Grid): (layer: number) => Layer {
  const { voxelSize, size } = volume.grid;
  const step = grid.voxelSize / voxelSize;
  const start = perAxis((axis) => (grid.origin[axis] - volume.grid.origin[axis]) / voxelSize);
  const shift = perAxis((axis) => Math.round(start[axis]));
  if (start.every((place, axis) => Math.abs(place - shift[axis]) + Math.abs(step - 1) * grid.size[axis] < SAME_PLACE)) {
    return shiftedLayers(volume, shift, grid);
  }

  const draftOfSize = (...sides: Vec3): Draft => new Draft({ ...grid, size: sides }, volume.band, volume.outside, 1024);
  const afterX = draftOfSize(size[1], size[2], BRICK);
  const afterY = draftOfSize(size[2], BRICK, grid.size[1]);
  const afterZ = draftOfSize(BRICK, grid.size[1], grid.size[2]);
  const { slots, outside } = afterZ;
  return (layer) => {
    stretch(volume, start[0] + layer * BRICK * step, step, voxelSize, afterX);
    stretch(afterX, start[1], step, voxelSize, afterY);
    stretch(afterY, start[2], step, voxelSize, afterZ);
    return {
      slots,
      read: (cell, values, to) => clamp(afterZ.values, slots[cell] * BRICK_VOXELS, 1, outside, outside, values, to),
    };
  };
}

function shiftedLayers(volume: Volume, [shiftX, shiftY, shiftZ]: Vec3, grid: Grid): (layer: number) => Layer {
  const { size } = volume.grid;
  const reader = blockReader(volume);
  const bricks = cellCounts(volume.grid);
  const [, cellsY, cellsZ] = cellCounts(grid);
  const aligned = ((shiftX | shiftY | shiftZ) & 7) === 0;
  const slots = new Int32Array(cellsY * cellsZ);
  return (layer) => {
    const x = shiftX + layer * BRICK;
    for (let j = 0, cell = 0; j < cellsY; j++) {
      for (let k = 0; k < cellsZ; k++) slots[cell++] = reader.tileOf(x, shiftY + j * BRICK, shiftZ + k * BRICK, BRICK);
    }
    function read(cell: number, values: Float32Array, start: number): void {
      const y = shiftY + Math.floor(cell / cellsZ) * BRICK;
      const z = shiftZ + (cell % cellsZ) * BRICK;
      if (aligned && x + BRICK <= size[0] && y + BRICK <= size[1] && z + BRICK <= size[2]) {
        const from = volume.slots[cellIndex(bricks, x >> 3, y >> 3, z >> 3)] * BRICK_VOXELS;
        values.set(volume.values.subarray(from, from + BRICK_VOXELS), start);
      } else {
        reader.read(x, y, z, BRICK, values, start);
      }
    }
    return { slots, read };
  };
}

/** A draft of a distance volume on another grid, or with another band. What the volume does not know is left unmeasured. */
export async function draftOn(volume: Volume, grid: Grid, band: number, outside: number, task: Task): Promise<Draft> {
  const draft = new Draft(grid, band, outside, 2 * brickCount(volume));
  const layerAt = layersOn(volume, grid);
  for (let index = 0, cell = 0; index * BRICK < grid.size[0]; index++) {
    const layer = layerAt(index);
    for (let n = 0; n < layer.slots.length; n++, cell++) {
      if (layer.slots[n] < MIXED) draft.slots[cell] = layer.slots[n];
      else copyCell(layer, n, volume.outside, 1, draft, cell);
    }
    await task.pause();
  }
  return draft;
}

/** Puts a layer's cell, whose distances are known up to `known`, into a cell of the draft, times `sign`. */
export function copyCell(layer: Layer, from: number, known: number, sign: number, draft: Draft, cell: number): void {
  const start = draft.claim(cell);
  const { values, outside } = draft;
  layer.read(from, values, start);
  if (sign < 0 || known !== outside) clamp(values, start, sign, Math.min(known, outside), outside, values, start);
  draft.settle(cell);
}

/** Copies a brick times `sign`, with values from ±`limit` on as ±`outside`. */
function clamp(
  source: Float32Array,
  from: number,
  sign: number,
  limit: number,
  outside: number,
  target: Float32Array,
  to: number,
): void {
  for (let n = 0; n < BRICK_VOXELS; n++) {
    const value = sign * source[from + n];
    // Arithmetic, because a branch on the band's edge is mispredicted in every row.
    target[to + n] = value * +(Math.abs(value) < limit) + outside * (+(value >= limit) - +(value <= -limit));
  }
}
