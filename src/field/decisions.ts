import type { Vec3 } from '../core/vector.ts';

/** What the rule `auto` decided, for people to see and overrule. Triangles have nine numbers each, in world units. */
export interface Decisions {
  /** The faces that were taken for sheets or thin parts, and thickened. */
  readonly thickened: Float64Array;
  /** The chambers in which there was something to decide, largest first. */
  readonly chambers: readonly Chamber[];
}

/** A connected space between faces, such as a room, the inside of a cup, or a body with a hole. */
export interface Chamber {
  /** A place well within it. Listed under a node's Fill or Open, it overrules the decision at any resolution. */
  readonly place: Vec3;
  readonly solid: boolean;
  /** In cubic units. */
  readonly volume: number;
  /** Its whole boundary, to within a voxel or two. */
  readonly outline: Float64Array;
  /** The part of the boundary that no face covers: the caps of a solid chamber, or the openings of an open one. */
  readonly mouth: Float64Array;
}
