// Draws the manual's pictures into docs/images, after a build: npm run docs:pictures -- [NAME...]
// Each file in pages/ exports the `pictures` of one page. All need Chromium, and `blender` needs Blender and xvfb-run.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../tools.js';
import { closeBrowser } from './browser.ts';
import { pngOf, type Pictures } from './picture.ts';

const folder = join(root, 'scripts/pictures/pages');
const all: Pictures = {};
for (const page of readdirSync(folder))
  Object.assign(all, (await import(/* @vite-ignore */ join(folder, page))).pictures);

const names = process.argv.length > 3 ? process.argv.slice(3) : Object.keys(all);
for (const name of names) {
  if (!Object.hasOwn(all, name))
    throw new Error(`There is no picture "${name}"; there are ${Object.keys(all).join(', ')}`);
  const png = pngOf(await all[name]());
  writeFileSync(join(root, 'docs/images', `${name}.png`), png);
  console.log(`docs/images/${name}.png, ${Math.round(png.length / 1024)} KiB`);
}
await closeBrowser();
