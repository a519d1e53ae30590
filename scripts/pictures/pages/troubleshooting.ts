import { readFileSync, writeFileSync } from 'node:fs';
import { captioned } from '../browser.ts';
import { baked, scratch } from '../command.ts';
import { draw, painted } from '../draw.ts';
import { asCubes } from '../models.ts';
import type { Pictures } from '../picture.ts';

const GROUND = 'o Ground\nv -5 -0.76 5\nv 5 -0.76 5\nv 5 -0.76 -5\nv -5 -0.76 -5\nf -4 -3 -2 -1\n';

export const pictures: Pictures = {
  async 'ground-plane'() {
    writeFileSync(
      scratch('scene.obj'),
      `o Duck\n${readFileSync(scratch('examples/broken-duck.obj'), 'utf8')}${GROUND}`,
    );
    const voxelsOf = async (...options: string[]): ReturnType<typeof asCubes> =>
      painted(await asCubes(await baked('scene.obj', '--resolution', '64', ...options)));
    return captioned({
      'A ground plane takes most of the voxels': draw(await voxelsOf(), { width: 460, height: 200 }),
      '--exclude Ground': draw(await voxelsOf('--exclude', 'Ground'), { width: 260, height: 200 }),
    });
  },
};
