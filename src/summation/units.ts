import {
  kernelParameters,
  kernelWith,
  parameterOf,
  traitsOf,
  type Kernel,
  type Rescaling,
} from '../compute/sum-kernels.ts';
import type { LocalSources } from './local-sources.ts';

/** A kernel in the local frame, and the way back. */
export interface LocalKernel extends Rescaling {
  readonly kernel: Kernel;
}

/** Beyond this, a local softening or sharpness changes nothing that float32 can show, and its square could overflow. */
const LARGEST = 1e12;

export function localKernelOf(kernel: Kernel, { frame: { unit }, massUnit }: LocalSources): LocalKernel {
  const traits = traitsOf(kernel.name);
  const { power, mayBeZero } = kernelParameters[traits.parameter];
  const world = parameterOf(kernel);
  const local = power > 0 ? world / unit ** power : world * unit ** -power;
  const bounded = Math.min(Math.max(local, mayBeZero ? 0 : 1 / LARGEST), LARGEST);
  return { kernel: kernelWith(kernel.name, bounded), ...traits.toWorld(unit, massUnit, world) };
}
