import type { FieldOptions, SourceOptions } from '../options.ts';

/** What is drawn for training. Lengths are in the space where the longest side spans −1 to 1. */
export interface DrawingOptions {
  /** Rows of each of the four arrays. */
  readonly count?: number;
  /** Standard deviations of the samples near the surface, which take them in turn. */
  readonly spreads?: string | readonly number[];
  readonly sign?: 'negative-inside' | 'positive-inside';
  /** In degrees: an edge is sharp where its faces turn by more than this. */
  readonly sharpAngle?: number;
}

export interface SampleOptions
  extends
    DrawingOptions,
    Omit<SourceOptions, 'samples'>,
    Pick<FieldOptions, 'rule' | 'thickness' | 'cavities' | 'shell' | 'fill' | 'open' | 'seed'> {}
