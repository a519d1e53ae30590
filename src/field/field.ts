import type { TriangleSources } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import type { Bounds } from '../core/vector.ts';
import type { Frame } from '../geometry/frame.ts';
import type { Points, SampleOptions, Samples } from '../summation/samples.ts';
import type { Region, SolidOptions } from './region.ts';

export type Quantity = keyof typeof quantities;

/** The traits of each kind of value that a field may give. */
export const quantities = {
  winding: { distance: false },
  sdf: { distance: true },
  udf: { distance: true },
  potential: { distance: false },
  'smooth-distance': { distance: true },
  value: { distance: false },
} as const;

/** A lazy function of position. Making one costs nothing; what it builds on first use, it keeps. */
export interface Field {
  readonly quantity: Quantity;
  /** Numbers at each point: 1, or 3 for a vector or a colour. */
  readonly width: number;
  /** The box around what makes the field. Grids are laid over it. Noise and planes have none. */
  readonly bounds?: Bounds;
  /** How far its solid may reach beyond the bounds. */
  readonly overhang?: number;
  /** The most that its value changes over a unit of length, or Infinity. A bound keeps its volumes sparse. */
  readonly steepness: number;
  /** Whether values are random estimates, which have standard errors and can be refined. */
  readonly stochastic: boolean;
  /** `width` values for each point, in the order given. */
  sample(points: Points, task: Task, options?: SampleOptions): Promise<Samples>;
  /** The solid with its faces, where the field still knows them: inside by a winding number's rule, or below 0 for a distance. */
  solid?(options: SolidOptions, task: Task): Promise<Region>;
  /** The triangles that an unsigned distance measures to. */
  readonly target?: { readonly frame: Frame; readonly mesh: TriangleSources };
  /** Frees what the back end holds for this field. The field still works afterwards. */
  release?(): void;
}
