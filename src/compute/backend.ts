import type { Task } from '../core/task.ts';
import type { Feed } from './feed.ts';
import type { Kernel } from './sum-kernels.ts';

export type { Kernel };

/** Everything that crosses this interface is float32 in a local frame (see `Frame`), lengths included. */
export interface Backend {
  /** `auto` works on the CPU, and moves a job's sums and searches to a GPU once that has proved faster. */
  readonly name: 'cpu' | 'gpu' | 'auto';
  /** For people: the adapter's name, or the number of threads. */
  readonly device: string;
  /** For `inCalls`. It may change during a job. */
  readonly feed: Feed;
  /**
   * Evaluates the kernel's sum at `queries` (x, y, z each). Runs of consecutive queries form packets, so the caller
   * puts nearby ones together. What is built for `sources` is kept for later calls with the same object.
   */
  sum(sources: Sources, kernel: Kernel, settings: SumSettings, queries: Float32Array, task: Task): Promise<Sums>;
  /**
   * The distance from each query to the nearest triangle, or `reach` (may be Infinity) where none is nearer.
   * A triangle may be collapsed to a segment or a point.
   */
  nearest(mesh: TriangleSources, queries: Float32Array, reach: number, task: Task): Promise<Float32Array>;
  /** Frees what was built for these sources. A back end may also do so by itself when memory runs short. */
  release(sources: Sources): void;
  dispose(): void;
}

export type Sources = PointSources | TriangleSources;

export interface PointSources {
  readonly kind: 'points';
  readonly positions: Float32Array;
  /** For the winding number, areas. */
  readonly masses: Float32Array;
  /** Unit normals; only the winding number has them. */
  readonly normals?: Float32Array;
}

/** Of the kernels, only the winding number sums over triangles. */
export interface TriangleSources {
  readonly kind: 'triangles';
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
}

export const methods = ['exact', 'barnes-hut', 'stochastic'] as const;
export type Method = (typeof methods)[number];

/** When a path goes on: by the largest far-field ratio so far, as the paper prints it, by a fixed ½, or always. */
export const roulettes = ['ratio', 'printed', 'half', 'none'] as const;
export type Roulette = (typeof roulettes)[number];

export interface SumSettings {
  readonly method: Method;
  /** Barnes-Hut: a node is far when distance / box diagonal ≥ beta. */
  readonly beta: number;
  /** Moments kept for a node: 0 is a single aggregate. */
  readonly order: 0 | 1 | 2;
  /** Stochastic: paths for each subdomain. */
  readonly paths: number;
  /** Stochastic: a subdomain whose far-field ratio is below this is replaced by its children. */
  readonly frontier: number;
  readonly roulette: Roulette;
  readonly seed: number;
}

export interface Sums {
  readonly values: Float32Array;
  /** The standard error of each value: stochastic sums with two or more paths have it. */
  readonly errors?: Float32Array;
  /** Kernel evaluations, over all queries. */
  readonly evaluations: number;
  /** Tree nodes visited, over all queries. */
  readonly nodesVisited: number;
}
