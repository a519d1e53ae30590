// Where two solids share a face, their distances there should cancel. Rounding and resampling leave a little over, which
// would become specks along a flush cut, and bubbles in the joint of a union.
import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, voxelIndex, voxelReader } from '../../compute/cells.ts';
import type { Draft } from './draft.ts';

/** In voxels: the gap that rounding leaves between flat faces, and the most that resampling leaves at a corner. */
const FLAT_GAP = 0.02;
const WIDEST_GAP = 0.8;
/** Between those, the gap may be this share of how much the distances bend from voxel to voxel. */
const GAP_PER_BEND = 0.5;
/** Surfaces face each other if their normals have less than this cosine. */
const OPPOSED = -0.5;
const STRIDES = [BRICK * BRICK, BRICK, 1];

/** The voxels that lie between two surfaces which are the same but for such errors. */
export class Slivers {
  /** No sliver's distances to the two solids add up to more. */
  readonly widest: number;
  private readonly result: Draft;
  private readonly sign: number;
  private readonly coarseness: number;
  /** `cell · 512 + voxel` of each. */
  private readonly voxels = new Set<number>();

  /** `sign` is that of the result's values in a gap. The second solid's voxels were `coarseness` times as large as the result's. */
  constructor(result: Draft, sign: number, coarseness: number) {
    this.result = result;
    this.sign = sign;
    this.coarseness = Math.max(coarseness, 1);
    this.widest = WIDEST_GAP * this.coarseness * result.grid.voxelSize;
  }

  /** Looks at a voxel in a narrow gap. `a` and `b` are the cell's bricks, and `signs` is −1 if just one is inside out. */
  consider(cell: number, voxel: number, gap: number, a: Float32Array, b: Float32Array, signs: number): void {
    let [bend, product, squaresA, squaresB] = [0, 0, 0, 0];
    for (const stride of STRIDES) {
      const index = Math.floor(voxel / stride) % BRICK;
      const before = index > 0 ? voxel - stride : voxel;
      const after = index < BRICK - 1 ? voxel + stride : voxel;
      const slopeA = (a[after] - a[before]) / (after - before);
      const slopeB = (b[after] - b[before]) / (after - before);
      product += slopeA * slopeB * stride ** 2;
      squaresA += (slopeA * stride) ** 2;
      squaresB += (slopeB * stride) ** 2;
      const middle = index === 0 ? after : index === BRICK - 1 ? before : voxel;
      bend += Math.max(
        Math.abs(a[middle - stride] + a[middle + stride] - 2 * a[middle]),
        Math.abs(b[middle - stride] + b[middle + stride] - 2 * b[middle]),
      );
    }
    const explained = gap < FLAT_GAP * this.result.grid.voxelSize + GAP_PER_BEND * this.coarseness ** 2 * bend;
    if (explained && signs * product < OPPOSED * Math.sqrt(squaresA * squaresB))
      this.voxels.add(cell * BRICK_VOXELS + voxel);
  }

  /** Closes them, but for those beside a true gap: they are its rim. */
  close(): void {
    const { result, sign, voxels } = this;
    const cells = cellCounts(result.grid);
    const { size, voxelSize } = result.grid;
    const read = voxelReader(result);
    const isTrueGap = (x: number, y: number, z: number): boolean =>
      Math.min(x, y, z, size[0] - 1 - x, size[1] - 1 - y, size[2] - 1 - z) >= 0 &&
      sign * read(x, y, z) > 0 &&
      !voxels.has(cellIndex(cells, x >> 3, y >> 3, z >> 3) * BRICK_VOXELS + voxelIndex(x, y, z));
    for (const key of voxels) {
      const [cell, voxel] = [Math.floor(key / BRICK_VOXELS), key % BRICK_VOXELS];
      const row = Math.floor(cell / cells[2]);
      const x = BRICK * Math.floor(row / cells[1]) + (voxel >> 6);
      const y = BRICK * (row % cells[1]) + ((voxel >> 3) & 7);
      const z = BRICK * (cell % cells[2]) + (voxel & 7);
      if ([-1, 1].some((step) => isTrueGap(x + step, y, z) || isTrueGap(x, y + step, z) || isTrueGap(x, y, z + step)))
        continue;
      // Just across the surface. Its distance is measured afterwards.
      const start = result.open(cell);
      result.values[start + voxel] = -sign * 1e-6 * voxelSize;
    }
  }
}
