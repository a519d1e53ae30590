import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import type { Vec3 } from '../../../src/core/vector.ts';
import { readNpyHeader } from '../../../src/formats/read/volume/npy-header.ts';
import { captioned } from '../browser.ts';
import { scratch, windvox } from '../command.ts';
import { draw, SOLID } from '../draw.ts';
import { asDots } from '../models.ts';
import type { Picture, Pictures } from '../picture.ts';

const OUTSIDE: Vec3 = [0.15, 0.4, 0.8];
const DARK: Vec3 = [0.08, 0.08, 0.1];
/** Of the samples that have distances, only those this near to the plane y = 0 are drawn, so that the inside shows. */
const SLAB = 0.08;

function rowsOf(npy: Uint8Array): number[][] {
  const { shape, start } = readNpyHeader(npy);
  const values = new Float32Array(npy.slice(start).buffer);
  return Array.from({ length: shape[0] }, (_, n) => Array.from(values.subarray(n * shape[1], (n + 1) * shape[1])));
}

export const pictures: Pictures = {
  async 'training-samples'() {
    windvox('sample', 'examples/broken-duck.obj', '-o', 'duck.npz', '--count', '20000', '--seed', '1', '--up', 'z');
    const arrays = unzipSync(readFileSync(scratch('duck.npz')));
    const view = {
      width: 220,
      height: 220,
      azimuth: 0,
      elevation: 0,
      bounds: { min: [-1, -1, -1], max: [1, 1, 1] },
    } as const;
    const drawn = (name: string): Picture => {
      const rows = rowsOf(arrays[`${name}.npy`]);
      if (rows[0].length === 6)
        return draw(
          asDots(rows.slice(0, 3000), 0.006, () => DARK),
          view,
        );
      const slab = rows.filter(([, y]) => Math.abs(y) < SLAB);
      return draw(
        asDots(slab, 0.011, (n) => (slab[n][3] < 0 ? SOLID : OUTSIDE)),
        view,
      );
    };
    return captioned({
      surface: drawn('surface'),
      sharp: drawn('sharp'),
      'near, in section': drawn('near'),
      'uniform, in section': drawn('uniform'),
    });
  },
};
