// What the engine and the GPU's process say to each other.
import type { Kernel, Sources, SumSettings } from '../compute/backend.ts';

export type Request =
  | { readonly type: 'adapters' }
  /** Answered with why the package `webgpu` does not load, if it does not. */
  | { readonly type: 'load' }
  /** Answered with the adapter's name, if there is one that will do. */
  | { readonly type: 'open' }
  | {
      readonly type: 'sum';
      readonly key: number;
      readonly kernel: Kernel;
      readonly settings: SumSettings;
      readonly queries: Float32Array;
    }
  | { readonly type: 'nearest'; readonly key: number; readonly reach: number; readonly queries: Float32Array };

/** Sources cross once, and are known by their key from then on. */
export type ToGpu =
  | { readonly id: number; readonly request: Request }
  | { readonly key: number; readonly sources?: Sources }
  | { readonly cancel: number };

export type FromGpu = { readonly id: number } & (
  | { readonly progress: number }
  | { readonly warning: string }
  | { readonly counts: Record<string, number>; readonly result?: unknown; readonly failure?: string }
);
