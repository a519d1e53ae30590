// The options of `bake` and `query`. These files import only each other, so that the library's typings stand alone.
import type { ChannelOptions } from './options/channels.ts';
import type { MeshOptions } from './options/mesh.ts';
import type { ScanOptions } from './options/scans.ts';
import type { PoseOptions } from './options/scene.ts';
import type { VolumeFileOptions } from './options/volumes.ts';

export interface SourceOptions extends ScanOptions, PoseOptions {
  /** Turns the geometry so that this axis is up. */
  readonly up?: 'y' | 'z';
  /** Multiplies every length of the geometry. */
  readonly scale?: number;
  /** Keeps just the parts whose names match, ignoring case. `*` stands for any text. */
  readonly only?: string | readonly string[];
  /** Leaves out the parts whose names match. */
  readonly exclude?: string | readonly string[];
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
  /** What is inside. `auto` finds the solid that was meant; the others go by the winding number alone. */
  readonly rule?: 'auto' | 'nonzero' | 'positive' | 'even-odd';
  /** Sheets, wires and walls thinner than this come out this thick. 0 keeps the rule `auto` from thickening anything. */
  readonly thickness?: number;
  /** `fill` makes every sealed or pinholed hollow solid. */
  readonly cavities?: 'keep' | 'fill';
  /** Every face becomes a wall this thick, and nothing is filled. */
  readonly shell?: number;
  /** Places whose rooms or hollows are solid, or open, whatever the rule `auto` would decide: "x,y,z; x,y,z". */
  readonly fill?: string;
  readonly open?: string;
}

export const bakeKinds = ['sdf', 'occupancy', 'fog', 'udf', 'winding', 'potential', 'smooth-distance'] as const;

export interface PlacementOptions {
  /** Voxels across the longest side of the geometry, or of `bounds`. */
  readonly resolution?: number;
  /** Instead of the resolution. */
  readonly voxelSize?: number;
  /** The box that the grid covers, with no padding: the low corner's x, y and z, then the high one's. */
  readonly bounds?: readonly number[];
  /** Exactly this many voxels along each axis, with the geometry centred and as large as fits. */
  readonly size?: number | readonly number[];
  readonly padding?: number;
}

export interface BakeOptions
  extends SourceOptions, FieldOptions, PlacementOptions, ChannelOptions, MeshOptions, VolumeFileOptions {
  readonly kind?: (typeof bakeKinds)[number];
  /** Half the width, in voxels, of the band that keeps its values. */
  readonly band?: number | 'full';
}

export const queryFields = ['winding', 'sdf', 'udf', 'potential', 'smooth-distance'] as const;

export interface QueryOptions extends SourceOptions, FieldOptions {
  readonly field?: (typeof queryFields)[number];
  /** Also gives the standard error of each value. */
  readonly errors?: boolean;
}
