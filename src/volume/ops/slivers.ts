// Where two solids share a face, their distances there should cancel. Rounding and resampling leave a little over, which
// would become specks along a flush cut, and bubbles in the joint of a union.
import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, voxelIndex, voxelReader } from '../../compute/cells.ts';
import type { SdfBuilder } from './sdf-builder.ts';

/** In voxels: the gap that rounding leaves between flat faces, and the most that resampling leaves at a corner. */
const FLAT_GAP = 0.02;
const WIDEST_GAP = 0.8;
/** Between those, the gap may be this share of how much the distances bend from voxel to voxel. */
const GAP_PER_BEND = 0.5;
/** Larger voxels also hide this share of what they are larger by. */
const GAP_PER_COARSENESS = 0.5;
/** Surfaces face each other if their normals have less than this cosine. */
const OPPOSED = -0.5;
/** In voxels. Closing a gap this narrow does less harm, even at the rim of a true one, than the spur that it may be. */
const HARMLESS = 0.2;
const STRIDES = [BRICK * BRICK, BRICK, 1];

/** A voxel stays open if it is joined to a true gap, or only if it lies right beside one. */
type Doubt = 'joined' | 'beside';

/** The voxels that lie between two surfaces which are the same but for such errors. */
export class Slivers {
  /** No sliver's distances to the two solids add up to more. */
  readonly widest: number;
  private readonly result: SdfBuilder;
  private readonly sign: number;
  private readonly coarseness: number;
  /** The voxels whose gap those errors explain, by `cell · 512 + voxel`. */
  private readonly doubted = new Map<number, Doubt>();
  private readonly closed = new Set<number>();

  /** `sign` is that of the result's values in a gap. The second solid's voxels were `coarseness` times as large as the result's. */
  constructor(result: SdfBuilder, sign: number, coarseness: number) {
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
    const { voxelSize } = this.result.grid;
    const unresolved = FLAT_GAP + GAP_PER_COARSENESS * (this.coarseness - 1);
    if (gap >= unresolved * voxelSize + GAP_PER_BEND * this.coarseness ** 2 * bend) return;
    const opposed = signs * product < OPPOSED * Math.sqrt(squaresA * squaresB);
    const key = cell * BRICK_VOXELS + voxel;
    if (opposed && gap < HARMLESS * voxelSize) this.closed.add(key);
    else this.doubted.set(key, opposed ? 'beside' : 'joined');
  }

  /** Closes them, but for those that are the rim of a true gap. */
  close(): void {
    const { result, sign, doubted, closed } = this;
    const read = voxelReader(result);
    const cells = cellCounts(result.grid);
    const { size, voxelSize } = result.grid;
    // Just across the surface. The distance is measured afterwards.
    const shut = (key: number): void => {
      const start = result.open(Math.floor(key / BRICK_VOXELS));
      result.values[start + (key % BRICK_VOXELS)] = -sign * 1e-6 * voxelSize;
    };
    const openNeighbours = (key: number): number[] => {
      const [cell, voxel] = [Math.floor(key / BRICK_VOXELS), key % BRICK_VOXELS];
      const row = Math.floor(cell / cells[2]);
      const at = [
        BRICK * Math.floor(row / cells[1]) + (voxel >> 6),
        BRICK * (row % cells[1]) + ((voxel >> 3) & 7),
        BRICK * (cell % cells[2]) + (voxel & 7),
      ];
      return [0, 1, 2, 3, 4, 5].flatMap((face) => {
        const [x, y, z] = at.with(face >> 1, at[face >> 1] + (face & 1 ? 1 : -1));
        if (Math.min(x, y, z, size[0] - 1 - x, size[1] - 1 - y, size[2] - 1 - z) < 0) return [];
        const other = cellIndex(cells, x >> 3, y >> 3, z >> 3) * BRICK_VOXELS + voxelIndex(x, y, z);
        return sign * read(x, y, z) > 0 && !closed.has(other) ? [other] : [];
      });
    };
    const rim = new Set([...doubted.keys()].filter((key) => openNeighbours(key).some((other) => !doubted.has(other))));
    for (const key of rim) for (const other of openNeighbours(key)) if (doubted.get(other) === 'joined') rim.add(other);
    for (const key of closed) shut(key);
    for (const key of doubted.keys()) if (!rim.has(key)) shut(key);
  }
}
