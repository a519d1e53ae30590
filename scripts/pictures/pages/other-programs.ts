import { readFileSync } from 'node:fs';
import { captioned } from '../browser.ts';
import { baked, scratch, windvox } from '../command.ts';
import { draw, painted } from '../draw.ts';
import { asSurface } from '../models.ts';
import { pictureOf, type Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async 'other-programs'() {
    const duck = 'examples/broken-duck.obj';
    windvox('bake', duck, '-o', 'duck.atlas.png', '--resolution', '34', '--band', '3');
    const view = { width: 260, height: 220 };
    return captioned({
      'A y-up model in a z-up program': draw(painted(await asSurface(await baked(duck, '--up', 'y'))), view),
      '--up z': draw(painted(await asSurface(await baked(duck))), view),
      'An atlas of its slices': pictureOf(readFileSync(scratch('duck.atlas.png'))),
    });
  },
};
