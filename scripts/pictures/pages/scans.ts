import { writeFileSync } from 'node:fs';
import { randomFraction } from '../../../src/geometry/random-fraction.ts';
import { captioned } from '../browser.ts';
import { baked, scratch } from '../command.ts';
import { draw, painted, type Model } from '../draw.ts';
import { asDots, asSurface } from '../models.ts';
import type { Pictures } from '../picture.ts';

const ring = Array.from({ length: 36 * 200 }, (_, n) => {
  const [around, across] = [(Math.floor(n / 200) * Math.PI) / 18, (n * Math.PI) / 100];
  const radius = 0.7 + 0.3 * Math.cos(across);
  return [radius * Math.cos(around), radius * Math.sin(around), 0.3 * Math.sin(across)];
});

const hills = Array.from({ length: 5000 }, (_, n) => {
  const [x, y] = [1, 2].map((stream) => 2 * randomFraction(n, stream) - 1);
  return [x, y, 0.2 * Math.sin(4 * x) * Math.cos(3 * y)];
});

async function solidOf(points: readonly number[][], ...options: string[]): Promise<Model> {
  writeFileSync(scratch('scan.xyz'), points.map((point) => `${point.join(' ')}\n`).join(''));
  return painted(await asSurface(await baked('scan.xyz', ...options)));
}

const dotsOf = (points: readonly number[][]): Model => asDots(points, 0.006, () => [0.05, 0.05, 0.06]);

export const pictures: Pictures = {
  async scans() {
    const view = { width: 210, height: 170, elevation: 35 };
    return captioned({
      'Scan lines around a ring': draw(dotsOf(ring), view),
      'Its solid': draw(await solidOf(ring), view),
      'Points on terrain': draw(dotsOf(hills), view),
      '--fill-down': draw(await solidOf(hills, '--fill-down'), view),
    });
  },
};
