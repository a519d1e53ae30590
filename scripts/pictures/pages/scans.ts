import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomFraction } from '../../../src/geometry/random-fraction.ts';
import { draw, type Model } from '../draw.ts';
import { asSurface, emptyGraph, extended, outputOf } from '../models.ts';
import { sideBySide, type Pictures } from '../picture.ts';

const ring = Array.from({ length: 36 * 200 }, (_, n) => {
  const [around, across] = [(Math.floor(n / 200) * Math.PI) / 18, (n * Math.PI) / 100];
  const radius = 0.7 + 0.3 * Math.cos(across);
  return [radius * Math.cos(around), radius * Math.sin(around), 0.3 * Math.sin(across)];
});

const hills = Array.from({ length: 5000 }, (_, n) => {
  const [x, y] = [1, 2].map((stream) => 2 * randomFraction(n, stream) - 1);
  return [x, y, 0.2 * Math.sin(4 * x) * Math.cos(3 * y)];
});

/** A small tetrahedron for each point. */
function asDots(points: readonly number[][]): Model {
  const corners = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  const faces = [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2];
  return {
    positions: Float64Array.from(
      points.flatMap((point) => corners.flatMap((corner) => point.map((part, axis) => part + 0.006 * corner[axis]))),
    ),
    triangles: Uint32Array.from(points.flatMap((_, n) => faces.map((corner) => 4 * n + corner))),
    colourAt: () => [0.05, 0.05, 0.06],
  };
}

async function solidOf(points: readonly number[][], step: 'clean-points' | 'fill-down'): Promise<Model> {
  const folder = mkdtempSync(join(tmpdir(), 'windvox-'));
  const path = join(folder, 'scan.xyz');
  writeFileSync(path, points.map((point) => `${point.join(' ')}\n`).join(''));
  const nodes = {
    scan: { type: 'import', parameters: { path } },
    step: { type: step, parameters: {} },
    solid: { type: 'mesh-to-volume', parameters: {} },
  };
  const graph = extended(emptyGraph, nodes, 'scan.geometry -> step.geometry', 'step.geometry -> solid.geometry');
  return asSurface(await outputOf<'volume'>(graph, 'solid.volume').finally(() => rmSync(folder, { recursive: true })));
}

export const pictures: Pictures = {
  async scans() {
    const models = [
      asDots(ring),
      await solidOf(ring, 'clean-points'),
      asDots(hills),
      await solidOf(hills, 'fill-down'),
    ];
    return sideBySide(...models.map((model) => draw(model, { width: 210, height: 170, elevation: 35 })));
  },
};
