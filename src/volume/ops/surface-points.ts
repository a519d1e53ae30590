import { BRICK } from '../../compute/cells.ts';
import type { Volume } from '../volume.ts';
import { blockReader, MIXED } from './block.ts';
import { nearSurfaceTest } from './near-surface.ts';

/** −1 for the inside, 1 for the outside. */
export type Side = -1 | 1;

/**
 * What the values on a side are. `exact`: distances, where they are not clamped. `bound`: no more than the distance, and
 * right next to the surface. `sign`: nothing but a way to say where the surface is.
 */
export type Meaning = 'exact' | 'bound' | 'sign';

/** Gets a voxel's index in its brick, its distance from the surface in voxels, and the unit vector from there to the voxel. */
export type PointVisitor = (voxel: number, distance: number, x: number, y: number, z: number) => void;

const SPAN = BRICK + 2;
const steps = Int32Array.of(SPAN * SPAN, SPAN, 1);

/** The Laplacian of the distance, in voxels, above which a voxel faces an edge or a corner. */
const SHARP = 0.4;

/** Returns a function that visits the voxels of one brick that lie on `side`, next to the surface. */
export function surfacePointFinder(
  volume: Volume,
  side: Side,
  meaning: Meaning,
): (x: number, y: number, z: number, visit: PointVisitor) => void {
  const { outside } = volume;
  const { size, voxelSize } = volume.grid;
  const reader = blockReader(volume);
  const isNear = nearSurfaceTest(volume, side < 0);
  const block = new Float32Array(SPAN ** 3);
  /** For each row along z, a bit for each voxel that is on the other side. */
  const across = new Int32Array(SPAN * SPAN);
  const slope = new Float64Array(3);
  const flip = side < 0 ? (1 << SPAN) - 1 : 0;
  const trusted = meaning !== 'sign';
  const steepest = trusted ? voxelSize : Infinity;

  function describe(at: number, voxel: number, visit: PointVisitor): void {
    let value = side * block[at];
    let drop = 0;
    for (let axis = 0; axis < 3; axis++)
      drop = Math.max(drop, value - side * block[at - steps[axis]], value - side * block[at + steps[axis]]);
    if (trusted && value === outside) {
      // Where a solid reached its grid's end, only the voxel across the surface knows the distance.
      value = Math.max(voxelSize + value - drop, 0);
      drop = voxelSize;
    }
    for (let axis = 0; axis < 3; axis++) {
      const before = side * block[at - steps[axis]];
      const after = side * block[at + steps[axis]];
      const back = Math.min(value - before, steepest);
      const ahead = Math.max(after - value, -steepest);
      // A clamped neighbour says nothing, and on a ridge the two sides belong to different faces.
      const oneSided = before === outside || after === outside || back - ahead > 0.5 * drop;
      slope[axis] = !oneSided ? (back + ahead) / 2 : before < after ? back : ahead;
      if (before === outside && after === outside) slope[axis] = 0;
    }
    const length = Math.sqrt(slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2) || Infinity;
    const distance = trusted ? value / voxelSize : value / Math.max(length, drop) || 0;
    visit(voxel, distance, slope[0] / length, slope[1] / length, slope[2] / length);
  }

  function facesEdge(at: number): boolean {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum += block[at - steps[axis]] + block[at + steps[axis]] - 2 * block[at];
    return side * sum > SHARP * voxelSize && side * block[at] < Math.min(2 * voxelSize, outside - voxelSize);
  }

  return (x, y, z, visit) => {
    if (reader.tileOf(x - 1, y - 1, z - 1, SPAN) !== MIXED || !isNear(x, y, z)) return;
    reader.read(x - 1, y - 1, z - 1, SPAN, block);
    for (let row = 0, at = 0; row < across.length; row++) {
      let bits = 0;
      for (let k = 0; k < SPAN; k++) bits |= +(block[at++] < 0) << k;
      across[row] = bits ^ flip;
    }
    const inGrid = ((1 << Math.min(size[2] - z, BRICK)) - 1) << 1;
    for (let i = 0; i < BRICK && x + i < size[0]; i++) {
      for (let j = 0; j < BRICK && y + j < size[1]; j++) {
        const row = (i + 1) * SPAN + j + 1;
        const own = across[row];
        const beside =
          (own << 1) | (own >> 1) | across[row - 1] | across[row + 1] | across[row - SPAN] | across[row + SPAN];
        // No voxel touches a sharp edge with a face, so the ones diagonally off it must find it.
        let around = 0;
        for (let n = -SPAN; n <= SPAN && meaning === 'exact'; n += SPAN)
          around |= across[row + n - 1] | across[row + n] | across[row + n + 1];
        for (let found = (beside | around | (around << 1) | (around >> 1)) & ~own & inGrid; found; found &= found - 1) {
          const k = 31 - Math.clz32(found & -found);
          if (beside & (1 << k) || facesEdge(row * SPAN + k))
            describe(row * SPAN + k, (i << 6) | (j << 3) | (k - 1), visit);
        }
      }
    }
  };
}
