import type { TriangleSources } from '../compute/backend.ts';
import { kernelNames, sumKernels, type KernelName } from '../compute/sum-kernels.ts';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import type { Bounds } from '../core/vector.ts';
import type { Frame } from '../geometry/frame.ts';
import type { Points, SampleOptions, Samples } from '../summation/samples.ts';
import type { Solid, SolidOptions } from './solid.ts';

export type Quantity = keyof typeof quantities;

const sums = Object.fromEntries(
  kernelNames.map((name) => [name, { distance: sumKernels[name].distance, banded: false, byRule: false }]),
) as Record<KernelName, Record<'distance' | 'banded' | 'byRule', boolean>>;

/**
 * The traits of each kind of value that a field may give. `distance`: it is a length that changes no faster than the way
 * travelled. `banded`: a volume may keep only the values near zero. `byRule`: a rule says what is inside, and not a level.
 */
export const quantities = {
  ...sums,
  winding: { distance: false, banded: false, byRule: true },
  sdf: { distance: true, banded: true, byRule: false },
  udf: { distance: true, banded: true, byRule: false },
  value: { distance: false, banded: false, byRule: false },
} as const;

export type Span = readonly [low: number, high: number];

/** A span for each value of some samples. */
export interface Spans {
  readonly low: Float32Array;
  readonly high: Float32Array;
}

/** What a field says of itself. */
export interface Traits {
  readonly quantity: Quantity;
  /** Numbers at each point: 1, or 3 for a vector or a colour. */
  readonly width: number;
  /** The box around what makes the field. Grids are laid over it. Noise and planes have none. */
  readonly bounds?: Bounds;
  /** How far its solid may reach beyond the bounds. */
  readonly overhang?: number;
  /** The least that it rises over a unit of length past the overhang. Without it, 1 for a distance, or else 0: not known. */
  readonly growth?: number;
  /** The most that its value changes over a unit of length, or Infinity. A bound keeps its volumes sparse. */
  readonly steepness: number;
  /** What its values lie within. */
  readonly range?: Span;
  /** Whether values are random estimates, which have standard errors and can be refined. */
  readonly stochastic: boolean;
  /** The solid with its faces, where the field still knows them: inside by a winding number's rule, or else below 0. */
  readonly solid?: (options: SolidOptions, task: Task) => Promise<Solid>;
}

/** A lazy function of position. Making one costs nothing; what it builds on first use, it keeps. */
export interface Field extends Traits {
  /** `width` values for each point, in the order given. */
  sample(points: Points, task: Task, options?: SampleOptions): Promise<Samples>;
  /** What its values lie within, up to `radius` from each centre, where it knows better than its steepness does. */
  readonly enclose?: (centres: Float64Array, radius: number, task: Task) => Promise<Spans>;
  /** How it follows from other fields at the same points. */
  readonly formula?: Formula;
  /** The triangles that an unsigned distance measures to. */
  readonly target?: { readonly frame: Frame; readonly mesh: TriangleSources };
  /** Frees what the back end holds for this field. The field still works afterwards. */
  release?(): void;
}

export interface Formula {
  readonly inputs: readonly Field[];
  values(inputs: readonly Samples[]): Samples;
  spans(inputs: readonly Spans[]): Spans;
}

/** Refuses a field of vectors. `user` is what needs the number, such as "Threshold". */
export function checkOneNumber({ width }: Field, user: string): void {
  if (width === 1) return;
  throw new InputError(
    `${user} needs one number at each point, but this field has ${width}. Field Math's Length makes one of a vector`,
  );
}
