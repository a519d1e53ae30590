import type { Task } from '../core/task.ts';
import type { Bounds } from '../geometry/bounds.ts';

export type Quantity = 'winding' | 'sdf' | 'udf' | 'potential' | 'smooth-distance' | 'value';

/** x, y, z of each point, in world units and any order. */
export type Points = Float64Array | Float32Array;

/** A lazy function of position. Making one costs nothing; what it builds on first use, it keeps. */
export interface Field {
  readonly quantity: Quantity;
  /** The box around what makes the field. Grids are laid over it. */
  readonly bounds: Bounds;
  /** Whether values are random estimates, which have standard errors and can be refined. */
  readonly stochastic: boolean;
  /** One value for each point, in the order given. */
  sample(points: Points, task: Task, options?: SampleOptions): Promise<Samples>;
  /** Frees what the back end holds for this field. The field still works afterwards. */
  release?(): void;
}

export interface SampleOptions {
  /** Nearby points already follow each other, so they need no sorting. */
  readonly coherent?: boolean;
  /** Also estimate standard errors. */
  readonly errors?: boolean;
  /** Sum exactly, whatever the field's method. */
  readonly exact?: boolean;
  /**
   * Only the side of a threshold matters: this gives a value's distance from the nearest one. A stochastic field adds
   * paths where the side is in doubt, and settles the last few deterministically. Values far from a threshold may be rough.
   */
  readonly margin?: (value: number) => number;
  /** Refines a stochastic field in rounds, each with more paths, for as long as this returns true. */
  onRound?(samples: Samples, round: number): boolean | Promise<boolean>;
}

export interface Samples {
  readonly values: Float32Array;
  /** Standard errors, when asked for. Absent where the method is deterministic. */
  readonly errors?: Float32Array;
}
