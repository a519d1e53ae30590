import { BRICK } from '../../compute/cells.ts';
import type { Vec3 } from '../../core/vector.ts';

/** The cells with a voxel within `voxels` of a marked cell along every axis. */
export function dilated(mask: Uint8Array, cells: Vec3, voxels: number): Uint8Array {
  const radius = Math.min(Math.ceil(voxels / BRICK), Math.max(...cells));
  const strides = [cells[1] * cells[2], cells[2], 1];
  for (let axis = 0; axis < 3; axis++) {
    const stride = strides[axis];
    const grown = mask.slice();
    for (let cell = mask.indexOf(1); cell >= 0; cell = mask.indexOf(1, cell + 1)) {
      const index = Math.floor(cell / stride) % cells[axis];
      for (let n = 1; n <= radius && n <= index && !mask[cell - n * stride]; n++) grown[cell - n * stride] = 1;
      for (let n = 1; n <= radius && index + n < cells[axis] && !mask[cell + n * stride]; n++)
        grown[cell + n * stride] = 1;
    }
    mask = grown;
  }
  return mask;
}
