import { Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { onEachBackend } from './backends.ts';
import { errorsOf, scatter, triangles } from './scene.ts';

const queries = scatter(301);

/** By brute force with three's triangles, in float64. */
const distances = (() => {
  const corner = (at) => new Vector3().fromArray(triangles.positions, 3 * triangles.triangles[at]);
  const faces = Array.from(
    { length: triangles.triangles.length / 3 },
    (_, i) => new Triangle(corner(3 * i), corner(3 * i + 1), corner(3 * i + 2)),
  );
  const closest = new Vector3();
  return Array.from({ length: 301 }, (_, i) => {
    const query = new Vector3().fromArray(queries, 3 * i);
    return Math.min(...faces.map((face) => face.closestPointToPoint(query, closest).distanceTo(query)));
  });
})();

onEachBackend((the) => {
  const nearest = (mesh, at, reach = Infinity) => the.backend.nearest(mesh, at, reach, createTask());

  test('finds the nearest triangle', async () => {
    expect(errorsOf(await nearest(triangles, queries), distances).worst).toBeLessThan(1e-6);
  });

  test('gives the reach where nothing is nearer', async () => {
    const values = await nearest(triangles, queries, 0.125);
    const expected = distances.map((distance) => Math.min(distance, 0.125));
    expect(errorsOf(values, expected).worst).toBeLessThan(1e-6);
    expect(values).toContain(0.125);
  });

  test('takes triangles that are collapsed to a segment or a point', async () => {
    const positions = Float32Array.of(0, 0, 0, 0.5, 0, 0, 0.25, 0, 0, 0, 0.5, 0);
    const mesh = { kind: 'triangles', positions, triangles: Uint32Array.of(0, 1, 2, 0, 0, 1, 3, 3, 3) };
    const at = Float32Array.of(0.25, 0, 0.125, 0.75, 0, 0, 0, 0.625, 0, 0.375, 0, 0);
    expect(errorsOf(await nearest(mesh, at), [0.125, 0.25, 0.125, 0]).worst).toBeLessThan(1e-7);
  });

  test('works again after a release', async () => {
    const before = await nearest(triangles, queries);
    the.backend.release(triangles);
    expect(await nearest(triangles, queries)).toEqual(before);
  });
});
