// See assembly/solid/caps.ts.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Boundary, GridSides } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { wholeCells } from '../../solid/blocks.ts';
import { cubeCases, cubeEdges } from '../../solid/cube-cases.ts';
import { inSteps } from '../in-steps.ts';
import { cubesAround, latticeSet, type LatticeSet } from './lattice-set.ts';
import { placeGrid, storeOfSides, type Workshop } from './store.ts';

const MIDPOINTS = Uint8Array.from(
  cubeEdges.flatMap(([from, to]) => [2, 1, 0].map((bit) => ((from >> bit) & 1) + ((to >> bit) & 1))),
);
const [NEXT_LOOP, LAST_LOOP] = [254, 255];
const LOOPS = new Uint8Array(32 * 256).fill(LAST_LOOP);
const CORNERS = new Uint8Array(256);
cubeCases.forEach((loops, inside) => {
  for (const [n, loop] of loops.entries()) {
    LOOPS.set(loop, 32 * inside + CORNERS[inside] + n);
    LOOPS[32 * inside + (CORNERS[inside] += loop.length) + n] = NEXT_LOOP;
  }
});

const ROUNDS = 6;

export async function traceCaps(
  shop: Workshop,
  { grid, sides }: GridSides,
  open: Int32Array,
  boundary: Boundary,
  task: Task,
): Promise<TriangleSources> {
  const { kernels, arena } = shop;
  const ends = wholeCells(grid).map((voxels) => voxels - 1);
  const cubes = await cubesAround(shop, arena.heap.i32(arena.copy(open), open.length), 1, ends, task);
  const values = { cubes: cubes.members, cases: arena.allocate(cubes.size()) };
  const reading = { ...values, sides: storeOfSides(arena, sides).address, corners: arena.copy(CORNERS) };
  let corners = 0;
  await inSteps(cubes.size(), task, (range) => {
    corners = kernels.call('findCases', { ...reading, ...range, before: corners });
  });

  const edges = latticeSet(arena, corners);
  const triangles = arena.allocate(12 * corners);
  const marching = {
    ...values,
    loops: arena.copy(LOOPS),
    midpoints: arena.copy(MIDPOINTS),
    edges: edges.address,
    triangles,
  };
  let made = 0;
  await inSteps(cubes.size(), task, (range) => {
    made = kernels.call('marchCubes', { ...marching, ...range, before: made });
  });
  const positions = await findCrossings(shop, placeGrid(arena, grid), edges, boundary, task.part(0.1, 1));
  return { kind: 'triangles', positions, triangles: arena.heap.u32(triangles, 3 * made).slice() };
}

/** Where the boundary crosses each edge. The margin is smooth across a cap and jumps across a face, so false position alternates with halving. */
async function findCrossings(
  { kernels, arena }: Workshop,
  grid: number,
  edges: LatticeSet,
  { margins: marginsAt, gentle }: Boundary,
  task: Task,
): Promise<Float32Array> {
  const { heap } = arena;
  const total = edges.size();
  const voxels = latticeSet(arena, 2 * total);
  const values = {
    grid,
    edges: edges.members,
    brackets: arena.allocate(32 * total),
    open: arena.allocate(4 * total),
    points: arena.allocate(24 * total),
    margins: arena.allocate(8 * total),
  };
  const measure = async (count: number, part: Task): Promise<void> =>
    heap.f32(values.margins, count).set(await marginsAt(heap.f32(values.points, 3 * count).slice(), part));

  await inSteps(total, task, (range) => kernels.call('numberEnds', { ...values, ...range, voxels: voxels.address }));
  kernels.call('placeVoxels', { ...values, cubes: voxels.members, first: 0, count: voxels.size(), side: 1, nudge: 0 });
  await measure(voxels.size(), task.part(0, 0.4));
  let count = kernels.call('beginBrackets', { ...values, count: total, gentle });
  for (let round = 0; round < ROUNDS && count > 0; round++) {
    kernels.call('placeGuesses', { ...values, count });
    await measure(count, task.part(1 - 0.6 / 2 ** round, 1 - 0.3 / 2 ** round));
    count = kernels.call('narrowBrackets', { ...values, count, halve: Number(round % 2 === 1 && round + 1 < ROUNDS) });
  }
  kernels.call('placeGuesses', { ...values, open: 0, count: total });
  return heap.f32(values.points, 3 * total).slice();
}
