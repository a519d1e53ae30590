import type { Compute } from '../../compute/compute.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { faceCentres, faceNormal } from '../../geometry/measure.ts';
import { volumeToMesh } from '../mesh/marching-cubes.ts';
import type { Volume } from '../volume.ts';
import { asDistance } from './redistance.ts';
import { thinnestWall, type Wall } from './thinnest-wall.ts';

export interface Measures {
  readonly volume: number;
  readonly area: number;
  /** Of mass, at an even density. */
  readonly centre: Vec3;
  /** Absent if no two faces lie opposite each other. */
  readonly wall?: Wall;
}

/** Measures the solid that a volume of any kind holds, by its marching-cubes surface. */
export async function measureVolume(source: Volume, compute: Compute, task: Task): Promise<Measures> {
  const volume = await asDistance(source, task.part(0, 0.1), compute.voxels);
  const mesh = await volumeToMesh(volume, compute.meshing, {}, task.part(0.1, 0.5));
  if (mesh.triangles.length === 0)
    throw new InputError('There is nothing to measure: no voxel of the volume is inside');
  const centres = faceCentres(mesh.positions, mesh.triangles);
  return { ...massOf(mesh, centres), wall: await thinnestWall(volume, centres, task.part(0.5, 1)) };
}

/** Sums the cones from the first point to the faces, which keeps it exact far from the origin. */
function massOf({ positions, triangles }: Geometry, centres: Float64Array): Omit<Measures, 'wall'> {
  const normal = new Float64Array(3);
  const moment = new Float64Array(3);
  let [volume, area] = [0, 0];
  for (let at = 0; at < triangles.length; at += 3) {
    const base = faceNormal(positions, triangles, at / 3, normal);
    let cone = 0;
    for (let axis = 0; axis < 3; axis++) cone += (base * normal[axis] * (centres[at + axis] - positions[axis])) / 3;
    // A cone's centre lies three quarters of the way from its tip to that of its base.
    for (let axis = 0; axis < 3; axis++) moment[axis] += cone * 0.75 * (centres[at + axis] - positions[axis]);
    volume += cone;
    area += base;
  }
  return { volume, area, centre: perAxis((axis) => positions[axis] + moment[axis] / volume) };
}

/** A sentence, with places given to about a tenth of a voxel. */
export function describeMeasures({ volume, area, centre, wall }: Measures, voxelSize: number): string {
  const decimals = Math.min(Math.max(Math.ceil(1 - Math.log10(voxelSize)), 0), 100);
  const place = (at: Vec3): string => `(${at.map((part) => Number(part.toFixed(decimals)) + 0).join(', ')})`;
  const figure = (value: number, digits: number): number => Number(value.toPrecision(digits));
  const thinnest = wall
    ? `thinnest wall ${figure(wall.thickness, 3)} at ${place(wall.place)}`
    : 'no wall, as no two faces lie opposite each other';
  return `Volume ${figure(volume, 4)}, area ${figure(area, 4)}, centre of mass ${place(centre)}, ${thinnest}`;
}
