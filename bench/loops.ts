// The rate of each hot loop of the CPU back end beside the brute-force sum, warm and on one thread: npm run bench:loops
import { dragon } from '../scripts/sample-meshes.js';
import type { Kernel, Method, Sources } from '../src/compute/backend.ts';
import type { Grid } from '../src/compute/grid.ts';
import type { RimmedMesh } from '../src/compute/mesh-kernels.ts';
import { createTask } from '../src/core/task.ts';
import { createCpuBackend } from '../src/cpu/backend.ts';
import { createMeshKernels } from '../src/cpu/mesh/kernels.ts';
import { Pool } from '../src/cpu/pool.ts';
import { boundsOf } from '../src/geometry/bounds.ts';
import { frameOf, toLocal } from '../src/geometry/frame.ts';
import { createGeometry } from '../src/geometry/geometry.ts';
import { unmatchedEdges } from '../src/geometry/unmatched-edges.ts';
import { nodeCpuPlatform } from '../src/node/cpu-platform.ts';
import { pointsIn } from '../src/solid/blocks.ts';
import { allCells } from '../src/solid/bricks.ts';
import { gridInFrame, gridOver } from '../src/solid/grid.ts';
import { defaultSumOptions } from '../src/summation/options.ts';

const pool = new Pool(nodeCpuPlatform(new URL('../dist/', import.meta.url)), 1);
const kernels = createMeshKernels(pool);
const backend = createCpuBackend(pool, kernels);
const task = createTask();

const { positions, cells } = dragon(3);
const geometry = createGeometry({
  positions: Float64Array.from(positions.flat()),
  triangles: Uint32Array.from(cells.flat()),
});
const frame = frameOf(boundsOf(geometry));
const mesh: RimmedMesh = {
  kind: 'triangles',
  positions: toLocal(frame, geometry.positions),
  triangles: geometry.triangles,
  unmatched: new Uint32Array(0),
};
const cloud: Sources = {
  kind: 'points',
  positions: mesh.positions,
  masses: new Float32Array(positions.length).fill(1),
};
const gridAt = (resolution: number): Grid =>
  gridInFrame(gridOver(boundsOf(geometry), { resolution, voxelSize: 0, padding: 3 }), frame);
const inCell = Array.from({ length: 512 }, (_, n) =>
  [2, 1, 0].map((bit) => ((n >> bit) & 1) | ((n >> (bit + 2)) & 2) | ((n >> (bit + 4)) & 4)),
).flat();
const queries = pointsIn(gridAt(64), allCells(gridAt(64)), inCell, Float32Array);

async function sum(sources: Sources, kernel: Kernel, method: Method, count = queries.length / 3): Promise<number> {
  const settings = { ...defaultSumOptions, method, order: method === 'stochastic' ? 0 : 2 } as const;
  return (await backend.sum(sources, kernel, settings, queries.subarray(0, 3 * count), task)).evaluations;
}

/** 33 loose triangles: the longest rim that is summed edge by edge. */
const looseTriangles = mesh.triangles.filter((_, at) => Math.floor(at / 3) % 1000 === 0).slice(0, 99);
const loose: RimmedMesh = {
  ...mesh,
  triangles: looseTriangles,
  unmatched: unmatchedEdges({ triangles: looseTriangles }),
};

async function curtain(): Promise<number> {
  return ((await kernels.castPoints(loose, queries, task)).length * loose.unmatched.length) / 2;
}

/** The voxels within each triangle's box widened by the band, summed over the triangles. */
function pairsInBand({ origin, voxelSize }: Grid, band: number): number {
  const span = (cell: number[], axis: number): number => {
    const places = cell.map((point) => (mesh.positions[3 * point + axis] - origin[axis]) / voxelSize);
    return Math.floor(Math.max(...places) + band) - Math.ceil(Math.min(...places) - band) + 1;
  };
  return cells.reduce((total, cell) => total + span(cell, 0) * span(cell, 1) * span(cell, 2), 0);
}
const bandPairs = pairsInBand(gridAt(512), 3);

async function rasterize(): Promise<number> {
  await kernels.withBand(gridAt(512), 3, (band) => band.add(mesh, task));
  return bandPairs;
}

async function search(): Promise<number> {
  const grid = gridAt(128);
  await kernels.withBand(grid, 1000, (band) => band.search(mesh, task));
  return grid.size[0] * grid.size[1] * grid.size[2];
}

const potential: Kernel = { name: 'potential', softening: 0.1 };
const winding: Kernel = { name: 'winding', softening: 0 };
const loops: [loop: string, term: string, run: () => Promise<number>][] = [
  ['Brute force, potential', 'a point at a query', () => sum(cloud, potential, 'exact', 16_384)],
  ['Stochastic, potential', 'a node or point at a query', () => sum(cloud, potential, 'stochastic')],
  ['Barnes-Hut of order 2, potential', 'a node or point at a query', () => sum(cloud, potential, 'barnes-hut')],
  ['Brute force, solid angles', 'a triangle at a query', () => sum(mesh, winding, 'exact', 2048)],
  ['Barnes-Hut of order 2, solid angles', 'a node or triangle at a query', () => sum(mesh, winding, 'barnes-hut')],
  ["A ray's curtain", 'an edge at a query', curtain],
  ['Narrow band', 'a triangle at a voxel of its box', rasterize],
  ['Full band', 'a whole search for a voxel', search],
];

console.log('| Loop | One term is | Million terms a second | Of brute force |\n|---|---|--:|--:|');
let bruteForce: number | undefined;
for (const [loop, term, run] of loops) {
  let rate = 0;
  for (let round = 0; round < 4; round++) {
    const start = performance.now();
    rate = Math.max(rate, (await run()) / (performance.now() - start) / 1000);
  }
  bruteForce ??= rate;
  console.log(`| ${loop} | ${term} | ${Number(rate.toPrecision(3))} | ${Number((rate / bruteForce).toPrecision(2))} |`);
}
