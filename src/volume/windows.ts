import { BRICK, cellCounts, cellIndex, INSIDE_TILE } from '../compute/cells.ts';
import { windowOf, type Grid } from '../compute/grid.ts';
import type { Task } from '../core/task.ts';
import { perAxis } from '../core/vector.ts';
import type { Volume } from './volume.ts';

/** A volume that is never whole in memory. A writer asks for one window after another. */
export interface VolumeWindows {
  readonly grid: Grid;
  /** The side of a window, in voxels, that fits in memory and is worth its margin. */
  readonly side: number;
  window(grid: Grid, task: Task): Promise<Volume>;
}

export function isWindows(value: unknown): value is VolumeWindows {
  return typeof value === 'object' && value !== null && 'window' in value;
}

/** A window of a volume, which shares its values. It begins on a cell. */
export function cropped(volume: Volume, window: Grid): Volume {
  const first = perAxis((axis) => (window.min[axis] - volume.grid.min[axis]) / BRICK);
  const [from, cells] = [cellCounts(volume.grid), cellCounts(window)];
  const slots = new Int32Array(cells[0] * cells[1] * cells[2]);
  for (let x = 0; x < cells[0]; x++) {
    for (let y = 0; y < cells[1]; y++) {
      const column = cellIndex(from, first[0] + x, first[1] + y, first[2]);
      slots.set(volume.slots.subarray(column, column + cells[2]), cellIndex(cells, x, y, 0));
    }
  }
  return { ...volume, grid: window, slots };
}

/** The window with a cell more on each side that is not a face of the whole, as a gradient or a colour needs. */
export function withMargin(window: Grid, whole: Grid): Grid {
  const start = perAxis((axis) => window.min[axis] - whole.min[axis]);
  const first = perAxis((axis) => (start[axis] > 0 ? start[axis] - BRICK : 0));
  const size = perAxis((axis) => Math.min(start[axis] + window.size[axis] + BRICK, whole.size[axis]) - first[axis]);
  return windowOf(whole, first, size);
}

/** Whether a window may hold some of a solid. Without bricks and inside tiles it holds none. */
export function holdsAny({ slots }: Volume): boolean {
  return slots.some((slot) => slot >= 0 || slot === INSIDE_TILE);
}

/** A task for many windows. Each would say what the first one did, of other places, so it lets through one remark of a kind. */
export function sayingOnce(task: Task, said = new Set<string>()): Task {
  const isNew = (message: string): boolean => {
    const kind = message.replace(/ \(-?\d.*/, '').replaceAll(/\d[\d,.]*/g, '');
    return !said.has(kind) && Boolean(said.add(kind));
  };
  return {
    ...task,
    warn: (message, remedy) => (isNew(message) ? task.warn(message, remedy) : undefined),
    note: (message, remedy) => (isNew(message) ? task.note(message, remedy) : undefined),
    part: (from, to, stage) => sayingOnce(task.part(from, to, stage), said),
  };
}

export function warnOfEmptiness(task: Task): void {
  task.warn('The volume is empty: no surface comes near any of its voxels');
}
