import { captioned } from '../browser.ts';
import { scratch, windvox } from '../command.ts';
import { draw, painted, together } from '../draw.ts';
import { asCubes, volumeIn } from '../models.ts';
import type { Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async animation() {
    windvox('bake', 'examples/bouncing-ball.usda', '-o', 'ball.{frame}.vdb', '--frames', 'all', '--voxel-size', '0.1');
    const frames = [];
    for (let frame = 1; frame <= 7; frame++)
      frames.push(painted(await asCubes(await volumeIn(scratch(`ball.000${frame}.vdb`)))));
    const view = { width: 640, height: 260, azimuth: 15, elevation: 12 };
    return captioned({ 'ball.0001.vdb to ball.0007.vdb, on one grid': draw(together(...frames), view) });
  },
};
