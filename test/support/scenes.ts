import { voxelReader } from '../../src/compute/cells.ts';
import { createTask } from '../../src/core/task.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { gridOver } from '../../src/solid/grid.ts';
import { Solids } from '../../src/solid/solids.ts';
import { defaultSumOptions } from '../../src/summation/options.ts';
import { solidVolume } from '../../src/volume/solid-volume.ts';
import { keepFaces, mesh } from './shapes.ts';
import { eachVoxel } from './volumes.ts';

/** A square that faces up. */
export function sheet(half, z = 0) {
  return mesh(
    [
      [-half, -half, z],
      [half, -half, z],
      [half, half, z],
      [-half, half, z],
    ],
    [[0, 1, 2, 3]],
  );
}

/** Turns (radius, z) pairs about z. A profile that runs upward faces outward. */
export function lathe(profile, sides = 32) {
  const angles = Array.from({ length: sides }, (_, n) => (2 * Math.PI * n) / sides);
  const points = profile.flatMap(([radius, z]) =>
    angles.map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle), z]),
  );
  const faces = profile
    .slice(1)
    .flatMap((_, ring) =>
      angles.map((_angle, n) => [
        ring * sides + n,
        ring * sides + ((n + 1) % sides),
        (ring + 1) * sides + ((n + 1) % sides),
        (ring + 1) * sides + n,
      ]),
    );
  return mesh(points, faces);
}

/** A box without these sides, such as '-z'. */
export function without(box, ...sides) {
  return keepFaces(box, (_, face) => !sides.includes(['-x', '+x', '-y', '+y', '-z', '+z'][face >> 1]));
}

export const TILT = { rotation: [17, 29, 41], scale: [3, 3, 3], translation: [40, -7, 2] };

export function moved(places, transform) {
  return transformGeometry(mesh(places, []), transform).positions;
}

/** The solid of a geometry by the rule auto, a volume of it, and what was said on the way. */
export async function bake(
  geometry,
  compute,
  { resolution = 48, grid, kind = 'sdf', band = 3, sum, repair = true, ...options } = {},
) {
  const said = { warnings: [], notes: [], remedies: [], facts: {} };
  const task = createTask({
    onWarning: (message, remedy) => said.warnings.push(message) && said.remedies.push(remedy),
    onNote: (message) => said.notes.push(message),
    onState: (name, value) => (said.facts[name] = value),
  });
  const padding = 3 + Math.ceil((resolution * ((options.thickness ?? 0) + (options.shell ?? 0))) / 4);
  grid ??= gridOver(boundsOf(geometry), { resolution, voxelSize: 0, padding });
  const solids = new Solids(geometry, { ...defaultSumOptions, ...sum }, compute, repair);
  const solid = await solids.solid({ rule: 'auto', thickness: 0, voxelSize: grid.voxelSize, ...options }, task);
  const volume = await solidVolume(solid, grid, { kind, band }, task);
  return { solid, volume, task, ...said };
}

/** The value of the voxel nearest to each place. */
export function valuesAt(volume, places) {
  const { origin, voxelSize } = volume.grid;
  const read = voxelReader(volume);
  return Array.from({ length: places.length / 3 }, (_, n) =>
    read(...origin.map((first, axis) => Math.round((places[3 * n + axis] - first) / voxelSize))),
  );
}

export function enclosed(volume) {
  let count = 0;
  eachVoxel(volume, (value) => (count += Number(value < 0)));
  return count * volume.grid.voxelSize ** 3;
}

/** The pieces of the solid, joined through the faces of voxels. */
export function countPieces(volume) {
  const [, sizeY, sizeZ] = volume.grid.size;
  const left = new Set();
  eachVoxel(volume, (value, _, [x, y, z]) => value < 0 && left.add((x * sizeY + y) * sizeZ + z));
  let pieces = 0;
  for (const first of left) {
    pieces++;
    left.delete(first);
    for (const waiting = [first]; waiting.length > 0;) {
      const voxel = waiting.pop();
      for (const step of [1, -1, sizeZ, -sizeZ, sizeY * sizeZ, -sizeY * sizeZ])
        if (left.delete(voxel + step)) waiting.push(voxel + step);
    }
  }
  return pieces;
}

/** The largest difference between neighbours, in voxels. */
export function largestStep(volume) {
  const read = voxelReader(volume);
  let step = 0;
  eachVoxel(volume, (value, _, [x, y, z]) => {
    if (x > 0 && y > 0 && z > 0)
      step = Math.max(
        step,
        Math.abs(value - read(x - 1, y, z)),
        Math.abs(value - read(x, y - 1, z)),
        Math.abs(value - read(x, y, z - 1)),
      );
  });
  return step / volume.grid.voxelSize;
}
