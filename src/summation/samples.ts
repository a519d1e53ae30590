/** x, y, z of each point, in world units and any order. */
export type Points = Float64Array | Float32Array;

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
