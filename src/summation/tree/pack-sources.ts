import type { PointSources, Sources, TriangleSources } from '../../compute/backend.ts';
import { countUp } from '../../geometry/gather.ts';
import { SOURCE_WORDS, sourceCountOf, sourceKindOf, type Allocate } from './layout.ts';

/** The sources as the records of layout.ts, in the given order of indices. The exact method needs nothing more. */
export function packSources(
  sources: Sources,
  allocate: Allocate = (words) => new Float32Array(words),
  order: Uint32Array = countUp(sourceCountOf(sources)),
): Float32Array {
  const records = allocate(order.length * SOURCE_WORDS[sourceKindOf(sources)]);
  if (sources.kind === 'triangles') packTriangles(sources, order, records);
  else packPoints(sources, order, records);
  return records;
}

/** Reads in order and writes out of order, which misses the cache once for each point and not three times. */
function packPoints({ positions, masses, normals }: PointSources, order: Uint32Array, records: Float32Array): void {
  const words = normals ? SOURCE_WORDS.dipoles : SOURCE_WORDS.masses;
  const places = new Uint32Array(order.length);
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  for (let point = 0, from = 0; point < places.length; point++, from += 3) {
    const at = words * places[point];
    const mass = masses[point];
    records[at] = positions[from];
    records[at + 1] = positions[from + 1];
    records[at + 2] = positions[from + 2];
    records[at + 3] = mass;
    if (!normals) continue;
    records[at + 4] = mass * normals[from];
    records[at + 5] = mass * normals[from + 1];
    records[at + 6] = mass * normals[from + 2];
    records[at + 7] = 0;
  }
}

function packTriangles({ positions, triangles }: TriangleSources, order: Uint32Array, records: Float32Array): void {
  for (let i = 0, at = 0; i < order.length; i++, at += SOURCE_WORDS.triangles) {
    for (let corner = 0; corner < 3; corner++) {
      const from = 3 * triangles[3 * order[i] + corner];
      records[at + 4 * corner] = positions[from];
      records[at + 4 * corner + 1] = positions[from + 1];
      records[at + 4 * corner + 2] = positions[from + 2];
    }
    const ux = records[at + 4] - records[at];
    const uy = records[at + 5] - records[at + 1];
    const uz = records[at + 6] - records[at + 2];
    const vx = records[at + 8] - records[at];
    const vy = records[at + 9] - records[at + 1];
    const vz = records[at + 10] - records[at + 2];
    records[at + 3] = uy * vz - uz * vy;
    records[at + 7] = uz * vx - ux * vz;
    records[at + 11] = ux * vy - uy * vx;
  }
}
