import { captioned } from '../browser.ts';
import { draw, painted } from '../draw.ts';
import { emptyGraph, extended, outputOf } from '../models.ts';
import type { Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async crisp() {
    const graph = extended(
      emptyGraph,
      {
        block: { type: 'shape', parameters: { shape: 'box', rotation: [10, 15, 20] } },
        solid: { type: 'mesh-to-volume', parameters: { resolution: 16 } },
        plain: { type: 'volume-to-mesh', parameters: {} },
        crisp: { type: 'volume-to-mesh', parameters: { crisp: true, simplify: 0.1 } },
      },
      'block.geometry -> solid.geometry',
      'solid.volume -> plain.volume',
      'solid.volume -> crisp.volume',
    );
    const size = { width: 280, height: 230 };
    return captioned({
      'A box at resolution 16': draw(painted(await outputOf<'geometry'>(graph, 'crisp.geometry')), size),
      '--no-crisp': draw(painted(await outputOf<'geometry'>(graph, 'plain.geometry')), size),
    });
  },
};
