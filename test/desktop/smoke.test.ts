import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { root } from '../../scripts/tools.js';
import { folderWith } from '../studio/folder.ts';
import { graph, objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

// Asking the `electron` package for its path would download the binary.
const marker = join(root, 'node_modules/electron/path.txt');
const noDisplay = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;

it('starts in Electron, isolated and sandboxed, and exports a document', async ({ skip }) => {
  skip(!existsSync(marker), "Electron's binary is not installed: npx install-electron");
  skip(noDisplay, 'Electron needs a display: xvfb-run npm test');
  const { _electron, expect: see } = await import('@playwright/test');
  const document = graph(
    {
      in: ['import', { path: 'box.obj' }],
      field: ['winding-number'],
      solid: ['threshold', { resolution: 16 }],
      out: ['export', { path: 'box.nrrd' }],
    },
    'in.geometry -> field.geometry',
    'field.field -> solid.field',
    'solid.volume -> out.volume',
  );
  const at = folderWith({ 'box.obj': objOf(box()), 'box.windvox.json': JSON.stringify(document) });
  const app = await _electron.launch({
    executablePath: join(root, 'node_modules/electron/dist', readFileSync(marker, 'utf8').trim()),
    args: [root, `--user-data-dir=${at('data')}`, at('box.windvox.json')],
  });
  onTestFinished(() => app.close());
  // Nobody is there to answer a native dialog.
  await app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    dialog.showMessageBox = async ({ buttons }, options) => ({
      response: Math.max(0, (options?.buttons ?? buttons).indexOf("Don't Save")),
    });
  }, at('box.nrrd'));
  const page = await app.firstWindow();
  await see(page.getByRole('status')).toContainText('Ready', { timeout: 60_000 });
  expect(
    await page.evaluate(() => [location.origin, crossOriginIsolated, typeof window.windvox, typeof window.process]),
  ).toEqual(['app://bundle', true, 'object', 'undefined']);
  expect(existsSync(at('box.nrrd'))).toBe(false);
  await page.getByRole('banner').getByRole('button', { name: 'Export' }).click();
  await expect.poll(() => existsSync(at('box.nrrd'))).toBe(true);
  expect(readFileSync(at('box.nrrd'), 'latin1')).toMatch(/^NRRD/);
});
