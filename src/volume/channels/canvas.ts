// A geometry as the kernels project points on it.
import type { Canvas } from '../../compute/channel-kernels.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import { toLocal, type Frame } from '../../geometry/frame.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';
import type { Volume } from '../volume.ts';
import { paintOf } from './base-colour.ts';
import type { Distances } from './channel.ts';
import { searchMesh } from './nearest.ts';
import { reliefOf } from './sides.ts';

/** Faces that lie closer than this part of the longest side are in one plane. It is about 300 steps of float32. */
const COPLANAR = 2e-5;
/** In a volume it is this many voxels, so that all of its windows agree. */
const COPLANAR_VOXELS = 0.004;

/** All of a geometry. Its tolerance suits a frame in which the longest side is 1. */
export function canvasOf(geometry: Geometry, frame: Frame): Canvas {
  const faces = geometry.triangles.length / 3;
  return { mesh: searchMesh(geometry, frame), faces, ofFace: paintOf(geometry).ofFace, frame, tolerance: COPLANAR };
}

/** What can be seen of a geometry from outside its solid, in the volume's voxels. It is made when it is first needed. */
export function visibleCanvas(volume: Volume, geometry: Geometry): () => Canvas {
  let canvas: Canvas | undefined;
  return () =>
    (canvas ??= {
      ...canvasOf(geometry, { centre: volume.grid.origin, unit: volume.grid.voxelSize }),
      tolerance: COPLANAR_VOXELS,
      relief: isCloud(geometry) ? undefined : reliefOf(volume),
    });
}

/** To any face, in the file's units. */
export function distancesTo(canvas: () => Pick<Canvas, 'mesh' | 'frame'>, kernels: MeshKernels): Distances {
  return async (points, task) => {
    const { mesh, frame } = canvas();
    const found = await kernels.nearest(mesh, toLocal(frame, points), Infinity, task);
    return found.map((distance) => distance * frame.unit);
  };
}
