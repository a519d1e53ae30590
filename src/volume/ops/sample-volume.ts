import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, INSIDE_TILE, voxelReader } from '../../compute/cells.ts';
import { valuesAt, type Component } from '../../field/analytic.ts';
import { quantities, type Field, type Quantity, type Spans } from '../../field/field.ts';
import { boxOf } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';

export type Interpolation = 'linear' | 'nearest';

/** A volume as a field. */
export function volumeField(volume: Volume, interpolation: Interpolation): Field {
  const quantity = quantityOf(volume);
  const valueAt = sampler(volume, interpolation);
  let cells: Spans | undefined;
  return {
    quantity,
    bounds: boxOf(volume.grid),
    width: 1,
    steepness: quantities[quantity].distance ? 1 : Infinity,
    stochastic: false,
    sample: async (points, task) => ({ values: await valuesAt([valueAt], points, task) }),
    // A narrow band's tiles are too near zero for a steepness to rule them out.
    enclose:
      volume.band === Infinity && quantities[quantity].distance
        ? undefined
        : async (centres, radius) => spansNear(volume, (cells ??= cellSpans(volume)), centres, radius),
  };
}

/** Occupancy and fog, being 1 inside and 0 outside, pass for winding numbers. */
function quantityOf({ kind }: Volume): Quantity {
  return kind === 'occupancy' || kind === 'fog' ? 'winding' : kind;
}

/** Reads a volume at any place in the world. */
export function sampler(volume: Volume, interpolation: Interpolation): Component {
  const { band, outside } = volume;
  const { origin, voxelSize, size } = volume.grid;
  const read = voxelReader(volume);
  const { distance } = quantities[quantityOf(volume)];

  function within(x: number, y: number, z: number): number {
    if (interpolation === 'nearest') return read(Math.round(x), Math.round(y), Math.round(z));
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    let sum = 0;
    for (let corner = 0; corner < 8; corner++) {
      const weight =
        (corner & 4 ? x - i : i + 1 - x) * (corner & 2 ? y - j : j + 1 - y) * (corner & 1 ? z - k : k + 1 - z);
      if (weight > 0) sum += weight * read(i + (corner >> 2), j + ((corner >> 1) & 1), k + (corner & 1));
    }
    return sum;
  }

  return (atX, atY, atZ) => {
    const u = (atX - origin[0]) / voxelSize;
    const v = (atY - origin[1]) / voxelSize;
    const w = (atZ - origin[2]) / voxelSize;
    const x = Math.min(Math.max(u, 0), size[0] - 1);
    const y = Math.min(Math.max(v, 0), size[1] - 1);
    const z = Math.min(Math.max(w, 0), size[2] - 1);
    const value = within(x, y, z);
    if (x === u && y === v && z === w) return value;
    if (!distance) return Math.max(Math.abs(u - x), Math.abs(v - y), Math.abs(w - z)) > 0.5 ? outside : value;
    // Beyond the grid, a distance grows by the way to the grid.
    return Math.min(value + Math.hypot(u - x, v - y, w - z) * voxelSize, band === Infinity ? Infinity : outside);
  };
}

function cellSpans({ slots, values, inside, outside }: Volume): Spans {
  const low = Float32Array.from(slots, (slot) => (slot === INSIDE_TILE ? inside : outside));
  const high = low.slice();
  slots.forEach((slot, cell) => {
    if (slot < 0) return;
    let least = Infinity;
    let most = -Infinity;
    for (let at = slot * BRICK_VOXELS; at < (slot + 1) * BRICK_VOXELS; at++) {
      if (values[at] < least) least = values[at];
      if (values[at] > most) most = values[at];
    }
    low[cell] = least;
    high[cell] = most;
  });
  return { low, high };
}

/** What the cells hold that an interpolation within `radius` of each centre may read. */
function spansNear({ grid, outside }: Volume, cells: Spans, centres: Float64Array, radius: number): Spans {
  const { origin, voxelSize, size } = grid;
  const counts = cellCounts(grid);
  const low = new Float32Array(centres.length / 3);
  const high = new Float32Array(low.length);
  const [first, last] = [new Int32Array(3), new Int32Array(3)];
  for (let n = 0; n < low.length; n++) {
    let least = Infinity;
    let most = -Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const from = Math.floor((centres[3 * n + axis] - radius - origin[axis]) / voxelSize);
      const to = Math.ceil((centres[3 * n + axis] + radius - origin[axis]) / voxelSize);
      if (from < 0 || to >= size[axis]) least = most = outside;
      first[axis] = Math.min(Math.max(from, 0), size[axis] - 1) / BRICK;
      last[axis] = Math.min(Math.max(to, 0), size[axis] - 1) / BRICK;
    }
    for (let i = first[0]; i <= last[0]; i++) {
      for (let j = first[1]; j <= last[1]; j++) {
        for (let cell = cellIndex(counts, i, j, first[2]); cell <= cellIndex(counts, i, j, last[2]); cell++) {
          if (cells.low[cell] < least) least = cells.low[cell];
          if (cells.high[cell] > most) most = cells.high[cell];
        }
      }
    }
    low[n] = least;
    high[n] = most;
  }
  return { low, high };
}
