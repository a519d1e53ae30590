import { BRICK } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import { fillSlab } from './dense.ts';

/** The largest side of a texture that engines commonly import. */
const LARGEST_SIDE = 16_384;

/** Every z slice in one image, left to right and then downward. Within a slice, x runs right and y down. */
export interface Atlas {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;
  /** The image's lines from the top, each valid until the next. Cells past the last slice repeat it. */
  lines(): Generator<Float32Array>;
}

export function atlasOf(path: string, volume: Volume, task: Task): Atlas {
  const [sizeX, sizeY, sizeZ] = volume.grid.size;
  const rows = Math.min(Math.max(Math.round(Math.sqrt((sizeZ * sizeX) / sizeY)), 1), sizeZ);
  const columns = Math.ceil(sizeZ / rows);
  const [width, height] = [columns * sizeX, rows * sizeY];
  if (Math.max(width, height) > LARGEST_SIDE) {
    task.warn(`${path}: ${width} × ${height} pixels are more than most engines import; lower the resolution`);
  }
  const area = sizeX * sizeY;

  function* lines(): Generator<Float32Array> {
    const strip = new Float32Array(width * sizeY);
    let slab = new Float32Array(0);
    for (let cell = 0; cell < columns * rows; cell++) {
      if (cell % BRICK === 0 && cell < sizeZ) {
        slab = new Float32Array(Math.min(BRICK, sizeZ - cell) * area);
        fillSlab(volume, 'x', cell / BRICK, slab);
      }
      const slice = (Math.min(cell, sizeZ - 1) % BRICK) * area;
      for (let y = 0; y < sizeY; y++) {
        strip.set(slab.subarray(slice + y * sizeX, slice + (y + 1) * sizeX), y * width + (cell % columns) * sizeX);
      }
      for (let y = 0; y < sizeY && cell % columns === columns - 1; y++)
        yield strip.subarray(y * width, (y + 1) * width);
    }
  }
  return { columns, rows, width, height, lines };
}
