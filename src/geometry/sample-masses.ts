import type { Task } from '../core/task.ts';
import { valuesOf } from './attributes.ts';
import type { Geometry } from './geometry.ts';

/**
 * The mass of each sample, if the geometry has masses. A part's own mass is shared among its samples. Elsewhere the
 * points' masses are spread over the elements around them, and without those a sample weighs 1 / count.
 * `sizes` and `elements` count the faces and then the segments.
 */
export function sampleMasses(
  geometry: Geometry,
  sizes: Float64Array,
  elements: Uint32Array,
  task: Task,
): Float32Array | undefined {
  const { parts } = geometry;
  const ofPoints = valuesOf(geometry, 'point', 'mass');
  if (!parts?.masses && !ofPoints) return undefined;
  const masses = ofPoints
    ? spreadPointMasses(geometry, ofPoints, sizes, elements)
    : new Float32Array(elements.length).fill(1 / elements.length);
  if (!parts?.masses) return masses;

  const faces = parts.ofTriangle.length;
  const partOf = elements.map((element) =>
    element < faces ? parts.ofTriangle[element] : parts.ofSegment[element - faces],
  );
  const samples = new Uint32Array(parts.names.length);
  for (const part of partOf) samples[part]++;
  for (let sample = 0; sample < masses.length; sample++) {
    const whole = parts.masses[partOf[sample]];
    if (!Number.isNaN(whole)) masses[sample] = whole / samples[partOf[sample]];
  }
  const missed = parts.masses.findIndex((mass, part) => Math.abs(mass) > 0 && samples[part] === 0);
  if (missed >= 0)
    task.warn(`No sample fell on the part "${parts.names[missed]}", so its mass is left out: take more samples`);
  return masses;
}

function spreadPointMasses(
  { triangles, segments }: Geometry,
  pointMasses: Float32Array,
  sizes: Float64Array,
  elements: Uint32Array,
): Float32Array {
  const faces = triangles.length / 3;
  const cornersOf = (element: number): Uint32Array =>
    element < faces
      ? triangles.subarray(3 * element, 3 * element + 3)
      : segments.subarray(2 * (element - faces), 2 * (element - faces) + 2);
  const kindOf = (element: number): number => (element < faces ? 0 : 1);
  const around = new Float64Array(pointMasses.length);
  const totals = [0, 0];
  const samples = [0, 0];
  sizes.forEach((size, element) => {
    totals[kindOf(element)] += size;
    for (const point of cornersOf(element)) around[point] += size;
  });
  for (const element of elements) samples[kindOf(element)]++;
  return Float32Array.from(elements, (element) => {
    const density = cornersOf(element).reduce((sum, point) => sum + pointMasses[point] / around[point], 0);
    return (density * totals[kindOf(element)]) / samples[kindOf(element)];
  });
}
