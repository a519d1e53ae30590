// From a VDB's tree to bricks, which are its leaves.
import {
  BRICK,
  BRICK_VOXELS,
  cellCounts,
  cellIndex,
  INSIDE_TILE,
  OUTSIDE_TILE,
  type Voxels,
} from '../../../../compute/cells.ts';
import type { Grid } from '../../../../compute/grid.ts';
import type { Task } from '../../../../core/task.ts';
import { perAxis } from '../../../../core/vector.ts';
import { buildBricks } from '../../../../solid/bricks.ts';
import { checkBricks } from '../../../../solid/grid.ts';
import { blockReader, MIXED } from '../../../../volume/ops/block.ts';
import { ALL_PLANES, Extent } from '../../../write/vdb/layout.ts';
import { indexGrid } from '../stored.ts';
import { TILE, type Tree } from './tree.ts';
import { isOn } from './values.ts';

/** One of a tree's numbers, on the box around its leaves and tiles. Tiles of one value share a brick, unless they hold `inside`. */
export function voxelsOf(
  { tiles, origins, components, width }: Tree,
  component: number,
  outside: number,
  inside: number,
): Voxels {
  const { places } = tiles;
  const extent = new Extent();
  for (let at = 0; at < origins.length; at += 3)
    extent.addBlock(origins[at], origins[at + 1], origins[at + 2], ALL_PLANES);
  const valueOf = (at: number): number => Math.fround(tiles.values[(at / TILE) * width + component]);
  const isEmpty = (at: number): boolean => Object.is(valueOf(at), outside);
  const shared = new Map<number, number>();
  for (let at = 0; at < places.length; at += TILE) {
    if (isEmpty(at)) continue;
    for (const reach of [0, places[at + 3] - BRICK])
      extent.addBlock(places[at] + reach, places[at + 1] + reach, places[at + 2] + reach, ALL_PLANES);
    if (valueOf(at) !== inside && !shared.has(valueOf(at))) shared.set(valueOf(at), origins.length / 3 + shared.size);
    checkBricks(origins.length / 3 + shared.size);
  }
  if (extent.min[0] > extent.max[0]) extent.addBlock(0, 0, 0, ALL_PLANES);
  const { min, max } = extent;
  const grid = indexGrid(
    perAxis((axis) => min[axis]),
    perAxis((axis) => max[axis] - min[axis] + 1),
  );
  const cells = cellCounts(grid);
  const slots = new Int32Array(cells[0] * cells[1] * cells[2]).fill(OUTSIDE_TILE);
  const cellAt = (x: number, y: number, z: number): number =>
    cellIndex(cells, (x - min[0]) >> 3, (y - min[1]) >> 3, (z - min[2]) >> 3);
  for (let at = 0; at < places.length; at += TILE) {
    const side = isEmpty(at) ? 0 : places[at + 3];
    for (let x = 0; x < side; x += BRICK) {
      for (let y = 0; y < side; y += BRICK) {
        const first = cellAt(places[at] + x, places[at + 1] + y, places[at + 2]);
        slots.fill(shared.get(valueOf(at)) ?? INSIDE_TILE, first, first + side / BRICK);
      }
    }
  }
  for (let at = 0; at < origins.length; at += 3) slots[cellAt(origins[at], origins[at + 1], origins[at + 2])] = at / 3;
  let values = components[component];
  if (shared.size > 0)
    (values = new Float32Array(values.length + shared.size * BRICK_VOXELS)).set(components[component]);
  for (const [value, slot] of shared) values.fill(value, slot * BRICK_VOXELS, (slot + 1) * BRICK_VOXELS);
  return { grid, slots, values, outside, inside };
}

/** The tree with every value put through `map`, which also hears whether it is active. */
export function mapTree(tree: Tree, map: (value: number, active: boolean) => number): Tree {
  const { tiles, masks, width } = tree;
  const values = tiles.values.map((value, at) => map(value, tiles.places[Math.floor(at / width) * TILE + 4] === 1));
  const components = tree.components.map((numbers) => {
    const mapped = new Float32Array(numbers.length);
    for (let at = 0; at < numbers.length; at++) mapped[at] = map(numbers[at], isOn(masks[at >> 9], at & 511));
    return mapped;
  });
  return { ...tree, tiles: { ...tiles, values }, components };
}

/** The box around the voxels that differ from the outside, and a voxel more on every side. */
export function contentOf({ grid, slots, values, outside }: Voxels): Grid {
  const [, cellsY, cellsZ] = cellCounts(grid);
  const extent = new Extent();
  slots.forEach((slot, cell) => {
    if (slot === OUTSIDE_TILE) return;
    let planes = slot === INSIDE_TILE ? ALL_PLANES : 0;
    for (let n = 0; n < BRICK_VOXELS && planes !== ALL_PLANES; n++)
      if (values[slot * BRICK_VOXELS + n] !== outside)
        planes |= (1 << (n >> 6)) | (0x100 << ((n >> 3) & 7)) | (0x10000 << (n & 7));
    extent.addBlock(
      BRICK * Math.floor(cell / (cellsY * cellsZ)),
      BRICK * (Math.floor(cell / cellsZ) % cellsY),
      BRICK * (cell % cellsZ),
      planes,
    );
  });
  const { min, max } = extent;
  if (min[0] > max[0]) return grid;
  return indexGrid(
    perAxis((axis) => grid.origin[axis] + min[axis] - 1),
    perAxis((axis) => max[axis] - min[axis] + 3),
  );
}

/** The same voxels on another index grid, with a brick of its own for each cell. */
export async function movedTo(voxels: Voxels, grid: Grid, task: Task): Promise<Voxels> {
  const reader = blockReader(voxels);
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  const [left, front, bottom] = perAxis((axis) => grid.origin[axis] - voxels.grid.origin[axis]);
  const xOf = (cell: number): number => left + BRICK * Math.floor(cell / (cellsY * cellsZ));
  const yOf = (cell: number): number => front + BRICK * (Math.floor(cell / cellsZ) % cellsY);
  const zOf = (cell: number): number => bottom + BRICK * (cell % cellsZ);
  const wanted = new Int32Array(cellsX * cellsY * cellsZ).fill(MIXED);
  for (let cell = 0; cell < wanted.length; cell++) wanted[cell] = reader.tileOf(xOf(cell), yOf(cell), zOf(cell), BRICK);
  const fill = (cell: number, brick: Float32Array): void => reader.read(xOf(cell), yOf(cell), zOf(cell), BRICK, brick);
  return { ...voxels, grid, ...(await buildBricks(wanted, voxels, fill, task)) };
}
