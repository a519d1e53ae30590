import { perAxis, type Vec3 } from '../../../src/core/vector.ts';
import { captioned } from '../browser.ts';
import { draw, painted, SOLID, together, type Model } from '../draw.ts';
import { asSurface, emptyGraph, extended, outputOf } from '../models.ts';
import type { Pictures } from '../picture.ts';

/** As a resolution of 768 cuts the duck: in windows that are a third of its length. */
const SIDE = 2 / 3;
const COUNTS = [3, 3, 3];
const CORNER = [-1, -0.7, -0.76];
const GAP = 0.1;
const SHARDS: readonly Vec3[] = [SOLID, [0.15, 0.4, 0.8]];

/** Window `n`, moved away from the others. Shards take the windows in turn, with x running fastest. */
async function drawnWindow(n: number): Promise<Model> {
  const place = [n % COUNTS[0], Math.floor(n / COUNTS[0]) % COUNTS[1], Math.floor(n / COUNTS[0] / COUNTS[1])];
  const boxMin = perAxis((axis) => CORNER[axis] + SIDE * place[axis]);
  const boxMax = perAxis((axis) => boxMin[axis] + SIDE);
  const nodes = {
    duck: { type: 'shape', parameters: { shape: 'duck' } },
    solid: { type: 'mesh-to-volume', parameters: { grid: 'box', boxMin, boxMax, resolution: 40 } },
  };
  const graph = extended(emptyGraph, nodes, 'duck.geometry -> solid.geometry');
  const { positions, triangles } = await asSurface(await outputOf<'volume'>(graph, 'solid.volume'));
  const moved = positions.map((part, at) => part + GAP * place[at % 3]);
  return painted({ positions: moved, triangles }, SHARDS[n % SHARDS.length]);
}

export const pictures: Pictures = {
  async windows() {
    const windows = [];
    for (let n = 0; n < COUNTS[0] * COUNTS[1] * COUNTS[2]; n++) windows.push(await drawnWindow(n));
    const picture = draw(together(...windows), { width: 440, height: 280 });
    return captioned({ 'Shard 1/2 makes the orange windows, and 2/2 the blue': picture });
  },
};
