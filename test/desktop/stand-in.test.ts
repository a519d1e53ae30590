// The app as it is built, but for Electron itself: a stand-in module around the main and preload bundles, and Chromium.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { launchChromium, ready } from '../../scripts/studio.js';
import { root } from '../../scripts/tools.js';
import { folderWith } from '../studio/folder.ts';
import { npyValues } from '../support/command.ts';
import { graph, objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';
import { available } from '../support/tools.ts';
import { createElectron } from './mock-electron.ts';

/** Chromium knows no app: scheme, so loopback carries it. Like Electron, this holds each body whole. */
async function carryScheme(handler, bodies) {
  const answer = async (incoming, outgoing) => {
    const body = incoming.method === 'POST' ? await buffer(incoming) : undefined;
    bodies.push(body?.length ?? 0);
    const response = await handler(new Request(`app://bundle${incoming.url}`, { method: incoming.method, body }));
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    outgoing.end(Buffer.from(await response.arrayBuffer()));
  };
  const server = createServer((incoming, outgoing) => void answer(incoming, outgoing)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

const preloaded = (path) => `((require) => { ${readFileSync(path, 'utf8')} })(() => ({
  contextBridge: { exposeInMainWorld: (name, value) => (window[name] = value) },
  ipcRenderer: { invoke: (...words) => window.invokeMain(...words), on: (_, listener) => (window.hearMain = listener) },
  webUtils: { getPathForFile: () => '' },
}))`;

it.skipIf(!available('chromium', 'chromium', '--version'))('opens a graph, and exports it in pieces', async () => {
  const document = graph(
    {
      in: ['import', { path: 'box.obj' }],
      field: ['winding-number'],
      solid: ['threshold', { resolution: 128 }],
      out: ['export', { path: 'box.npy' }],
    },
    'in.geometry -> field.geometry',
    'field.field -> solid.field',
    'solid.volume -> out.volume',
  );
  const at = folderWith({ 'box.obj': objOf(box()), 'box.windvox.json': JSON.stringify(document) });
  const { electron, channels, made, window, contents } = createElectron(at);
  electron.dialog.showOpenDialog.mockResolvedValue({ filePaths: [at('box.windvox.json')] });
  electron.dialog.showSaveDialog.mockResolvedValue({ filePath: at('box.npy') });
  vi.doMock('electron', () => electron);
  await import(join(root, 'dist/desktop/main/index.js'));
  await expect.poll(() => window.loadURL.mock.calls).toEqual([['app://bundle/']]);

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const sender = { sender: contents, senderFrame: { parent: null, url: 'app://bundle/' } };
  await page.exposeFunction('invokeMain', (channel, ...words) => channels.get(channel)(sender, ...words));
  await page.addInitScript(preloaded(made.options.webPreferences.preload));
  const bodies = [];
  await page.goto(await carryScheme(made.handler, bodies));
  await ready(page);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);

  await page.evaluate(() => globalThis.hearMain({}, { type: 'command', id: 'open' }));
  await expect.poll(() => window.setTitle.mock.lastCall?.[0]).toMatch(/^box/);
  await ready(page);
  expect(existsSync(at('box.npy'))).toBe(false);
  await page.getByRole('banner').getByRole('button', { name: 'Export' }).click();
  await expect.poll(() => existsSync(at('box.npy')) && existsSync(at('box.npy.json')), { timeout: 60_000 }).toBe(true);

  const bytes = readFileSync(at('box.npy'));
  const values = npyValues(bytes);
  expect([values.length, values.filter((value) => value < 0).length]).toEqual([134 ** 3, 128 ** 3]);
  expect(Math.max(...bodies)).toBeLessThan(bytes.length);
  expect([errors, readdirSync(at()).filter((name) => name.endsWith('tmp'))]).toEqual([[], []]);
});
