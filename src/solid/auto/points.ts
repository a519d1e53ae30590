import { isInside } from '../../compute/rule.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { faceNormal } from '../../geometry/measure.ts';
import { offFaces } from '../region-solid.ts';
import type { Body, Decision } from './body.ts';
import { cornerSteps, cubeAt, writeCornerRays } from './decide.ts';
import { ROUNDING } from './outline.ts';
import { SAMPLING, type Skin } from './voxels.ts';

/** 1 for each point that is inside, or lies in the slit between two parts that meet within rounding. */
export async function sidesAt(
  body: Body,
  decision: Decision | undefined,
  points: Float32Array,
  task: Task,
): Promise<Uint8Array> {
  const sides = await plainSidesAt(body, decision, points, task);
  if (!body.layered) return sides;
  const { faces, surface } = body;
  const quiet = task.part(1, 1);
  const nearest = (await surface.compute.mesh.closest(faces, points, ROUNDING, quiet)).faces;
  const onFaces = indicesWhere(sides.length, (point) => !sides[point] && nearest[point] >= 0);
  const normal = new Float64Array(3);
  const pairs = new Float32Array(6 * onFaces.length);
  onFaces.forEach((point, n) => {
    faceNormal(faces.positions, faces.triangles, nearest[point], normal);
    for (let at = 0; at < 6; at++)
      pairs[6 * n + at] = points[3 * point + (at % 3)] + (at < 3 ? 2 : -2) * ROUNDING * normal[at % 3];
  });
  const across = await plainSidesAt(body, decision, pairs, quiet);
  onFaces.forEach((point, n) => (sides[point] = across[2 * n] & across[2 * n + 1]));
  return sides;
}

/** A point has the side of the nodes around it that it can see. */
async function plainSidesAt(
  body: Body,
  decision: Decision | undefined,
  points: Float32Array,
  task: Task,
): Promise<Uint8Array> {
  const { surface, faces } = body;
  const { mesh } = surface.compute;
  const sides = new Uint8Array(points.length / 3);
  if (!decision) {
    const windings = await surface.winding(points, 'nonzero', task, true);
    return sides.map((_, point) => Number(isInside('nonzero', windings[point])));
  }
  const { grid, labels, solid } = decision;
  const steps = cornerSteps(grid);
  const shares = new Float64Array(3);
  const diagonal = 1.8 * grid.voxelSize;
  const clearances = await mesh.nearest(faces, points, diagonal, task.part(0, 0.3));
  const close = indicesWhere(
    sides.length,
    (point) => clearances[point] < 0.99 * diagonal && cubeAt(grid, points, 3 * point, shares) >= 0,
  );
  const rays = new Float32Array(48 * close.length);
  close.forEach((point, n) => {
    cubeAt(grid, points, 3 * point, shares);
    writeCornerRays(rays, 8 * n, points, 3 * point, shares, grid.voxelSize);
  });
  const hits = close.length > 0 ? (await mesh.castRays(faces, rays, task.part(0.3, 0.8))).hits : new Int32Array(0);

  const onCaps: number[] = [];
  for (let point = 0, n = 0; point < sides.length; point++) {
    const node = cubeAt(grid, points, 3 * point, shares);
    if (node < 0) continue;
    const ray = close[n] === point ? 8 * n++ : -1;
    let [inSolid, inAir, solidNodes, backs] = [0, 0, 0, 0];
    for (let corner = 0; corner < 8; corner++) {
      const side = solid[labels[node + steps[corner]]];
      solidNodes += side;
      if (ray >= 0 && hits[ray + corner] >= 0) backs += hits[ray + corner] & 1;
      else if (side) inSolid++;
      else inAir++;
    }
    // As a pocket of voxels that no node reaches.
    if (inSolid + inAir === 0) sides[point] = Number(solidNodes === 8 || backs > 2);
    else sides[point] = Number(inSolid > inAir);
    if (inSolid > 0 && inAir > 0) onCaps.push(point);
  }
  const margins = await surface.compute.solids.capMargins(decision, gather(points, onCaps, 3), task.part(0.8, 1));
  onCaps.forEach((point, n) => Number.isNaN(margins[n]) || (sides[point] = Number(margins[n] < 0)));
  return sides;
}

/** In voxels: every place on a surface lies within this of a crossing. */
const DISC = 0.75;

/** Signed distances in the local frame. Inside, a buried face gives way to the disc around the nearest crossing. */
export async function distancesAt(
  body: Body,
  { faces, crossings, outline }: Skin,
  points: Float32Array,
  task: Task,
): Promise<Float32Array> {
  const { backend, mesh } = body.surface.compute;
  const { voxelSize } = outline.grid;
  const distances = await backend.nearest(faces, points, Infinity, task.part(0, 0.5));
  const sides = await sidesAt(body, outline.decision, offFaces(points, distances), task.part(0.5, 0.8));
  const inside = indicesWhere(sides.length, (point) => sides[point] === 1);
  const found =
    crossings && (await mesh.closest(crossings.points, gather(points, inside, 3), Infinity, task.part(0.8, 1)));
  inside.forEach((point, n) => {
    let depth = distances[point];
    if (found && found.faces[n] >= 0) {
      let height = 0;
      for (let axis = 0, at = 3 * found.faces[n]; axis < 3; axis++, at++)
        height += crossings.normals[at] * (points[3 * point + axis] - crossings.points.positions[at]);
      const aside = Math.sqrt(Math.max(found.distances[n] ** 2 - height * height, 0));
      depth = Math.max(depth, Math.hypot(height, Math.max(aside - DISC * voxelSize, 0)) - SAMPLING * voxelSize);
    }
    distances[point] = -depth;
  });
  return distances;
}
