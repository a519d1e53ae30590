import type { Compute } from '../../compute/compute.ts';
import { gridAt } from '../../compute/grid.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { attribute, withAttributes } from '../../geometry/attributes.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { withoutLoosePoints } from '../../geometry/select.ts';
import { coloursAt } from '../channels/channel.ts';
import { isolevelOf } from '../ops/isolevel.ts';
import type { Volume } from '../volume.ts';
import { findBevels } from './bevels.ts';
import { Crossings } from './crossings.ts';
import { placeByGradients, placeOnSheets } from './gradient-faces.ts';
import { volumeToMesh, type MeshOptions } from './marching-cubes.ts';
import { snapped } from './snapped.ts';
import { SourceFaces } from './source-faces.ts';

export interface SurfaceMeshOptions extends MeshOptions {
  /** Whether a signed distance's creases and corners are kept. */
  readonly crisp?: boolean;
  /** How far, in voxels, simplifying may move the surface. */
  readonly simplify?: number;
  /** The most triangles, or 0 for any number. */
  readonly triangles?: number;
}

/** How many voxels a colour's full range counts as while simplifying: within 0.1 voxel, a colour stays within 16 of 255. */
const COLOUR_WEIGHT = 1.6;

/** A volume's surface with its colours: closed, manifold and facing outward. With no options it is plain marching cubes. */
export async function surfaceMesh(
  volume: Volume,
  options: SurfaceMeshOptions,
  compute: Compute,
  task: Task,
): Promise<Geometry> {
  const { simplify = 0, triangles: most = 0 } = options;
  const crisp = options.crisp && volume.kind === 'sdf';
  if (!crisp && !simplify && !most) {
    const mesh = await volumeToMesh(volume, options, task.part(0, 0.8));
    return coloured(mesh, await coloursAt(volume, mesh.positions, task.part(0.8, 1)));
  }

  const { level } = isolevelOf(volume, options.level);
  const inVoxels = { ...volume, grid: gridAt([0, 0, 0], 1, volume.grid.size) };
  const marched = await volumeToMesh(inVoxels, { level }, task.part(0, 0.15, 'mesh'));
  if (marched.triangles.length === 0) return marched;
  const bevels = crisp
    ? await placeOnFaces(volume, level, marched, compute, task.part(0.15, 0.35, 'crisp'))
    : undefined;
  const positions = new Float64Array(marched.positions.length + (bevels?.points.length ?? 0));
  positions.set(marched.positions);
  if (bevels) positions.set(bevels.points, marched.positions.length);

  const { world, local, voxel } = snapped(volume.grid, positions);
  const colours = await coloursAt(volume, world, task.part(0.35, 0.4));
  const triangles = await compute.meshing.remesh(
    { positions: local, triangles: marched.triangles },
    {
      bevels,
      tolerance: simplify * voxel,
      mostTriangles: most || Infinity,
      colours: colours && weighed(colours, voxel),
    },
    task.part(0.4, 1, 'simplify'),
  );
  if (most && triangles.length > 3 * most) {
    task.warn(
      `The mesh has ${formatCount(triangles.length / 3)} triangles, not ${formatCount(most)}: with fewer it would lose pieces or holes, or pass through itself`,
      { parameter: 'resolution', effect: 'with a lower value merges the small ones' },
    );
  }
  return withoutLoosePoints(coloured(createGeometry({ positions: world, triangles }), colours));
}

/** Moves the vertices of marching cubes onto the true faces, and finds the creases between those. */
async function placeOnFaces(
  volume: Volume,
  level: number,
  { positions, triangles }: Geometry,
  compute: Compute,
  task: Task,
): ReturnType<typeof findBevels> {
  const crossings = new Crossings(volume, level, positions);
  const faces = volume.source && level === 0 ? new SourceFaces(volume.source, volume.grid, compute) : undefined;
  try {
    await faces?.place(crossings, task.part(0, 0.6));
    await faces?.adoptStrays(crossings, task.part(0.6, 0.6));
    if (faces?.complete) placeOnSheets(crossings);
    else await placeByGradients(crossings, task.part(0.6, 0.8));
    crossings.faceCuts();
    return await findBevels(crossings, triangles, faces, task.part(0.8, 1));
  } finally {
    faces?.release();
  }
}

function coloured(mesh: Geometry, colours: Float32Array | undefined): Geometry {
  return colours ? withAttributes(mesh, attribute('point', 'colour', colours, 3)) : mesh;
}

/** The square root of a linear colour is near enough to how bright it looks. */
function weighed(colours: Float32Array, voxel: number): Float32Array {
  const padded = new Float32Array((4 * colours.length) / 3);
  for (let from = 0, to = 0; from < colours.length; to++) {
    for (let n = 0; n < 3; n++) padded[to++] = COLOUR_WEIGHT * voxel * Math.sqrt(Math.max(colours[from++], 0) || 0);
  }
  return padded;
}
