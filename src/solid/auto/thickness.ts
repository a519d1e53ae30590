import type { TriangleSources } from '../../compute/backend.ts';
import { voxelReader } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { findMiddles } from '../middles.ts';
import { chosen, collapsed, joined } from '../pieces.ts';
import { LEAST_RADIUS, type Setting } from './outline.ts';
import { skinOf, wholeOutline } from './voxels.ts';

/** In voxels. A crossing this near to a sheet lies on what that sheet has grown already. */
const ON_SHEET = 1.3;

/** What a thickness is measured from: sheets and wires themselves, and the middles of the walls that are too thin. */
export async function coreOf(setting: Setting, grid: Grid, thickness: number, task: Task): Promise<TriangleSources> {
  const { compute, frame } = setting.body.surface;
  const outline = await wholeOutline(setting, grid, LEAST_RADIUS, task.part(0, 0.2));
  const { voxelSize, size, origin } = outline.grid;
  const { skin, bricks } = await compute.solids.withBand(outline, task.part(0.2, 0.4), async (band) => ({
    skin: await skinOf(outline, band, task.part(0.4, 0.4), true),
    bricks: await band.crop([0, 0, 0], size, 1, 1, task.part(0.4, 0.4)),
  }));
  const sheets = chosen(outline.thin, (piece) => Number(outline.growths[piece] > 0.99 * LEAST_RADIUS));
  const { points, normals } = skin.crossings!;
  const gaps = await compute.mesh.nearest(sheets, points.positions, 2 * ON_SHEET * voxelSize, task.part(0.4, 0.5));
  const onWalls = indicesWhere(gaps.length, (point) => gaps[point] > ON_SHEET * voxelSize);

  const radius = thickness / 2 / frame.unit;
  const pairs = new Float32Array(6 * onWalls.length);
  onWalls.forEach((point, n) => {
    for (let axis = 0; axis < 3; axis++) {
      pairs[6 * n + axis] = points.positions[3 * point + axis] + radius * normals[3 * point + axis];
      pairs[6 * n + 3 + axis] = points.positions[3 * point + axis] - radius * normals[3 * point + axis];
    }
  });
  const read = voxelReader({ grid: outline.grid, ...bricks, outside: 1, inside: -1 });
  const voxelOf = (places: Float32Array, at: number): number => Math.round((places[at] - origin[at % 3]) / voxelSize);
  const margins = async (places: Float32Array): Promise<Float32Array> =>
    new Float32Array(places.length / 3).map(
      (_, n) => read(voxelOf(places, 3 * n), voxelOf(places, 3 * n + 1), voxelOf(places, 3 * n + 2)) - 0.5,
    );
  const middles = await findMiddles({ compute, margins }, points, pairs, radius, task.part(0.5, 1)).finally(() =>
    compute.backend.release(points),
  );
  compute.mesh.release(sheets);
  return joined([
    sheets,
    collapsed(
      gather(
        middles,
        indicesWhere(onWalls.length, (n) => !Number.isNaN(middles[3 * n])),
        3,
      ),
    ),
  ]);
}
