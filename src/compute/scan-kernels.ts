import type { Task } from '../core/task.ts';
import type { Vec3 } from '../core/vector.ts';

/** Neighbours of each point. In a smaller cloud the farthest is repeated. */
export const NEIGHBOURS = 16;
/** Ends a ring that has fewer than `NEIGHBOURS` members. */
export const RING_END = 255;

/** Points in the order that `sort` gave, with their nearest others and the plane through those. */
export interface Neighbourhoods {
  readonly points: Float32Array;
  /** `NEIGHBOURS` for each point, nearest first. */
  readonly neighbours: Uint32Array;
  /** The distance from each point to its last neighbour. */
  readonly radii: Float32Array;
  /** The unit normal, of either sign, of the plane that fits best. */
  readonly planes: Float32Array;
  /** The share of the variance that lies across that plane: 0 where it is flat, and at most ⅓. */
  readonly roughness: Float32Array;
  /** 0 where the ten nearest lie on a line, and ¼ where they fill a disc. */
  readonly breadths: Float32Array;
}

/** Each point's Voronoi cell in its tangent plane. */
export interface Cells {
  readonly areas: Float32Array;
  /** 1 for a sparse point that neither continues the surface of its denser neighbours nor forms one of its own. */
  readonly outliers: Uint8Array;
  /** `NEIGHBOURS` for each point: the ranks of the neighbours that bound its cell, counter-clockwise about its normal. */
  readonly rings: Uint8Array;
}

/** Rays that begin at points of a cloud. */
export interface Rays {
  readonly sources: Uint32Array;
  /** Of unit length. */
  readonly directions: Float32Array;
}

/** An implicit function on bricks of 8³ nodes. Lengths are in steps between nodes. */
export interface SplatField {
  /** Bricks along each axis. None on the border is in use. */
  readonly size: Vec3;
  /** The number of the brick at each place, or −1. They hold every corner of every cube that the surface crosses. */
  readonly table: Int32Array;
  /** The lowest node of each brick. */
  readonly corners: Int32Array;
  /** For each brick, the winding number at 3 × 3 × 3 nodes, four apart. Without it, the splats are particles. */
  readonly windings?: Float32Array;
  /** x, y, z, radius, the normal and 0 of each. */
  readonly splats: Float32Array;
  /** The splats that reach brick b are `items[starts[b]]` up to `items[starts[b + 1]]`. */
  readonly starts: Uint32Array;
  readonly items: Uint32Array;
  /** In squared radii: nearer than this, a splat's weight stops growing. More smooths more. */
  readonly blur: number;
  /** The low and the high corner of the box that the solid is cut to. */
  readonly box: Float32Array;
}

/** The analysis of point clouds, in a local frame. */
export interface ScanKernels {
  /** An order in which each half, each quarter and so on is a node of a k-d tree. */
  sort(points: Float32Array, task: Task): Promise<Uint32Array>;
  neighbourhoods(sorted: Float32Array, task: Task): Promise<Neighbourhoods>;
  /** With outward `normals`, the two sides of a thin wall do not take area from each other. */
  cells(around: Neighbourhoods, normals: Float32Array | undefined, task: Task): Promise<Cells>;
  /** For each point and neighbour, from −127 to 127: whether their normals point to the same side of the surface. */
  agreements(around: Neighbourhoods, normals: Float32Array, task: Task): Promise<Int8Array>;
  /** The point whose disc each ray meets first, or −1. `discs` are radii. */
  cast(sorted: Float32Array, normals: Float32Array, discs: Float32Array, rays: Rays, task: Task): Promise<Int32Array>;
  /** The closed surface on which the function is 0, facing outward. Each two triangles in a row are a quad. */
  trace(field: SplatField, task: Task): Promise<{ positions: Float32Array; triangles: Uint32Array }>;
}
