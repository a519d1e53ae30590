import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import { boxOf } from '../../solid/grid.ts';
import { channelOf, coloursAt } from '../../volume/channels/channel.ts';
import { heightOver, isolevelOf } from '../../volume/ops/isolevel.ts';
import type { Volume } from '../../volume/volume.ts';
import { relaxed } from './draft.ts';
import { drawSolid, extentOf } from './draw-geometry.ts';
import { drawVoxels } from './draw-voxels.ts';
import { opennessOf } from './openness.ts';
import { bytesOf } from './paint.ts';
import type { Drawing, GeometryDrawing, Paint, SceneJob, VoxelDrawing } from './protocol.ts';

export async function drawVolume(
  volume: Volume,
  { volumeStyle, draft }: Pick<SceneJob, 'volumeStyle' | 'draft'>,
  compute: Compute,
  task: Task,
): Promise<{ drawing: Drawing; bounds?: Bounds; enclosed: number }> {
  const isolevel = isolevelOf(volume);
  const isInside = (value: number): boolean => heightOver(isolevel, value) < 0;
  const [shaping, painting] = [task.part(0, 0.7), task.part(0.7, 1)];
  if (volumeStyle === 'surface') {
    const { volumeToMesh } = await import('../../volume/mesh/marching-cubes.ts');
    const mesh = await volumeToMesh(volume, compute.meshing, {}, shaping);
    const drawing = drawSolid(draft ? relaxed(mesh) : mesh, opennessOf(volume, isInside));
    const paint = await paintAt(volume, () => mesh.positions, painting);
    return { drawing: { ...drawing, paint }, bounds: extentOf(mesh), enclosed: enclosedBy(drawing) };
  }
  const drawing = await drawVoxels(volume, isInside, shaping);
  return {
    drawing: { ...drawing, paint: await paintAt(volume, () => centresOf(drawing), painting) },
    bounds: boxOfVoxels(drawing),
    enclosed: countVoxels(drawing) * volume.grid.voxelSize ** 3,
  };
}

async function paintAt(volume: Volume, points: () => Float64Array, task: Task): Promise<Paint | undefined> {
  const linear = channelOf(volume, 'colour') && (await coloursAt(volume, points(), task));
  return linear && { colours: bytesOf(linear, 3) };
}

/** Of each face's voxel, so that it has the colour that a file would hold. */
function centresOf({ grid, faces }: VoxelDrawing): Float64Array {
  const centres = new Float64Array((3 * faces.length) / 4);
  for (let face = 0; face < faces.length / 4; face++) {
    for (let axis = 0; axis < 3; axis++)
      centres[3 * face + axis] = grid.origin[axis] + faces[4 * face + axis] * grid.voxelSize;
  }
  return centres;
}

/** By the divergence theorem: the sum of the signed tetrahedra between the frame's centre and each face. */
function enclosedBy({ positions: p, triangles, frame }: GeometryDrawing): number {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    sum +=
      p[a] * (p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1]) +
      p[a + 1] * (p[b + 2] * p[c] - p[b] * p[c + 2]) +
      p[a + 2] * (p[b] * p[c + 1] - p[b + 1] * p[c]);
  }
  return triangles.length > 0 ? (sum / 6) * frame.unit ** 3 : 0;
}

/** Each run of inside voxels along x begins with a face that looks down that axis, and ends with one that looks up it. */
function countVoxels({ faces }: VoxelDrawing): number {
  let count = 0;
  for (let at = 0; at < faces.length; at += 4)
    if ((faces[at + 3] & 3) === 0) count += faces[at + 3] & 4 ? faces[at] + 1 : -faces[at];
  return count;
}

function boxOfVoxels({ grid, faces }: VoxelDrawing): Bounds | undefined {
  if (faces.length === 0) return undefined;
  const [low, high] = [[...grid.size], [0, 0, 0]];
  for (let i = 0; i < faces.length; i += 4) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], faces[i + axis]);
      high[axis] = Math.max(high[axis], faces[i + axis]);
    }
  }
  const origin = perAxis((axis) => grid.origin[axis] + low[axis] * grid.voxelSize);
  return boxOf({ ...grid, origin, size: perAxis((axis) => high[axis] - low[axis] + 1) });
}
