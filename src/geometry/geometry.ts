import type { Bounds } from '../core/vector.ts';
import type { Material } from './material.ts';

export type UpAxis = 'y' | 'z';

/**
 * A mesh, a point cloud, curves, or a mesh with curves. It is a cloud when it has neither triangles nor
 * segments; otherwise points that nothing uses do not count. Never changed after it is made.
 */
export interface Geometry {
  /** x, y, z of each point, in the file's units. All finite. */
  readonly positions: Float64Array;
  /** Three point indices each, counter-clockwise seen from outside. */
  readonly triangles: Uint32Array;
  /** Two point indices each: the pieces of polylines. */
  readonly segments: Uint32Array;
  /** In the order that they were stored. */
  readonly attributes: readonly Attribute[];
  readonly parts?: Parts;
  /** What the face attribute `material` counts in. */
  readonly materials?: readonly Material[];
  /** The box that grids are laid over, where that is not the box of its points: samples keep their mesh's. */
  readonly bounds?: Bounds;
  /** Known for what was read from a file. */
  readonly up?: UpAxis;
}

export type Domain = 'point' | 'corner' | 'face' | 'segment';

/** What an attribute's numbers mean, which decides how they are blended, joined and transformed. */
export type Role =
  | 'value'
  /** Of unit length. Those of a cloud point outward. */
  | 'normal'
  /** Linear red, green and blue, and with a width of 4 alpha too. */
  | 'colour'
  /** From an image's top left corner, with any texture transform applied. */
  | 'uv'
  /** A whole number, which is never blended. */
  | 'id'
  /** These two weigh the sources of a sum, and belong to an element as a whole. */
  | 'area'
  | 'mass';

export interface Attribute {
  /** Unique within its domain. One that begins with a dot is Windvox's own, and is neither shown nor written. */
  readonly name: string;
  readonly domain: Domain;
  readonly role: Role;
  /** Numbers for each element. */
  readonly width: number;
  readonly values: Float32Array;
}

/** The named objects or groups of a file. */
export interface Parts {
  readonly names: readonly string[];
  /** An index into `names` for each triangle. */
  readonly ofTriangle: Uint32Array;
  /** An index into `names` for each segment. */
  readonly ofSegment: Uint32Array;
  /** The whole mass of each part, which sampling spreads over it; NaN where none was set. */
  readonly masses?: readonly number[];
  /** For each part, the parts that it is cut out of. One that has any adds nothing itself, as a slicer's negative volume. */
  readonly cuts?: readonly (readonly number[])[];
}

export function createGeometry(fields: Partial<Geometry> & Pick<Geometry, 'positions'>): Geometry {
  return { triangles: new Uint32Array(0), segments: new Uint32Array(0), attributes: [], ...fields };
}

export function isCloud(geometry: Geometry): boolean {
  return geometry.triangles.length === 0 && geometry.segments.length === 0;
}

export function countIn({ positions, triangles, segments }: Geometry, domain: Domain): number {
  if (domain === 'point') return positions.length / 3;
  if (domain === 'segment') return segments.length / 2;
  return domain === 'face' ? triangles.length / 3 : triangles.length;
}
