import { captioned } from '../browser.ts';
import { baked, scratch } from '../command.ts';
import { draw, painted, type View } from '../draw.ts';
import { asCubes, asSurface, geometryIn } from '../models.ts';
import type { Picture, Pictures } from '../picture.ts';

const [DUCK, ROOM] = ['examples/broken-duck.obj', 'examples/room.obj'];
const views: Record<string, View> = {
  [DUCK]: { width: 220, height: 230 },
  [ROOM]: { width: 260, height: 230, azimuth: 35, elevation: 25 },
};

async function drawMesh(path: string): Promise<Picture> {
  return draw(await geometryIn(scratch(path)), views[path]);
}

async function drawSolid(path: string, options: string[] = [], as = asSurface): Promise<Picture> {
  return draw(painted(await as(await baked(path, ...options))), views[path]);
}

export const pictures: Pictures = {
  async solids() {
    return captioned({
      'Holes and flipped faces': await drawMesh(DUCK),
      'One closed solid': await drawSolid(DUCK),
      'Sheets with no thickness': await drawMesh(ROOM),
      'Solid, down to the leaves': await drawSolid(ROOM, ['--resolution', '200']),
    });
  },

  async 'broken-duck'() {
    return captioned({
      'Red is the back of a face': await drawMesh(DUCK),
      'Its voxels, at resolution 24': await drawSolid(DUCK, ['--resolution', '24'], asCubes),
      'The closed mesh': await drawSolid(DUCK),
    });
  },

  async room() {
    return captioned({
      'The mesh': await drawMesh(ROOM),
      'Its solid': await drawSolid(ROOM),
      '--thickness 0.12': await drawSolid(ROOM, ['--thickness', '0.12']),
    });
  },
};
