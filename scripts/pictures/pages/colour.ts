import { draw } from '../draw.ts';
import { asCubes, emptyGraph, extended, outputOf } from '../models.ts';
import { sideBySide, type Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async colour() {
    const views = [];
    for (const resolution of [16, 32, 64]) {
      const graph = extended(
        emptyGraph,
        {
          ball: { type: 'import', parameters: { path: 'examples/beach-ball.obj', colour: true } },
          solid: { type: 'mesh-to-volume', parameters: { resolution } },
          paint: { type: 'surface-channels' },
        },
        'ball.geometry -> solid.geometry',
        'ball.geometry -> paint.geometry',
        'solid.volume -> paint.volume',
      );
      views.push(draw(await asCubes(await outputOf<'volume'>(graph, 'paint.volume')), { width: 240, height: 240 }));
    }
    return sideBySide(...views);
  },
};
