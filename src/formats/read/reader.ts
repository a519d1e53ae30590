import type { Task } from '../../core/task.ts';
import type { Geometry, UpAxis } from '../../geometry/geometry.ts';
import type { ReadSibling } from '../file.ts';
import type { SceneOptions } from './scene/options.ts';
import type { TableOptions } from './table/options.ts';

export interface ReadContext extends SceneOptions, TableOptions {
  readonly task: Task;
  readonly readSibling?: ReadSibling;
  /** Only the positions will be used, so the other columns of a table need not make sense. */
  readonly positionsOnly?: boolean;
}

export interface Model {
  readonly geometry: Geometry;
  /** The axis that the file says is up, or that files of its format usually have. */
  readonly up: UpAxis;
}

/** Refuses with an `InputError` that gives the line or byte and the cause. The caller adds the path. */
export type Reader = (bytes: Uint8Array, context: ReadContext) => Promise<Model>;

const ITEMS_PER_SLICE = 1 << 16;

/** Works through `count` items in slices, so that progress shows and a cancel gets in. */
export async function inSlices(count: number, task: Task, work: (from: number, to: number) => void): Promise<void> {
  for (let from = 0; from < count; from += ITEMS_PER_SLICE) {
    const to = Math.min(from + ITEMS_PER_SLICE, count);
    work(from, to);
    task.progress(to / count);
    await task.pause();
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
