import { BRICK } from '../../compute/cells.ts';
import { checkDense } from '../../solid/grid.ts';
import { heightOver, isolevelOf } from '../../volume/ops/isolevel.ts';
import type { Volume } from '../../volume/volume.ts';
import type { OutputFile } from '../file.ts';
import { ByteWriter, utf8 } from './bytes.ts';
import { fillSlab } from './dense.ts';

const LONGEST_RUN = 255;

/** Which voxels are inside, as runs along y, then z, then x. The format holds only cubes, so the grid is padded at its high end. */
export function write(path: string, volume: Volume): OutputFile[] {
  checkDense(volume.grid);
  const { size, origin, voxelSize } = volume.grid;
  const [sizeX, sizeY, sizeZ] = size;
  const side = Math.max(...size);
  const corner = origin.map((value) => value - voxelSize / 2);
  const isolevel = isolevelOf(volume);

  function* chunks(): Generator<Uint8Array> {
    yield utf8(
      `#binvox 1\ndim ${side} ${side} ${side}\ntranslate ${corner.join(' ')}\nscale ${side * voxelSize}\ndata\n`,
    );
    let writer = new ByteWriter();
    let value = 0;
    let run = 0;
    function add(next: number, count: number): void {
      if (count === 0) return;
      if (next !== value && run > 0) {
        writer.u8(value, run);
        run = 0;
      }
      value = next;
      for (run += count; run > LONGEST_RUN; run -= LONGEST_RUN) writer.u8(value, LONGEST_RUN);
    }
    for (let first = 0; first < side; first += BRICK) {
      const planes = Math.max(Math.min(BRICK, sizeX - first), 0);
      const slab = new Float32Array(planes * sizeY * sizeZ);
      if (planes > 0) fillSlab(volume, 'z', first / BRICK, slab);
      for (let x = 0; x < planes; x++) {
        for (let z = 0; z < sizeZ; z++) {
          for (let y = 0; y < sizeY; y++) add(+(heightOver(isolevel, slab[(x * sizeY + y) * sizeZ + z]) < 0), 1);
          add(0, side - sizeY);
        }
        add(0, (side - sizeZ) * side);
      }
      add(0, (Math.min(BRICK, side - first) - planes) * side * side);
      yield writer.bytes();
      writer = new ByteWriter();
    }
    yield writer.u8(value, run).bytes();
  }
  return [{ path, chunks: chunks() }];
}
