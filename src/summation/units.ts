import type { Kernel } from '../compute/backend.ts';
import type { LocalSources } from './local-sources.ts';

/** A kernel in the local frame, and the way back: world value = scale × local value + offset. */
export interface LocalKernel {
  readonly kernel: Kernel;
  readonly scale: number;
  readonly offset: number;
}

/** Beyond this, a local softening or sharpness changes nothing that float32 can show, and its square could overflow. */
const LARGEST = 1e12;

export function localKernelOf(kernel: Kernel, { frame: { unit }, massUnit }: LocalSources): LocalKernel {
  if (kernel.name === 'smooth-distance') {
    const sharpness = Math.min(Math.max(kernel.sharpness * unit, 1 / LARGEST), LARGEST);
    return { kernel: { ...kernel, sharpness }, scale: unit, offset: -Math.log(massUnit) / kernel.sharpness };
  }
  const softening = Math.min(kernel.softening / unit, LARGEST);
  return { kernel: { ...kernel, softening }, scale: kernel.name === 'potential' ? massUnit / unit : 1, offset: 0 };
}
