import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Volume } from '../volume.ts';
import { MIXED } from './block.ts';
import type { Draft } from './draft.ts';

const PLANE = BRICK * BRICK;

/** Copies the planes `first` to `end` of one column of cells along the first axis, also those beyond the grid. */
export function readPlanes(source: Volume, column: number, first: number, end: number, planes: Float32Array): void {
  const { slots, values, outside } = source;
  const length = source.grid.size[0];
  const columns = slots.length / Math.ceil(length / BRICK);
  for (let plane = first; plane < end;) {
    const next = plane >= length ? end : Math.min((plane | 7) + 1, end, length);
    const slot = plane < 0 || plane >= length ? OUTSIDE_TILE : slots[(plane >> 3) * columns + column];
    const from = slot * BRICK_VOXELS + (plane & 7) * PLANE;
    if (slot >= 0) planes.set(values.subarray(from, from + (next - plane) * PLANE), (plane - first) * PLANE);
    else planes.fill(slot === INSIDE_TILE ? -outside : outside, (plane - first) * PLANE, (next - first) * PLANE);
    plane = next;
  }
}

/**
 * Interpolates distances along the first axis, at `start + i·step`, and makes that axis the last. Three calls bring the axes
 * round again, and each reads whole planes of bricks. Values may come to pass ±`outside`; exactly that still means clamped.
 */
export function stretch(source: Volume, start: number, step: number, voxelSize: number, target: Draft): void {
  const { slots, outside } = source;
  const [, cellsY, cellsZ] = cellCounts(source.grid);
  const columns = cellsY * cellsZ;
  const length = source.grid.size[0];
  const cellsAlong = cellCounts(target.grid)[2];
  const planes = new Float32Array((Math.ceil(BRICK * step) + 4) * PLANE);

  target.clear();
  for (let along = 0; along < cellsAlong; along++) {
    const first = start + along * BRICK * step;
    const lowest = Math.floor(first);
    const highest = Math.floor(first + (BRICK - 1) * step) + 1;
    if (highest < 0 || lowest >= length) continue;
    const [firstCell, lastCell] = [Math.max(lowest, 0) >> 3, Math.min(highest, length - 1) >> 3];
    for (let column = 0; column < columns; column++) {
      const cell = column * cellsAlong + along;
      let tile = lowest < 0 || highest >= length ? OUTSIDE_TILE : slots[firstCell * columns + column];
      for (let n = firstCell; n <= lastCell; n++) if (slots[n * columns + column] !== tile) tile = MIXED;
      target.slots[cell] = tile;
      if (tile < 0) continue;
      readPlanes(source, column, lowest - 1, highest + 2, planes);
      const brick = target.claim(cell);
      interpolate(planes, first - lowest + 1, step, outside, voxelSize, target.values, brick);
      target.settle(cell);
    }
  }
}

function interpolate(
  planes: Float32Array,
  first: number,
  step: number,
  outside: number,
  voxelSize: number,
  values: Float32Array,
  brick: number,
): void {
  for (let i = 0; i < BRICK; i++) {
    const plane = (first + i * step) | 0;
    const share = first + i * step - plane;
    for (let at = plane * PLANE, to = brick + i, end = at + PLANE; at < end; at++, to += BRICK) {
      let low = planes[at];
      let high = planes[at + PLANE];
      const highIsClamped = +(Math.abs(high) === outside);
      if (highIsClamped ^ +(Math.abs(low) === outside)) {
        if (highIsClamped) high = continued(high, low, planes[at - PLANE], voxelSize);
        else low = continued(low, high, planes[at + 2 * PLANE], voxelSize);
      }
      values[to] = low + (high - low) * share;
    }
  }
}

/** A clamped value would drag its neighbours toward the surface, so the slope before it is carried on. */
function continued(clamped: number, near: number, far: number, voxelSize: number): number {
  return clamped > 0
    ? Math.min(Math.max(clamped, 2 * near - far), near + voxelSize)
    : Math.max(Math.min(clamped, 2 * near - far), near - voxelSize);
}
