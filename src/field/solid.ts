import type { Bricks } from '../compute/cells.ts';
import type { Grid } from '../compute/grid.ts';
import type { SolidRule } from '../compute/rule.ts';
import type { Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Vec3 } from '../core/vector.ts';
import type { Geometry } from '../geometry/geometry.ts';
import type { Points } from '../summation/samples.ts';
import type { Decisions } from './decisions.ts';

/** What counts as inside a winding number. Lengths and places are in world units. */
export interface SolidOptions {
  readonly rule: SolidRule;
  /** Thinner parts come out this thick. 0 asks for none. */
  readonly thickness: number;
  /** Above 0, every face becomes a wall this thick instead, and nothing is filled. */
  readonly shell?: number;
  /** The size of the voxels that the solid is for. Without it, the solid is for queries at points. */
  readonly voxelSize?: number;
  /** For the rule `auto`. False leaves out the sheets and thin parts that no thickness keeps. */
  readonly thicken?: boolean;
  /** For the rule `auto`: sealed and pinholed hollows are solid. */
  readonly fillCavities?: boolean;
  /** For the rule `auto`: the chambers at these places are solid, or open, whatever it would decide. */
  readonly fill?: readonly Vec3[];
  readonly open?: readonly Vec3[];
}

/** How far the solid may reach beyond its geometry, besides the part of a voxel by which `auto` thickens. */
export function overhangOf({ thickness, shell }: Pick<SolidOptions, 'thickness' | 'shell'>): number {
  return (shell || thickness) / 2;
}

/** An inside and an outside, in world units. Any window of a grid holds the same voxels as the whole. */
export interface Solid {
  /** What it was made from, where that was a mesh or a cloud. */
  readonly geometry?: Geometry;
  /** Signed distances, clamped to `widthOf(grid, band)` voxels. The band may be Infinity. */
  voxels(grid: Grid, band: number, task: Task): Promise<Bricks>;
  occupancy(grid: Grid, task: Task): Promise<Sides>;
  /** Signed distances at points. Nothing is thickened but by a thickness that was asked for. */
  distances(points: Points, task: Task, coherent?: boolean): Promise<Float32Array>;
  /** 1 for each point that is inside. */
  contains(points: Points, task: Task): Promise<Uint8Array>;
  /** How the rule `auto` came to the voxels of this grid. */
  explain?(grid: Grid, task: Task): Promise<Decisions>;
}
