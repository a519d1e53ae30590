import type { Task } from '../core/task.ts';
import { fitPlane } from './fit-plane.ts';
import { gather } from './gather.ts';
import { HEAVY, inChunks } from './in-chunks.ts';
import { tangentsOf } from './measure.ts';
import { findNeighbourhoods, type Neighbourhoods } from './neighbours.ts';

/**
 * The area of surface that each point of a scan stands for, in the units of `positions`: its Voronoi cell in its
 * tangent plane. Points at one place share a cell, and outliers get next to nothing.
 */
export async function pointAreas(
  positions: Float64Array,
  normals: Float32Array | undefined,
  task: Task,
): Promise<Float32Array> {
  const around = await findNeighbourhoods(positions, task.part(0, 0.7));
  return shareAreas(around, await placeAreas(around, normals && gather(normals, around.pointAt, 3), task));
}

/** From an area for each place to one for each point. */
export function shareAreas({ placeOf }: Neighbourhoods, areas: Float64Array): Float32Array {
  const sharers = new Uint32Array(areas.length);
  for (let point = 0; point < placeOf.length; point++) sharers[placeOf[point]]++;
  const shares = new Float32Array(placeOf.length);
  for (let point = 0; point < placeOf.length; point++) shares[point] = areas[placeOf[point]] / sharers[placeOf[point]];
  return shares;
}

/** `normals` are those of the places. With them, the two sides of a thin wall do not take area from each other. */
export async function placeAreas(
  around: Neighbourhoods,
  normals: Float32Array | undefined,
  task: Task,
): Promise<Float64Array> {
  const areas = new Float64Array(around.radii.length);
  const typical = medianOf(around.radii);
  await inChunks(areas.length, HEAVY, task, (from, to) => {
    for (let place = from; place < to; place++) {
      areas[place] = isOutlier(around, place, typical) ? 0 : cellArea(around, normals, place);
    }
  });
  return areas;
}

function medianOf(values: Float64Array): number {
  const stride = Math.ceil(values.length / 4096);
  const some = Float64Array.from({ length: Math.floor(values.length / stride) }, (_, i) => values[i * stride]).sort();
  return some[some.length >> 1];
}

const normal = new Float64Array(3);

/** Sparse points still count where they lie on a surface among others like them. */
function isOutlier(around: Neighbourhoods, place: number, typicalRadius: number): boolean {
  const { neighbours, size, radii } = around;
  if (radii[place] < 2 * typicalRadius) return false;
  let denser = 0;
  let roughness = fitPlane(around, place, normal);
  for (let at = place * size; at < (place + 1) * size; at++) {
    if (2 * radii[neighbours[at]] < radii[place]) denser++;
  }
  if (denser > 0.75 * size) return true;
  if (roughness < 0.02) return false;
  for (let at = place * size; at < (place + 1) * size; at++) roughness += fitPlane(around, neighbours[at], normal);
  return roughness / (size + 1) > 0.09;
}

const tangents = new Float64Array(6);
/** An octagon around the unit circle's centre. Each neighbour adds at most one corner. */
const OCTAGON = Float64Array.from({ length: 16 }, (_, i) =>
  Math.cos((Math.PI / 4) * (i >> 1) - (Math.PI / 2) * (i & 1)),
);
const polygons = [new Float64Array(128), new Float64Array(128)];
/** How far a cell reaches where no neighbour bounds it, as at the rim of a hole, in radii of the neighbourhood. */
const REACH = 0.7;

function cellArea(around: Neighbourhoods, normals: Float32Array | undefined, place: number): number {
  const { places, neighbours, size, radii } = around;
  if (size === 0) return 0;
  if (normals) for (let axis = 0; axis < 3; axis++) normal[axis] = normals[3 * place + axis];
  else fitPlane(around, place, normal);
  tangentsOf(normal[0], normal[1], normal[2], tangents);
  const unit = REACH * radii[place];
  let polygon = polygons[0];
  let clipped = polygons[1];
  polygon.set(OCTAGON);
  let length = OCTAGON.length;

  for (let at = place * size; at < (place + 1) * size; at++) {
    const other = 3 * neighbours[at];
    if (
      normals &&
      normals[other] * normal[0] + normals[other + 1] * normal[1] + normals[other + 2] * normal[2] < -0.2
    ) {
      continue;
    }
    const x = (places[other] - places[3 * place]) / unit;
    const y = (places[other + 1] - places[3 * place + 1]) / unit;
    const z = (places[other + 2] - places[3 * place + 2]) / unit;
    const u = x * tangents[0] + y * tangents[1] + z * tangents[2];
    const v = x * tangents[3] + y * tangents[4] + z * tangents[5];
    const limit = (u * u + v * v) / 2;
    let kept = 0;
    let lastU = polygon[length - 2];
    let lastV = polygon[length - 1];
    let lastBeyond = lastU * u + lastV * v - limit;
    for (let corner = 0; corner < length; corner += 2) {
      const beyond = polygon[corner] * u + polygon[corner + 1] * v - limit;
      if (beyond > 0 !== lastBeyond > 0) {
        const along = lastBeyond / (lastBeyond - beyond);
        clipped[kept++] = lastU + along * (polygon[corner] - lastU);
        clipped[kept++] = lastV + along * (polygon[corner + 1] - lastV);
      }
      lastU = polygon[corner];
      lastV = polygon[corner + 1];
      lastBeyond = beyond;
      if (beyond <= 0) {
        clipped[kept++] = lastU;
        clipped[kept++] = lastV;
      }
    }
    const spare = polygon;
    polygon = clipped;
    clipped = spare;
    length = kept;
  }

  let twice = 0;
  for (let corner = 0, last = length - 2; corner < length; last = corner, corner += 2) {
    twice += polygon[last] * polygon[corner + 1] - polygon[corner] * polygon[last + 1];
  }
  return (Math.abs(twice) / 2) * unit * unit;
}
