import type { Remedy } from '../core/errors.ts';

/** The device was lost, reported an error or left work undone. Nothing that it computed can be trusted. */
export class GpuFailure extends Error {
  override readonly name = 'GpuFailure';
  readonly remedy: Remedy = { parameter: 'backend', value: 'cpu', effect: 'does the same work without the GPU' };
}
