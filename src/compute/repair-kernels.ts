import type { Task } from '../core/task.ts';

export interface Welding {
  /** For each point, the first one at exactly the same place. */
  readonly first: Uint32Array;
  /** How many points repeat an earlier one. */
  readonly repeats: number;
}

/** Faces, and how their sides hang together. src/geometry/edges.ts explains sides and rings. */
export interface Linked {
  readonly triangles: Uint32Array;
  readonly rings: Int32Array;
  /** The sides that are not one of a pair running opposite ways, in rising order. A clean, closed mesh has none. */
  readonly irregular: Uint32Array;
  /** Those of them that are alone on their edge. */
  readonly open: Uint32Array;
}

export interface LinkedMesh extends Linked {
  readonly positions: Float64Array;
  /** How many coincident faces of the input each one stands for. */
  readonly copies: Uint8Array;
  /** Those of them that point its way, less those that point the other way: 0 for a double-sided face. */
  readonly votes: Int8Array;
}

export interface Changes {
  /** For each point, the one that takes its place. */
  readonly target?: Uint32Array;
  /** For each face, 1 to leave it out. */
  readonly marked?: Uint8Array;
}

/** What separates patches at an edge that has two faces. */
export const Parting = {
  nothing: 0,
  /** The faces stand for different numbers of copies. */
  copies: 1,
  /** They lie back to back. */
  folds: 2,
  /** One is double-sided, and the other is not. */
  sidedness: 3,
  /** That, or they are single-sided and disagree. */
  direction: 4,
} as const;

/**
 * Sums over faces. The volume is that of the cone to the mesh's first corner, from which moments are taken too. A face
 * votes for its direction with the root of its area, so that neither a few large faces nor many small ones decide alone.
 */
export const Sum = { area: 0, moment: 1, turnout: 4, votes: 5, volume: 6, normal: 7 } as const;
export const SUMS = 10;

/** The sets of faces that are joined by edges with two faces each, grouped, and each given one orientation. */
export interface Patches {
  readonly count: number;
  /** The faces of patch p are `items[starts[p]]` up to `items[starts[p + 1]]`. */
  readonly starts: Uint32Array;
  readonly items: Uint32Array;
  readonly ofFace: Int32Array;
  /** For each face, 1 or −1: its direction relative to its patch. */
  readonly signs: Int8Array;
  /** `SUMS` numbers for each patch, at the offsets of `Sum`. */
  readonly sums: Float64Array;
  /** For each patch, its lowest and its highest x, y and z. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/** Sets the `signs` of one-sided patches anew, given one side of each of their inner edges. */
export type PlaceSeams = (links: Uint32Array, signs: Int8Array) => Promise<void>;

/** The heavy steps of repair. */
export interface RepairKernels {
  weld(positions: Float64Array, task: Task): Promise<Welding>;
  /** Makes the changes, drops faces that have a point twice, and links the rest. Unchanged triangles are the same array. */
  link(
    triangles: Uint32Array,
    changes: Changes,
    task: Task,
  ): Promise<Linked & { readonly kept: Uint32Array; readonly dropped: Uint32Array }>;
  /** Pairs of sides on one edge: that of a face, and that of a later face on the same three points. */
  findCopies(mesh: Linked, task: Task): Promise<Uint32Array>;
  findPatches(mesh: LinkedMesh, parting: number, placeSeams: PlaceSeams, task: Task): Promise<Patches>;
  /** The sides on the outlines of patches. */
  findBorders(mesh: Linked, patches: Patches, task: Task): Promise<Uint32Array>;
  /** For each face, 1 if it has a corner on an edge that is sharper than 80°, once faces are turned by `signs`. */
  findBlades(mesh: LinkedMesh, signs: Int8Array, task: Task): Promise<Uint8Array>;
  /**
   * Brings open edges together that run side by side, if any do: the moved points, and the one that takes the place of
   * each. An edge tries at most `patience` others.
   */
  closeCracks(
    mesh: LinkedMesh,
    patience: number,
    task: Task,
  ): Promise<{ readonly positions: Float64Array; readonly target: Uint32Array } | undefined>;
}
