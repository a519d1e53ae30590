import type { Compute } from '../../compute/compute.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { attribute, withAttributes } from '../../geometry/attributes.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { channelOf, coloursAt } from '../channels/channel.ts';
import type { Volume } from '../volume.ts';
import { surfaceLevel, volumeToMesh, type MeshOptions } from './marching-cubes.ts';
import { SourceFaces } from './source-faces.ts';

export interface SurfaceMeshOptions extends MeshOptions {
  /** Whether a signed distance's creases and corners are kept. */
  readonly crisp?: boolean;
  /** How far, in voxels, simplifying may move the surface. */
  readonly simplify?: number;
  /** The most triangles, or 0 for any number. */
  readonly triangles?: number;
}

/** A volume's surface with its colours: closed, manifold and facing outward. With no options it is plain marching cubes. */
export async function surfaceMesh(
  volume: Volume,
  options: SurfaceMeshOptions,
  compute: Compute,
  task: Task,
): Promise<Geometry> {
  const { simplify = 0, triangles: most = 0 } = options;
  const crisp = Boolean(options.crisp) && volume.kind === 'sdf';
  if (!crisp && !simplify && !most) {
    const mesh = await volumeToMesh(volume, compute.meshing, options, task.part(0, 0.8));
    return coloured(mesh, await coloursAt(volume, mesh.positions, task.part(0.8, 1)));
  }

  const isolevel = surfaceLevel(volume, options);
  const { source, grid } = volume;
  const faces = crisp && source && isolevel.level === 0 ? new SourceFaces(source, grid, compute) : undefined;
  const colour = channelOf(volume, 'colour');
  const remeshing = {
    crisp,
    faces,
    tolerance: simplify,
    mostTriangles: most || Infinity,
    coloursAt: colour && ((points: Float64Array, part: Task) => colour.sample(points, part)),
  };
  const { positions, triangles, colours } = await compute.meshing
    .remesh(volume, isolevel, remeshing, task)
    .finally(() => faces?.release());
  if (most && triangles.length > 3 * most) {
    task.warn(
      `The mesh has ${formatCount(triangles.length / 3)} triangles, not ${formatCount(most)}: with fewer it would lose pieces or holes, or pass through itself`,
      { parameter: 'resolution', effect: 'with a lower value merges the small ones' },
    );
  }
  return coloured(createGeometry({ positions, triangles }), colours);
}

function coloured(mesh: Geometry, colours: Float32Array | undefined): Geometry {
  return colours ? withAttributes(mesh, attribute('point', 'colour', colours, 3)) : mesh;
}
