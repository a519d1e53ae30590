import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { createGeometry } from '../../geometry/geometry.ts';
import { gridOver } from '../../solid/grid.ts';
import { voxelize } from '../../volume/voxelize.ts';
import { drawGeometry, extentOf } from './draw-geometry.ts';
import { drawVolume } from './draw-volume.ts';
import type { Viewed } from './lineage.ts';
import type { GeometryDrawing, GhostPreview } from './protocol.ts';

/** A field that begins a graph is a simple shape, which needs few voxels. */
const FIELD_GRID = { resolution: 48, voxelSize: 0, padding: 3 };

/** Of fields, only a signed distance that has an end has a shape. The others' ghosts are empty. */
export async function drawGhost(viewed: Viewed, compute: Compute, task: Task): Promise<GhostPreview> {
  if (viewed.type === 'geometry') return { drawing: drawGeometry(viewed.value), bounds: extentOf(viewed.value) };
  if (viewed.type === 'volume') {
    const { drawing, bounds } = await drawVolume(
      { ...viewed.value, channels: undefined },
      { volumeStyle: 'surface' },
      compute,
      task,
    );
    return { drawing: drawing as GeometryDrawing, bounds };
  }
  const { bounds, quantity } = viewed.value;
  if (!bounds || quantity !== 'sdf')
    return { drawing: drawGeometry(createGeometry({ positions: new Float64Array(0) })) };
  const value = await voxelize(viewed.value, gridOver(bounds, FIELD_GRID), { band: 3 }, compute, task);
  return { ...(await drawGhost({ ...viewed, type: 'volume', value }, compute, task)), bounds };
}
