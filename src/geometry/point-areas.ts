import type { Task } from '../core/task.ts';
import { fitPlane } from './fit-plane.ts';
import { gather } from './gather.ts';
import { HEAVY, inChunks } from './in-chunks.ts';
import { between, dot, tangentsOf } from './measure.ts';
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
const offset = new Float64Array(3);
/** A neighbour is denser when its neighbourhood is this many times smaller. */
const DENSER = 1.25;

/** Sparse points still count where they continue the surface of their denser neighbours, or form one of their own. */
function isOutlier(around: Neighbourhoods, place: number, typicalRadius: number): boolean {
  const { places, neighbours, size, radii } = around;
  const [first, end] = [place * size, (place + 1) * size];
  let denser = 0;
  for (let at = first; at < end; at++) if (DENSER * radii[neighbours[at]] < radii[place]) denser++;
  if (denser > size / 4) {
    let above = 0;
    for (let at = first; at < end; at++) {
      const other = neighbours[at];
      if (DENSER * radii[other] >= radii[place]) continue;
      fitPlane(around, other, normal);
      between(places, other, place, offset);
      if (Math.abs(dot(offset, normal)) > Math.max(0.6 * radii[other], 0.45 * Math.sqrt(dot(offset, offset)))) above++;
    }
    if (above > denser / 2) return true;
  }
  if (radii[place] < 2 * typicalRadius) return false;
  let roughness = fitPlane(around, place, normal);
  if (roughness < 0.02) return false;
  for (let at = first; at < end; at++) roughness += fitPlane(around, neighbours[at], normal);
  return roughness / (size + 1) > 0.09;
}

const tangents = new Float64Array(6);
/** An octagon around the unit circle's centre. Each neighbour adds at most one corner. */
const OCTAGON = Float64Array.from({ length: 16 }, (_, i) =>
  Math.cos((Math.PI / 4) * (i >> 1) - (Math.PI / 2) * (i & 1)),
);
let [polygon, clipped] = [new Float64Array(128), new Float64Array(128)];
/** How far a cell reaches where no neighbour bounds it, in radii of the neighbourhood. */
const REACH = 0.7;
/** At the rim of a hole the neighbours' mean lies 0.42 radii inward. Past this, a place counts as on a rim. */
const RIM = 0.34;

/** The cell is cut out of an octagon, in coordinates that make `REACH` 1. */
function cellArea(around: Neighbourhoods, normals: Float32Array | undefined, place: number): number {
  const { places, neighbours, size, radii } = around;
  if (size === 0) return 0;
  if (normals) for (let axis = 0; axis < 3; axis++) normal[axis] = normals[3 * place + axis];
  else fitPlane(around, place, normal);
  tangentsOf(normal[0], normal[1], normal[2], tangents);
  let denser = 0;
  for (let at = place * size; at < (place + 1) * size; at++) if (radii[neighbours[at]] < 0.55 * radii[place]) denser++;
  // Beside a denser patch all neighbours lie in that patch, and the cell reaches further than they suggest.
  const besideDenser = denser >= size / 4;
  const unit = (besideDenser ? 1.9 : 1) * REACH * radii[place];
  polygon.set(OCTAGON);
  let length = OCTAGON.length;
  let meanU = 0;
  let meanV = 0;

  for (let at = place * size; at < (place + 1) * size; at++) {
    const other = 3 * neighbours[at];
    if (normals && normals[other] * normal[0] + normals[other + 1] * normal[1] + normals[other + 2] * normal[2] < -0.2)
      continue;
    const x = (places[other] - places[3 * place]) / unit;
    const y = (places[other + 1] - places[3 * place + 1]) / unit;
    const z = (places[other + 2] - places[3 * place + 2]) / unit;
    const u = x * tangents[0] + y * tangents[1] + z * tangents[2];
    const v = x * tangents[3] + y * tangents[4] + z * tangents[5];
    length = clip(length, u, v);
    meanU += u / size;
    meanV += v / size;
  }
  // A rim gets a neighbour in the hole.
  if ((meanU * meanU + meanV * meanV) * REACH ** 2 > RIM ** 2 && !besideDenser) {
    length = clip(length, -0.6 * meanU, -0.6 * meanV);
  }

  let twice = 0;
  for (let corner = 0, last = length - 2; corner < length; last = corner, corner += 2) {
    twice += polygon[last] * polygon[corner + 1] - polygon[corner] * polygon[last + 1];
  }
  return (Math.abs(twice) / 2) * unit * unit;
}

/** Keeps the part of `polygon` that is nearer to the origin than to (u, v), and returns its new length. */
function clip(length: number, u: number, v: number): number {
  const from = polygon;
  const to = clipped;
  const limit = (u * u + v * v) / 2;
  let kept = 0;
  let lastU = from[length - 2];
  let lastV = from[length - 1];
  let lastBeyond = lastU * u + lastV * v - limit;
  for (let corner = 0; corner < length; corner += 2) {
    const beyond = from[corner] * u + from[corner + 1] * v - limit;
    if (beyond > 0 !== lastBeyond > 0) {
      const along = lastBeyond / (lastBeyond - beyond);
      to[kept++] = lastU + along * (from[corner] - lastU);
      to[kept++] = lastV + along * (from[corner + 1] - lastV);
    }
    lastU = from[corner];
    lastV = from[corner + 1];
    lastBeyond = beyond;
    if (beyond <= 0) {
      to[kept++] = lastU;
      to[kept++] = lastV;
    }
  }
  polygon = to;
  clipped = from;
  return kept;
}
