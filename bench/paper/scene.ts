// The paper's sources and queries.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { dragon, type Mesh } from '../../scripts/sample-meshes.js';
import type { Kernel } from '../../src/compute/backend.ts';
import { InputError } from '../../src/core/errors.ts';
import { createTask } from '../../src/core/task.ts';
import { readGeometry } from '../../src/formats/read/index.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { frameOf, toLocal } from '../../src/geometry/frame.ts';
import { createGeometry, type Geometry } from '../../src/geometry/geometry.ts';
import { sampleSurface } from '../../src/geometry/sample-surface.ts';
import { hash } from '../../src/summation/hash.ts';

export interface Model {
  readonly name: string;
  readonly mesh: Geometry;
}

/** With a longest side of 1 and masses of 1/M, this gives the scale of the paper's table. */
export const POTENTIAL: Kernel = { name: 'potential', softening: 0.1 };
export const WINDING: Kernel = { name: 'winding', softening: 0 };

export async function loadModels(paths: readonly string[]): Promise<Model[]> {
  if (paths.length === 0)
    return [
      fromPackage('Stanford bunny', createRequire(import.meta.url)('bunny')),
      fromPackage('Stanford dragon', dragon(3)),
    ];
  const models = [];
  for (const path of paths) {
    const mesh = await readGeometry(path, readFileSync(path));
    if (mesh.triangles.length === 0) throw new InputError(`${path} has no faces`);
    models.push({ name: basename(path), mesh });
  }
  return models;
}

function fromPackage(name: string, { positions, cells }: Mesh): Model {
  return {
    name,
    mesh: createGeometry({ positions: Float64Array.from(positions.flat()), triangles: Uint32Array.from(cells.flat()) }),
  };
}

/** Samples of the mesh, centred and scaled to this longest side. */
export function samplesOf({ mesh }: Model, count: number, side = 1): Promise<Geometry> {
  const positions = Float64Array.from(toLocal(frameOf(boundsOf(mesh)), mesh.positions), (value) => side * value);
  return sampleSurface(createGeometry({ positions, triangles: mesh.triangles }), { count, seed: 1 }, createTask());
}

/** side³ points of [−1, 1]³. */
export function gridQueries(side: number): Float32Array {
  return Float32Array.from({ length: 3 * side ** 3 }, (_, at) => {
    const step = Math.floor(at / 3 / side ** (at % 3)) % side;
    return (2 * step + 1) / side - 1;
  });
}

export function randomQueries(count: number): Float32Array {
  return Float32Array.from({ length: 3 * count }, (_, at) => hash(7, at) / 2 ** 31 - 1);
}

/** The pixels of the plane z = 0, row by row from the top, over −reach..reach. */
export function sliceQueries(side: number, reach: number): Float32Array {
  const place = (step: number): number => reach * ((2 * step + 1) / side - 1);
  const points = new Float32Array(3 * side * side);
  for (let pixel = 0; pixel < side * side; pixel++)
    points.set([place(pixel % side), -place(Math.floor(pixel / side))], 3 * pixel);
  return points;
}
