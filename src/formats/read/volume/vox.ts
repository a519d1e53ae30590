import { BRICK_VOXELS, cellCounts, cellIndex, OUTSIDE_TILE, voxelIndex, type Voxels } from '../../../compute/cells.ts';
import type { Grid } from '../../../compute/grid.ts';
import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { buildBricks } from '../../../solid/bricks.ts';
import { checkBricks } from '../../../solid/grid.ts';
import { LINEAR } from '../../../volume/channels/srgb.ts';
import { readSidecar, type Sidecar } from './sidecar.ts';
import { indexGrid, uniformMap, type StoredChannel, type StoredVolume, type VolumeContext } from './stored.ts';
import { readScene, type Instance } from './vox-scene.ts';

/** Every visible model of a MagicaVoxel scene, as occupancy with colour. A sidecar puts it back where it was baked. */
export async function readVox(bytes: Uint8Array, context: VolumeContext): Promise<StoredVolume> {
  const { task } = context;
  const { instances: placed, palette } = readScene(bytes);
  const sidecar = await readSidecar(context);
  const instances = placed.map((instance) => unplaced(instance, sidecar));
  const grid = gridOver(instances, sidecar?.size);
  const { slots, entries } = await paint(instances, grid, task);
  const voxelsOf = async (value: (entry: number) => number, outside: number, inside: number): Promise<Voxels> => {
    const table = Float32Array.from({ length: 256 }, (_, entry) => (entry ? value(entry) : outside));
    const fill = (cell: number, brick: Float32Array): void => {
      for (let n = 0, at = slots[cell] * BRICK_VOXELS; n < BRICK_VOXELS; n++) brick[n] = table[entries[at + n]];
    };
    return { grid, outside, inside, ...(await buildBricks(slots, { outside, inside }, fill, task)) };
  };
  const map = uniformMap(sidecar?.origin ?? [0.5, 0.5, 0.5], sidecar?.voxelSize ?? 1);
  const channels: StoredChannel[] = [];
  // What Windvox baked without colour is light grey only because the format needs a colour.
  if (context.wantsChannel('colour') && (!sidecar?.kind || sidecar.channels.includes('colour'))) {
    const components: Voxels[] = [];
    for (let k = 0; k < 3; k++)
      components.push(await voxelsOf((entry) => LINEAR[palette[4 * (entry - 1) + k]], NaN, NaN));
    channels.push({ name: 'colour', role: 'colour', components, map });
  }
  const up = sidecar?.scene?.turned ? 'y' : 'z';
  return { voxels: await voxelsOf(() => 1, 0, 1), map, kind: 'occupancy', banded: false, channels, up };
}

/** Undoes what formats/write/vox/scene.ts did to place the scene. */
function unplaced(instance: Instance, sidecar: Sidecar | undefined): Instance {
  if (!sidecar?.scene) return instance;
  const { turned, shift } = sidecar.scene;
  const [x, y, z] = perAxis((axis) => instance.first[axis] - Math.round(shift[axis]));
  const [alongX, alongY, alongZ] = instance.steps.map(([i, j, k]): Vec3 => (turned ? [i, k, 0 - j] : [i, j, k]));
  return { ...instance, first: turned ? [x, z, -1 - y] : [x, y, z], steps: [alongX, alongY, alongZ] };
}

/** The sidecar's grid if it holds the models but for the voxel that makes their size even. Otherwise the box around them. */
function gridOver(instances: readonly Instance[], stated: Vec3 | undefined): Grid {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (const { first, steps, size } of instances) {
    for (let axis = 0; axis < 3; axis++) {
      const last = steps.reduce((sum, step, k) => sum + step[axis] * (size[k] - 1), first[axis]);
      min[axis] = Math.min(min[axis], first[axis], last);
      max[axis] = Math.max(max[axis], first[axis], last);
    }
  }
  if (stated?.every((side, axis) => Number.isInteger(side) && min[axis] >= 0 && max[axis] <= side))
    return indexGrid([0, 0, 0], stated);
  return indexGrid(
    perAxis((axis) => min[axis]),
    perAxis((axis) => max[axis] - min[axis] + 1),
  );
}

/** Bricks of palette entries, with 0 for no voxel. */
async function paint(
  instances: readonly Instance[],
  grid: Grid,
  task: Task,
): Promise<{ slots: Int32Array; entries: Uint8Array }> {
  const cells = cellCounts(grid);
  const slots = new Int32Array(cells[0] * cells[1] * cells[2]).fill(OUTSIDE_TILE);
  let entries = new Uint8Array(64 * BRICK_VOXELS);
  let bricks = 0;

  function add({ voxels, size, first, steps: [u, v, w] }: Instance): void {
    const [left, front, bottom] = perAxis((axis) => first[axis] - grid.origin[axis]);
    for (let at = 0; at < voxels.length; at += 4) {
      const [i, j, k] = [voxels[at], voxels[at + 1], voxels[at + 2]];
      if (i >= size[0] || j >= size[1] || k >= size[2])
        throw new InputError(`the voxel at ${i}, ${j}, ${k} lies outside its model of ${size.join(' × ')}`);
      const x = left + i * u[0] + j * v[0] + k * w[0];
      const y = front + i * u[1] + j * v[1] + k * w[1];
      const z = bottom + i * u[2] + j * v[2] + k * w[2];
      if (x >= grid.size[0] || y >= grid.size[1] || z >= grid.size[2]) continue;
      const cell = cellIndex(cells, x >> 3, y >> 3, z >> 3);
      if (slots[cell] < 0) slots[cell] = bricks++;
      if (bricks * BRICK_VOXELS > entries.length) {
        checkBricks(bricks);
        const earlier = entries;
        (entries = new Uint8Array(2 * earlier.length)).set(earlier);
      }
      entries[slots[cell] * BRICK_VOXELS + voxelIndex(x, y, z)] = voxels[at + 3];
    }
  }

  for (const instance of instances) {
    add(instance);
    await task.pause();
  }
  return { slots, entries };
}
