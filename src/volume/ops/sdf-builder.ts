import { BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Voxels } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { checkBricks } from '../../solid/grid.ts';
import type { Volume } from '../volume.ts';

/** A signed distance volume in the making. A voxel at ±`outside` is at least that far from the surface, or not measured yet. */
export class SdfBuilder implements Volume {
  readonly kind = 'sdf';
  readonly grid: Grid;
  readonly band: number;
  readonly outside: number;
  readonly inside: number;
  readonly slots: Int32Array;
  /** Replaced when it grows, so read it again after `claim` and `open`. */
  values: Float32Array;
  private count = 0;
  private readonly free: number[] = [];

  /** Room that is never used costs nothing, so `expectedBricks` may be generous. */
  constructor(grid: Grid, band: number, outside: number, expectedBricks: number) {
    const cells = cellCounts(grid).reduce((product, count) => product * count);
    this.grid = grid;
    this.band = band;
    this.outside = Math.fround(outside);
    this.inside = -this.outside;
    this.slots = new Int32Array(cells).fill(OUTSIDE_TILE);
    this.values = new Float32Array(Math.max(Math.min(Math.ceil(expectedBricks), cells), 1) * BRICK_VOXELS);
  }

  /** Gives a tile's cell a brick with any content, and returns where its values start. */
  claim(cell: number): number {
    const brick = this.free.pop() ?? this.count++;
    if (brick * BRICK_VOXELS === this.values.length) {
      checkBricks(this.count);
      const larger = new Float32Array(Math.ceil(1.5 * this.count) * BRICK_VOXELS);
      larger.set(this.values);
      this.values = larger;
    }
    this.slots[cell] = brick;
    return brick * BRICK_VOXELS;
  }

  /** Where the cell's values start. A tile becomes a brick. */
  open(cell: number): number {
    const slot = this.slots[cell];
    if (slot >= 0) return slot * BRICK_VOXELS;
    const start = this.claim(cell);
    this.values.fill(slot === INSIDE_TILE ? this.inside : this.outside, start, start + BRICK_VOXELS);
    return start;
  }

  /** Turns the cell's brick into a tile, if it is all inside or all outside. */
  settle(cell: number): void {
    const { values } = this;
    const start = this.slots[cell] * BRICK_VOXELS;
    const first = values[start];
    if (Math.abs(first) !== this.outside || values[start + BRICK_VOXELS - 1] !== first) return;
    for (let at = start + 1; at < start + BRICK_VOXELS; at++) if (values[at] !== first) return;
    this.put(cell, first < 0 ? INSIDE_TILE : OUTSIDE_TILE);
  }

  /** Makes the cell a tile, or a copy of a brick. */
  put(cell: number, content: number | Float32Array): void {
    const slot = this.slots[cell];
    if (typeof content === 'number') {
      if (slot >= 0) this.free.push(slot);
      this.slots[cell] = content;
      return;
    }
    const start = slot >= 0 ? slot * BRICK_VOXELS : this.claim(cell);
    this.values.set(content, start);
  }

  /** The volume as it is now, without the room that is still unused. */
  current(): Voxels {
    const { grid, slots, values, outside, inside } = this;
    return { grid, slots, values: values.subarray(0, this.count * BRICK_VOXELS), outside, inside };
  }

  /** Empties the builder, and keeps its memory. */
  clear(): void {
    this.slots.fill(OUTSIDE_TILE);
    this.count = this.free.length = 0;
  }

  finish(): Volume {
    const { kind, grid, band, outside, inside, slots, values } = this;
    const kept = this.count - this.free.length;
    const holes = this.free.filter((brick) => brick < kept);
    for (let cell = 0; holes.length > 0; cell++) {
      if (slots[cell] < kept) continue;
      const hole = holes.pop()!;
      values.copyWithin(hole * BRICK_VOXELS, slots[cell] * BRICK_VOXELS, (slots[cell] + 1) * BRICK_VOXELS);
      slots[cell] = hole;
    }
    const used = values.subarray(0, kept * BRICK_VOXELS);
    return { kind, grid, band, outside, inside, slots, values: kept < 0.75 * this.count ? used.slice() : used };
  }
}

/** The `outside` of a distance volume with this band. */
export function outsideFor({ size, voxelSize }: Grid, band: number): number {
  return Math.fround((band === Infinity ? 2 * Math.hypot(...size) : band) * voxelSize);
}

export function brickCount({ values }: Volume): number {
  return values.length / BRICK_VOXELS;
}

/** A builder that holds `change(value)` for every voxel, clamped. Tiles keep their sides. */
export function mapped(volume: Volume, band: number, outside: number, change: (value: number) => number): SdfBuilder {
  const builder = new SdfBuilder(volume.grid, band, outside, 1.5 * brickCount(volume));
  const limit = builder.outside;
  const source = volume.values;
  volume.slots.forEach((slot, cell) => {
    builder.slots[cell] = slot;
    if (slot < 0) return;
    const start = builder.claim(cell);
    const { values } = builder;
    for (let n = 0, from = slot * BRICK_VOXELS; n < BRICK_VOXELS; n++) {
      const value = change(source[from + n]);
      values[start + n] = value > limit ? limit : value < -limit ? -limit : value;
    }
    builder.settle(cell);
  });
  return builder;
}
