import { InputError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import type { Task } from '../core/task.ts';
import { attribute, withAttributes } from './attributes.ts';
import { boundsOf } from './bounds.ts';
import { buildBvh } from './bvh.ts';
import { createGeometry, isCloud, type Attribute, type Geometry } from './geometry.ts';
import { inChunks, LIGHT } from './in-chunks.ts';
import { interpolate } from './interpolate.ts';
import { distance, faceCentres, faceNormal, tangentsOf } from './measure.ts';
import { randomFraction } from './random-fraction.ts';
import { sampleMasses } from './sample-masses.ts';

export interface SampleSurfaceOptions {
  readonly count: number;
  readonly seed: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Scatters `count` points evenly over the faces and, at the same spacing, along the curves. Points on faces have
 * normals and equal shares of the area; points on curves have no area. A cloud is returned as it is.
 */
export async function sampleSurface(
  geometry: Geometry,
  { count, seed }: SampleSurfaceOptions,
  task: Task,
): Promise<Geometry> {
  if (isCloud(geometry)) return geometry;
  if (count > limits.points) throw new InputError(`${count} samples are past the limit of ${limits.points}`);
  const { positions, triangles, segments } = geometry;
  const faces = triangles.length / 3;
  const normal = new Float64Array(3);
  // Elements are the faces and then the segments.
  const sizes = new Float64Array(faces + segments.length / 2);
  let area = 0;
  let length = 0;
  for (let face = 0; face < faces; face++) area += sizes[face] = faceNormal(positions, triangles, face, normal);
  for (let at = 0; at < segments.length; at += 2) {
    length += sizes[faces + at / 2] = distance(positions, segments[at], segments[at + 1]);
  }
  if (area === 0 && length === 0)
    throw new InputError('Nothing to sample: the faces have no area and the curves no length');
  const onFaces = area > 0 ? count - countOnCurves(area, length, count) : 0;

  const points = new Float64Array(3 * count);
  const normals = new Float32Array(3 * count);
  const elements = new Uint32Array(count);
  const shares = new Float32Array(2 * count);
  const [offset, turn] = [randomFraction(seed, 1), randomFraction(seed, 2)];

  const { order } = await buildBvh(faceCentres(positions, triangles), task);
  const nextOnFace = strata(sizes, order, area / onFaces, offset);
  await inChunks(onFaces, LIGHT / 4, task, (from, to) => {
    for (let sample = from; sample < to; sample++) {
      const outward = Math.sqrt(nextOnFace(sample, elements));
      const across = (turn + sample * GOLDEN) % 1;
      const face = elements[sample];
      shares[2 * sample] = outward * (1 - across);
      shares[2 * sample + 1] = outward * across;
      faceNormal(positions, triangles, face, normal);
      for (let axis = 0; axis < 3; axis++) {
        const a = positions[3 * triangles[3 * face] + axis];
        const b = positions[3 * triangles[3 * face + 1] + axis];
        const c = positions[3 * triangles[3 * face + 2] + axis];
        points[3 * sample + axis] = a + outward * (b - a + across * (c - b));
        normals[3 * sample + axis] = normal[axis];
      }
    }
    task.progress(to / count);
  });

  const curveOrder = Uint32Array.from({ length: segments.length / 2 }, (_, segment) => faces + segment);
  const nextOnCurve = strata(sizes, curveOrder, length / (count - onFaces), offset);
  const onCurves = elements.subarray(onFaces);
  const tangents = new Float64Array(6);
  await inChunks(onCurves.length, LIGHT / 4, task, (from, to) => {
    for (let sample = from; sample < to; sample++) {
      const along = nextOnCurve(sample, onCurves);
      const segment = onCurves[sample] - faces;
      const at = 3 * (onFaces + sample);
      shares[2 * (onFaces + sample)] = along;
      for (let axis = 0; axis < 3; axis++) {
        const start = positions[3 * segments[2 * segment] + axis];
        const step = positions[3 * segments[2 * segment + 1] + axis] - start;
        points[at + axis] = start + along * step;
        normal[axis] = step / sizes[faces + segment];
      }
      tangentsOf(normal[0], normal[1], normal[2], tangents);
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = tangents[axis];
    }
  });

  const mass = sampleMasses(geometry, sizes, elements, task);
  // What is blended between corners is carried over. The other attributes are the samples' own.
  const carried = geometry.attributes
    .filter(({ role }) => role !== 'normal' && role !== 'area' && role !== 'mass')
    .map((each): Attribute => ({
      ...each,
      domain: 'point',
      values: interpolate(geometry, each, { elements, shares }),
    }));
  const own = [
    attribute('point', 'normal', normals, 3),
    attribute('point', 'area', new Float32Array(count).fill(area / onFaces, 0, onFaces)),
    ...(mass ? [attribute('point', 'mass', mass)] : []),
  ];
  const { materials, up } = geometry;
  const samples = createGeometry({ positions: points, materials, up, bounds: boundsOf(geometry) });
  return [...own, ...carried].reduce((cloud, each) => withAttributes(cloud, each), samples);
}

/** Solves area / spacing² + length / spacing = count. */
function countOnCurves(area: number, length: number, count: number): number {
  if (length === 0) return 0;
  const spacing = (length + Math.sqrt(length * length + 4 * area * count)) / (2 * count);
  return Math.min(count - 1, Math.ceil(length / spacing));
}

/**
 * Lays the elements end to end and puts a sample every `step`. Called for each sample in turn, the result writes the
 * sample's element, and returns how far through that element it lies.
 */
function strata(
  sizes: Float64Array,
  order: Uint32Array,
  step: number,
  offset: number,
): (sample: number, elements: Uint32Array) => number {
  const last = order.findLastIndex((element) => sizes[element] > 0);
  let at = 0;
  let before = 0;
  return (sample, elements) => {
    const target = (sample + offset) * step;
    while (at < last && before + sizes[order[at]] <= target) before += sizes[order[at++]];
    elements[sample] = order[at];
    return Math.min(1, (target - before) / sizes[order[at]]);
  };
}
