import type { Grid } from '../compute/grid.ts';
import type { Remedy } from '../core/errors.ts';

/** What an evaluation tells as it goes. Plain data, so it can cross from a worker. */
export type GraphEvent =
  /** The node begins to compute: forget its earlier remarks. A result from the cache has this event too. */
  | { readonly type: 'start'; readonly node: string }
  /** Without a node, the work is the job's own, such as a preview. `overall` is of the whole job. */
  | { readonly type: 'progress'; readonly node?: string; readonly fraction: number; readonly overall: number }
  | { readonly type: 'stage'; readonly node?: string; readonly stage: string }
  | { readonly type: 'warning' | 'note'; readonly node?: string; readonly message: string; readonly remedy?: Remedy }
  /** The grid that the node's parameters ask for and its estimated memory, before it is computed, even in a preview. */
  | { readonly type: 'grid'; readonly node: string; readonly grid: Grid; readonly bytes: number }
  | {
      readonly type: 'finish';
      readonly node: string;
      /** What the result took to compute, whenever that was. */
      readonly seconds: number;
      readonly cached: boolean;
      /** What `task.state` recorded, such as the method that `auto` chose. */
      readonly facts: Readonly<Record<string, string>>;
      /** Each output in a few words. */
      readonly values?: Readonly<Record<string, string>>;
      /** A preview held its grid, or one upstream, to this resolution. */
      readonly heldTo?: number;
    }
  | { readonly type: 'error'; readonly node: string; readonly message: string; readonly remedy?: Remedy };

export interface ReadFile {
  readonly path: string;
  /** What `Files.identify` said just before the read. */
  readonly identity?: string;
}

export interface WrittenFile {
  readonly path: string;
  readonly bytes: number;
}

/** What an evaluation did. Results from the cache count with their remarks, but take no time. */
export interface Summary {
  /** What `task.state` recorded, such as `method`. */
  readonly facts: Readonly<Record<string, string>>;
  /** The last grid that was laid. */
  readonly grid?: Grid;
  readonly counts: Readonly<Record<string, number>>;
  /** By stage, in the order that they ran. */
  readonly seconds: Readonly<Record<string, number>>;
  /** With their remedies worded as flags. */
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** Every file that the nodes read or looked for, such as a glTF's buffers. */
  readonly inputs: readonly ReadFile[];
  readonly outputs: readonly WrittenFile[];
}
