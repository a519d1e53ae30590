import { captioned } from '../browser.ts';
import { baked } from '../command.ts';
import { draw } from '../draw.ts';
import { asCubes } from '../models.ts';
import type { Picture, Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async colour() {
    const views: Record<string, Picture> = {};
    for (const resolution of ['16', '32', '64']) {
      const ball = await baked('examples/beach-ball.obj', '--channels', 'colour', '--resolution', resolution);
      views[`--resolution ${resolution}`] = draw(await asCubes(ball), { width: 240, height: 220 });
    }
    return captioned(views);
  },
};
