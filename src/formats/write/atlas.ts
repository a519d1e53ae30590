import { BRICK } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import type { SampleType } from './dense.ts';
import type { Layer, Slab } from './layers.ts';

/** The largest side of a texture that engines commonly import. */
const LARGEST_SIDE = 16_384;

/** Every z slice in one image, left to right and then downward. Within a slice, x runs right and y down. */
export interface Atlas {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;
  /** A layer's lines from the top, a row of slices at a time, each valid until the next. Cells past the last slice repeat it. */
  strips(layer: Layer, type?: SampleType): AsyncGenerator<Float32Array[]>;
}

export function atlasOf(path: string, volume: Volume, task: Task): Atlas {
  const [sizeX, sizeY, sizeZ] = volume.grid.size;
  const rows = Math.min(Math.max(Math.round(Math.sqrt((sizeZ * sizeX) / sizeY)), 1), sizeZ);
  const columns = Math.ceil(sizeZ / rows);
  const [width, height] = [columns * sizeX, rows * sizeY];
  if (Math.max(width, height) > LARGEST_SIDE) {
    task.warn(`${path}: ${width} × ${height} pixels are more than most engines import; lower the resolution`);
  }

  async function* strips(layer: Layer, type: SampleType = 'float32'): AsyncGenerator<Float32Array[]> {
    const run = sizeX * layer.width;
    const strip = new Float32Array(columns * run * sizeY);
    const lines = Array.from({ length: sizeY }, (_, y) => strip.subarray(y * columns * run, (y + 1) * columns * run));
    const slabs = layer.slabs('x', type);
    let slab: Slab = new Float32Array(0);
    for (let cell = 0; cell < columns * rows; cell++) {
      if (cell % BRICK === 0 && cell < sizeZ) slab = (await slabs.next()).value as Slab;
      const slice = (Math.min(cell, sizeZ - 1) % BRICK) * run * sizeY;
      for (let y = 0; y < sizeY; y++)
        lines[y].set(slab.subarray(slice + y * run, slice + (y + 1) * run), (cell % columns) * run);
      if (cell % columns === columns - 1) yield lines;
    }
  }
  return { columns, rows, width, height, strips };
}
