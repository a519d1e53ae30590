import { readFileSync } from 'node:fs';
import { ready } from '../../studio.js';
import { inEditor } from '../browser.ts';
import { scratch, windvox } from '../command.ts';
import { pictureOf, shrunk, type Pictures } from '../picture.ts';

const DUCK = 'examples/broken-duck.obj';

export const pictures: Pictures = {
  async slices() {
    windvox('bake', DUCK, '-o', 'slices.png');
    return shrunk(pictureOf(readFileSync(scratch('slices.png'))), 2);
  },

  editor: () =>
    inEditor(scratch(DUCK), async (page) => {
      await page.getByTestId('rf__node-mesh-to-volume').locator('.node-title').click();
      await page.getByRole('button', { name: 'Cutaway', exact: true }).click();
      await page.mouse.move(640, 0);
      await ready(page);
      return page.screenshot();
    }),
};
