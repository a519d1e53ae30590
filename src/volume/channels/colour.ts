import type { Painting } from '../../compute/channel-kernels.ts';
import type { Compute } from '../../compute/compute.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { attribute } from '../../geometry/attributes.ts';
import { boundsOf } from '../../geometry/bounds.ts';
import { frameOf } from '../../geometry/frame.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { createGeometry, isCloud, type Geometry } from '../../geometry/geometry.ts';
import { CellTable } from '../../geometry/scan/cell-table.ts';
import { select } from '../../geometry/select.ts';
import type { Volume } from '../volume.ts';
import { paintOf, shadingOf } from './base-colour.ts';
import { distancesTo, visibleCanvas } from './canvas.ts';
import type { Channel, ChannelSampling } from './channel.ts';
import { searchMesh } from './nearest.ts';
import { outlineMaterials } from './outlines.ts';

/** The base colour of the nearest visible face of a geometry, filtered over the volume's voxels. */
export async function colourChannel(
  volume: Volume,
  geometry: Geometry,
  compute: Compute,
  task: Task,
): Promise<Channel> {
  const [filtered, plain] = isCloud(geometry)
    ? onePerVoxel(volume, geometry)
    : [await withoutOutlines(geometry, compute.mesh, task)];
  const canvas = visibleCanvas(volume, filtered);
  const shading = shadingOf(filtered, 1);
  const unmixedShading = plain ? shadingOf(plain, 0) : shading;
  const painting = ({ unmixed }: ChannelSampling): Painting => ({
    canvas: canvas(),
    shading: unmixed ? unmixedShading : shading,
    unmixed,
  });
  return {
    name: 'colour',
    role: 'colour',
    width: 3,
    sample: (points, part, options = {}) => compute.channels.shade(painting(options), points, part),
    painting,
    distances: distancesTo(canvas, compute.mesh),
  };
}

async function withoutOutlines(geometry: Geometry, kernels: MeshKernels, task: Task): Promise<Geometry> {
  const paint = paintOf(geometry);
  const { ofFace, materials } = paint;
  if (!ofFace || materials.length < 2) return geometry;
  const outlines = await outlineMaterials(searchMesh(geometry, frameOf(boundsOf(geometry))), paint, kernels, task);
  if (outlines.size === 0) return geometry;
  const names = [...outlines].map((material) => JSON.stringify(materials[material].name)).join(', ');
  task.note(`Took no colour from the material ${names}, which looks like a toon outline`);
  return select(geometry, { faces: indicesWhere(ofFace.length, (face) => !outlines.has(ofFace[face])) });
}

/** A cloud with one point for each voxel that has any: with their mean colour, and with that of the first. */
function onePerVoxel({ grid }: Volume, cloud: Geometry): [filtered: Geometry, plain?: Geometry] {
  const { tint } = paintOf(cloud);
  if (!tint) return [select(cloud, { points: Uint32Array.of(0) })];
  const { positions } = cloud;
  const count = positions.length / 3;
  const cellOf = (point: number, axis: number): number =>
    Math.round((positions[3 * point + axis] - grid.origin[axis]) / grid.voxelSize);
  const table = new CellTable();
  const firsts: number[] = [];
  const voxelOf = new Uint32Array(count);
  for (let point = 0; point < count; point++) {
    voxelOf[point] = table.add(cellOf(point, 0) | 0, cellOf(point, 1) | 0, cellOf(point, 2) | 0);
    if (table.count > firsts.length) firsts.push(point);
  }
  const { width, values } = tint;
  const counts = new Uint32Array(firsts.length);
  const centres = new Float64Array(3 * firsts.length);
  const colours = new Float32Array(width * firsts.length);
  voxelOf.forEach((voxel, point) => {
    const share = 1 / ++counts[voxel];
    for (let k = 0; k < 3; k++) {
      centres[3 * voxel + k] += share * (positions[3 * point + k] - centres[3 * voxel + k]);
      colours[width * voxel + k] += share * (values[width * point + k] - colours[width * voxel + k]);
    }
  });
  const coloured = (numbers: Float32Array): Geometry =>
    createGeometry({ positions: centres, attributes: [attribute('point', 'colour', numbers, width)] });
  return [coloured(colours), coloured(gather(values, firsts, width))];
}
