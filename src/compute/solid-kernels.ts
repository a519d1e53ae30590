import type { Task } from '../core/task.ts';
import type { Bounds, Vec3 } from '../core/vector.ts';
import type { TriangleSources } from './backend.ts';
import type { Bricks } from './cells.ts';
import type { Grid } from './grid.ts';
import type { Sides } from './sides.ts';

/** Bits that say what kind of face it is. */
export const FaceKind = {
  /** Its piece has a rim. */
  open: 4,
  /** It has no back, and adds nothing to the winding number. */
  twoSided: 8,
  /** It bounds no solid of its own. */
  sheet: 16,
  /** It lies at a sharp edge. */
  blade: 32,
  /** Its piece is closed and faces inwards, with nothing behind it. */
  room: 64,
  /** It is no face of the model, but closes a rim for the winding number. Only `decideChambers` takes these. */
  lid: 128,
} as const;

export interface KindedMesh extends TriangleSources {
  /** The bits of `FaceKind` for each triangle. */
  readonly kinds: Uint8Array;
}

/** Where each count of a chamber lies among its `TALLY` numbers. What it sees is counted in edges that cross a face. */
export const Tally = {
  nodes: 0,
  /** Its nodes on the lattice's border. */
  border: 1,
  backs: 2,
  /** Fronts of open pieces. */
  openFronts: 3,
  /** Fronts of closed pieces and thin walls, which may be buried in a solid. */
  otherFronts: 4,
  twoSided: 5,
  level: 6,
  firstNode: 7,
} as const;
export const TALLY = 8;

/** The nodes of a lattice, z fastest, sorted into chambers: sets of one level, joined by edges that cross no face or lid. */
export interface Chambers {
  readonly grid: Grid;
  /** For each node, bit 1, 2 or 4 if the edge to the next along x, y or z crosses a face. */
  readonly marks: Uint8Array;
  /** Each node's chamber. */
  readonly labels: Uint16Array | Int32Array;
  readonly tallies: Int32Array;
  /** Two chambers for each edge between them that crosses no face. */
  readonly contacts: Int32Array;
  /** For each of those edges, 1 if it crosses a lid. */
  readonly overLids: Uint8Array;
}

type AtPoints = (points: Float32Array, task: Task) => Promise<Float32Array>;

/** The bits of an edge's mark of which some are set if it crosses a face. */
export const FACE_BITS = 15;

export interface ChamberOptions {
  readonly winding: AtPoints;
  /** Beyond these, a node's winding number loses its whole steps above ½, as if their sides were lids. */
  readonly bounds: Bounds;
  /** The distance to the nearest lid, or such side. */
  readonly toLids: AtPoints;
  /** May change the nodes' levels, which are their winding numbers, rounded, up to 1. `marks` has a byte for each axis and node. */
  relevel?(levels: Int8Array, marks: Uint8Array): void;
  /** For each chamber, 1 if it is inside. */
  decide(chambers: Chambers): Promise<Uint8Array>;
}

/** The cubes of the nodes' lattice that a cap may pass through, with its level of the winding number, as the kernels record them. */
export interface CapLevels {
  readonly grid: Grid;
  /** Those that no face crosses, and the others. */
  readonly clear: Int32Array;
  readonly crossed: Int32Array;
  /** For places in crossed cubes. Without it they have no margin. */
  readonly winding?: AtPoints;
}

export interface Decided extends Chambers, GridSides, CapLevels {
  readonly solid: Uint8Array;
}

/** Where a solid ends between voxels. */
export interface Boundary {
  /** Below zero inside. */
  readonly margins: AtPoints;
  /** Margins that differ by less than this over an edge are taken to be linear on it. */
  readonly gentle: number;
}

export interface GridSides {
  readonly grid: Grid;
  readonly sides: Sides;
}

export interface Refined extends GridSides {
  /** x, y, z and axis of each edge from the solid to the air that crosses no face. */
  readonly mouths: Int32Array;
}

/** What is thin. */
export interface Walls {
  readonly thin: TriangleSources;
  /** How far each piece grows, in voxels. */
  readonly growths: Float32Array;
}

/** What a band of signed distances is made of. Lengths are in voxels. */
export interface BandPlan extends GridSides, Walls {
  /** Distances are wanted only this many cells from the grid's sides, and further in. */
  readonly margins: { readonly low: Vec3; readonly high: Vec3 };
  readonly reach: number;
  readonly faces: TriangleSources;
  readonly caps: TriangleSources;
  /** No thin piece grows further than this. */
  readonly radius: number;
  /** Whether there are several pieces, of which some may be buried just under the surface. */
  readonly layered: boolean;
  /** Parts nearer to each other than this are joined. */
  readonly slit: number;
}

export interface SignedBand {
  /** Whether any voxel was nearer to a buried face than to the surface. */
  readonly buried: boolean;
  /** The window of this size from this voxel on, clamped to `width` voxels, each `voxelSize` long. */
  crop(this: void, first: Vec3, size: Vec3, width: number, voxelSize: number, task: Task): Promise<Bricks>;
  /** As `crop`, and the band's last use. It takes up an offer of `SolidKernels.lend`. */
  take: SignedBand['crop'];
  /** Where the surface crosses the grid's edges, in the local frame, and its normals there. */
  crossings(task: Task): Promise<{ points: Float32Array; normals: Float32Array }>;
}

/** The steps of the rule `auto` that visit every voxel near a face. Meshes and grids are in a local frame. */
export interface SolidKernels {
  /** Each side of the grid must be a multiple of 8, plus 1. */
  decideChambers(mesh: KindedMesh, grid: Grid, options: ChamberOptions, task: Task): Promise<Decided>;
  /**
   * The margin of the winding number at each place, below zero inside. It is NaN in a cube whose corners are all of one side, or
   * were decided against their winding numbers.
   */
  capMargins(levels: CapLevels, points: Float32Array, task: Task): Promise<Float32Array>;
  /** Marching cubes around the `open` edges, each x, y, z and axis, which no face accounts for. The triangles face outward. */
  traceCaps(solid: GridSides, open: Int32Array, boundary: Boundary, task: Task): Promise<TriangleSources>;
  /** Sides on a grid of whole cells whose lattice has the coarse one's origin, and voxels 1, 2, 4 or 8 times smaller. */
  refine(mesh: KindedMesh, coarse: GridSides, grid: Grid, levels: CapLevels, task: Task): Promise<Refined>;
  /** The pieces that must grow for their wall to be twice `radius` voxels thick, and the sides without the specks that sharp tips leave. */
  findThin(mesh: KindedMesh, solid: GridSides, radius: number, task: Task): Promise<Walls & { sides: Sides }>;
  /**
   * Lets the next volume stay in the kernels' memory, which saves a copy of it. Its values are valid until the returned function
   * is called, so this is only for a caller that keeps nothing.
   */
  lend(): () => void;
  /** Gives `work` the signed distances, for as long as it runs. */
  withBand<Result>(plan: BandPlan, task: Task, work: (band: SignedBand) => Promise<Result>): Promise<Result>;
}
