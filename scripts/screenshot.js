// Makes docs/images/editor.png from the built editor: node scripts/screenshot.js
import { join } from 'node:path';
import { launchChromium, ready, startStudio } from './studio.js';
import { root } from './tools.js';

const studio = await startStudio();
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1600, height: 900 } });
  await page.goto(studio.url);
  await ready(page);
  await page.getByRole('button', { name: 'Defects', exact: true }).click();
  await page.getByTestId('rf__node-threshold').locator('.node-title').click();
  await ready(page);
  await page.getByRole('group', { name: 'Geometry of Shape' }).waitFor();
  await page.mouse.move(800, 0);
  await page.screenshot({ path: join(root, 'docs/images/editor.png') });
} finally {
  await browser.close();
  studio.stop();
}
