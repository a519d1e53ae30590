import { captioned } from '../browser.ts';
import { scratch, windvox } from '../command.ts';
import { draw, painted } from '../draw.ts';
import { asCubes, geometryIn, volumeIn } from '../models.ts';
import { stacked, type Picture, type Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async batch() {
    windvox('batch', 'examples/*.obj', '-o', 'volumes/{name}.vdb', '--resolution', '64', '--up', 'z');
    const view = { width: 230, height: 150, azimuth: 35, elevation: 25 };
    const [inputs, outputs]: Record<string, Picture>[] = [{}, {}];
    for (const name of ['beach-ball', 'broken-duck', 'room']) {
      const [input, output] = [`examples/${name}.obj`, `volumes/${name}.vdb`];
      inputs[input] = draw(await geometryIn(scratch(input)), view);
      outputs[output] = draw(painted(await asCubes(await volumeIn(scratch(output)))), view);
    }
    return stacked(await captioned(inputs), await captioned(outputs));
  },
};
