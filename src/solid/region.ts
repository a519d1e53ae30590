import type { TriangleSources } from '../compute/backend.ts';
import type { Compute } from '../compute/compute.ts';
import type { Grid } from '../compute/grid.ts';
import type { Sides } from '../compute/sides.ts';
import type { Task } from '../core/task.ts';
import type { Bounds } from '../core/vector.ts';
import type { Frame } from '../geometry/frame.ts';
import type { Geometry } from '../geometry/geometry.ts';

/** A part of space. Its points, grids and triangles are in its local frame. */
export interface Region {
  readonly compute: Compute;
  readonly frame: Frame;
  /** In world units. */
  readonly bounds: Bounds;
  /** What it was made from, where that was a mesh or a cloud. */
  readonly geometry?: Geometry;
  /** In world units: thinner parts come out this thick. */
  readonly thickness: number;
  /** In world units. Without a thickness, all within this of the bare faces is added, and thin walls stay as they are. */
  readonly sheetRadius?: number;
  /** Margins that differ by less than this between two voxels are as good as linear there. */
  readonly gentle: number;
  /** Below zero inside, and smooth across a cap. `coherent` says that nearby points follow each other. */
  margins(points: Float32Array, task: Task, coherent?: boolean): Promise<Float32Array>;
  sides(grid: Grid, task: Task): Promise<Sides>;
  /** Its faces, sorted to within the length `detail`. */
  faces(detail: number, task: Task): Promise<Faces>;
  /** The points of a cloud that have no inside behind them, as collapsed triangles. */
  barePoints?(task: Task): Promise<TriangleSources>;
  /** Warns if it is empty on this grid, or if a part of it is too thin for the grid. */
  reportLosses(grid: Grid, sides: Sides, task: Task): void;
}

export interface Faces {
  /** The parts of triangles that have the inside behind them and the outside in front. */
  readonly exposed: TriangleSources;
  /** What has the outside all around it: sheets, and wires as collapsed triangles. */
  readonly bare: TriangleSources;
  /** Whether the exposed faces are the whole boundary. If not, caps are traced for the rest. */
  readonly closed: boolean;
}
