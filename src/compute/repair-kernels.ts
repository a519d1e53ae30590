import type { Task } from '../core/task.ts';
import type { Bounds, Vec3 } from '../core/vector.ts';
import type { TriangleSources } from './backend.ts';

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

export interface Triangles {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
}

/** What each face stands for. */
export interface Tally {
  /** The face of the input that it comes from. Absent while they are the same. */
  readonly sources?: Uint32Array;
  /** How many coincident faces of the input each one stands for. */
  readonly copies: Uint8Array;
  /** Those of them that point its way, less those that point the other way: 0 for a double-sided face. */
  readonly votes: Int8Array;
}

export interface LinkedMesh extends Linked, Triangles, Tally {}

export interface Changes {
  /** For each point, the one that takes its place. */
  readonly target?: Uint32Array;
  /** For each face, 1 to leave it out. */
  readonly marked?: Uint8Array;
  /** Follows the faces that stay. */
  readonly tally?: Tally;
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

/** For each patch, the edges that bound it. */
export interface Outlines {
  /** The same for patches that have the same outline. */
  readonly hashes: Float64Array;
  readonly corners: Uint32Array;
  /** 1 if an edge of it has three faces or more. */
  readonly attached: Uint8Array;
}

/** The pieces of src/solid/auto/pieces.ts, face by face. */
export interface PieceFaces {
  readonly ofFace: Uint32Array;
  readonly signs: Int8Array;
  readonly twoSided: Uint8Array;
}

export interface Turned {
  /** The same array if no face was turned. */
  readonly triangles: Uint32Array;
  /** For each face, −1 if it was turned, or else 1. */
  readonly signs: Int8Array;
  /** The faces that now go against their votes. */
  readonly flipped: Uint32Array;
}

/** Sets of faces, over each of which samples are spread evenly. A sample has a ray from each side, with a cosine distribution. */
export interface Surfaces {
  readonly ofFace: Uint32Array | Int32Array;
  /** For each face, how often it counts: negative if its surface's front is its back. */
  readonly signs: Int8Array;
  /** The faces, with nearby ones together, if they are not so already. */
  readonly order?: Uint32Array;
  readonly areas: Float64Array;
  /** The number of samples on each, which may be 0. */
  readonly counts: Uint32Array;
}

export interface Rays {
  /**
   * For each surface, how many rays from its front and how many from its back reach the open. With `shells`, they pass
   * through every shell but their own.
   */
  countEscapes(surfaces: Surfaces, shells?: Record<'ofFace' | 'ofSurface', Uint32Array>): Promise<Uint32Array>;
  /** A shell is tested at its samples, and if it `hasExtremes` at its furthest corners both ways along the `axes`. */
  nestingOf(shells: Surfaces, axes: readonly Vec3[], hasExtremes: (shell: number) => boolean): Promise<Nesting>;
}

/** A solid that grows shell by shell. */
export interface Nesting {
  /** Lets a shell count in the winding number: in the `direction` that it will have, and in that which it was `given`. */
  add(shell: number, direction: number, given: number): void;
  /**
   * Whether a shell lies in the solid, at all but `spareMisses` of its points: 0 if not, 1 if so, and −1 if the solid was given
   * inside out. With `onlyInsideOut`, 0 may stand for 1, which one point can show.
   */
  surroundingsOf(shell: number, spareMisses: number, onlyInsideOut: boolean): Promise<number>;
}

/** local = (world − centre) / unit, in which the mesh must lie within ±½. */
interface Frame {
  readonly centre: Vec3;
  readonly unit: number;
}

/** The heavy steps of repair. */
export interface RepairKernels {
  weld(positions: Float64Array, task: Task): Promise<Welding>;
  /** Makes the changes, drops faces that have a point twice, and links the rest. Unchanged triangles are the same array. If faces go, `dropped` has their sources, and `kept` the tally of the rest. */
  link(
    triangles: Uint32Array,
    changes: Changes,
    task: Task,
  ): Promise<Linked & { readonly kept?: Tally; readonly dropped: Uint32Array }>;
  /** Pairs of sides on one edge: that of a face, and that of a later face on the same three points. */
  findCopies(mesh: Linked, task: Task): Promise<Uint32Array>;
  /** A one-sided patch gets its seam where it is weakest. */
  findPatches(mesh: LinkedMesh, parting: number, task: Task): Promise<Patches>;
  traceOutlines(mesh: Linked, patches: Patches, task: Task): Promise<Outlines>;
  /** For each face, 1 if its height is lost in rounding. */
  findDegenerates(mesh: Triangles, task: Task): Promise<Uint8Array>;
  /** The box of the listed points. */
  boundsOf(positions: Float64Array, lists: readonly Uint32Array[], task: Task): Promise<Bounds>;
  toLocal(frame: Frame, positions: Float64Array, task: Task): Promise<Float32Array>;
  /** Turns each face by its sign and by its piece's turn, which is 1 or −1. */
  turnPieces(mesh: LinkedMesh, pieces: PieceFaces, turns: Int8Array, task: Task): Promise<Turned>;
  /** The `FaceKind` of each face: that of its piece or of a two-sided sheet, and a blade at an edge that is sharper than 80°. */
  findKinds(mesh: LinkedMesh, pieces: PieceFaces, ofPiece: Uint8Array, task: Task): Promise<Uint8Array>;
  /**
   * Brings open edges together that run side by side, if any do: the moved points, and the one that takes the place of
   * each.
   */
  closeCracks(
    mesh: LinkedMesh,
    task: Task,
  ): Promise<{ readonly positions: Float64Array; readonly target: Uint32Array } | undefined>;
  /** For each open side that has them, in rising order: the points of other open edges that run along it, from its start to its end. */
  findStops(mesh: LinkedMesh, task: Task): Promise<Map<number, number[]>>;
  /**
   * What the front and the back ray of each sample meet first, surface by surface, as `compute.mesh.castRays` tells it. They are
   * cast `against` a mesh in the local frame, with a step of 2.
   */
  firstHits(
    mesh: Triangles,
    surfaces: Surfaces,
    frame: Frame,
    against: TriangleSources,
    task: Task,
  ): Promise<{ shares: Float32Array; hits: Int32Array }>;
  /** Lends `work` rays against a mesh. */
  withRays<Result>(mesh: Triangles, task: Task, work: (rays: Rays) => Promise<Result>): Promise<Result>;
}
