import bunny from 'bunny';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { frameOf, toLocal } from '../../src/geometry/frame.ts';
import { keepFaces, mesh, seeded } from '../support/shapes.ts';

const geometry = keepFaces(mesh(bunny.positions, bunny.cells), ([, y]) => y > 0.6);

/** The bunny with its underside cut away, in its local frame. */
export const triangles = {
  kind: 'triangles',
  positions: toLocal(frameOf(boundsOf(geometry)), geometry.positions),
  triangles: geometry.triangles,
};

/** A point at the middle of each triangle, with its normal and its area. */
export const points = (() => {
  const count = triangles.triangles.length / 3;
  const [positions, normals, masses] = [3, 3, 1].map((width) => new Float32Array(width * count));
  for (let i = 0; i < count; i++) {
    const [a, b, c] = [0, 1, 2].map((k) => triangles.positions.subarray(3 * triangles.triangles[3 * i + k]));
    const across = (u, v) => (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
    const doubled = [across(1, 2), across(2, 0), across(0, 1)];
    masses[i] = Math.hypot(...doubled) / 2;
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * i + axis] = (a[axis] + b[axis] + c[axis]) / 3;
      normals[3 * i + axis] = doubled[axis] / (2 * masses[i]);
    }
  }
  return { kind: 'points', positions, normals, masses };
})();

export const charges = { kind: 'points', positions: points.positions, masses: points.masses };

export const settings = { method: 'exact', beta: 2, order: 0, paths: 1, frontier: 0.5, roulette: 'ratio', seed: 1 };

/** In and around the sources, in runs of 16 that lie close together. */
export function scatter(count, seed = 1) {
  const random = seeded(seed);
  const centres = Array.from({ length: 3 * Math.ceil(count / 16) }, () => 1.2 * (random() - 0.5));
  const centreOf = (i) => centres[3 * Math.floor(i / 48) + (i % 3)];
  return Float32Array.from({ length: 3 * count }, (_, i) => centreOf(i) + 0.15 * (random() - 0.5));
}

export function errorsOf(values, expected) {
  const errors = Float64Array.from(values, (value, i) => Math.abs(value - expected[i])).sort();
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  return { median: errors[errors.length >> 1], mean, worst: errors.at(-1) };
}

/** Each kernel with the sources that it sums over. */
export const fields = {
  'winding over triangles': [triangles, { name: 'winding', softening: 0 }],
  'winding over points': [points, { name: 'winding', softening: 0.01 }],
  potential: [charges, { name: 'potential', softening: 0.01 }],
  'smooth distance': [charges, { name: 'smooth-distance', sharpness: 10 }],
};
