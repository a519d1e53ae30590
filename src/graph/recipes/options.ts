// The options of `bake` and `query`. This file imports nothing, so that the library's typings stand alone.

export interface SourceOptions {
  /** Turns the geometry so that this axis is up. */
  readonly up?: 'y' | 'z';
  /** Multiplies every length of the geometry. */
  readonly scale?: number;
  /** False takes faces as they are. */
  readonly repair?: boolean;
  /** Samples the surface to this many oriented points first. */
  readonly samples?: number;
}

export interface FieldOptions {
  readonly method?: 'auto' | 'exact' | 'barnes-hut' | 'stochastic';
  readonly beta?: number;
  readonly order?: 'auto' | 0 | 1 | 2;
  readonly paths?: number;
  readonly frontier?: number;
  readonly roulette?: 'ratio' | 'printed' | 'half' | 'none';
  readonly shuffle?: boolean;
  readonly seed?: number;
  /** Refines each value until its estimated error is below this. */
  readonly tolerance?: number;
  readonly softening?: number;
  readonly sharpness?: number;
  /** Which winding numbers are inside. */
  readonly rule?: 'nonzero' | 'positive' | 'even-odd';
  /** Sheets, wires and walls thinner than this come out this thick. */
  readonly thickness?: number;
}

export const bakeKinds = ['sdf', 'occupancy', 'fog', 'udf', 'winding', 'potential', 'smooth-distance'] as const;

export interface BakeOptions extends SourceOptions, FieldOptions {
  readonly kind?: (typeof bakeKinds)[number];
  /** Voxels across the geometry's longest side. */
  readonly resolution?: number;
  /** Instead of the resolution. */
  readonly voxelSize?: number;
  /** Half the width, in voxels, of the band that keeps its values. */
  readonly band?: number | 'full';
  readonly padding?: number;
  /** 16-bit floats. */
  readonly half?: boolean;
  readonly compress?: boolean;
}

export const queryFields = ['winding', 'sdf', 'udf', 'potential', 'smooth-distance'] as const;

export interface QueryOptions extends SourceOptions, FieldOptions {
  readonly field?: (typeof queryFields)[number];
  /** Also gives the standard error of each value. */
  readonly errors?: boolean;
}
