export type Vec3 = readonly [x: number, y: number, z: number];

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
  /** Unit x, y, z for each point of a cloud, pointing outward. */
  readonly normals?: Float32Array;
  /** One value for each point, by name. `area` and `mass` weigh the sources of a sum. */
  readonly pointAttributes?: Attributes;
  /** One value for each triangle, by name. */
  readonly faceAttributes?: Attributes;
  readonly parts?: Parts;
}

export type Attributes = Readonly<Record<string, Float32Array>>;

/** The named objects or groups of a file. */
export interface Parts {
  readonly names: readonly string[];
  /** An index into `names` for each triangle. */
  readonly ofTriangle: Uint32Array;
  /** An index into `names` for each segment. */
  readonly ofSegment: Uint32Array;
  /** The whole mass of each part, which sampling spreads over it; NaN where none was set. */
  readonly masses?: readonly number[];
}

export function createGeometry(fields: Partial<Geometry> & Pick<Geometry, 'positions'>): Geometry {
  return { triangles: new Uint32Array(0), segments: new Uint32Array(0), ...fields };
}

export function isCloud(geometry: Geometry): boolean {
  return geometry.triangles.length === 0 && geometry.segments.length === 0;
}
