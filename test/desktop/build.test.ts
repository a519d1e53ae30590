import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, it, vi } from 'vitest';
import { root } from '../../scripts/tools.js';
import { modelExtensions } from '../../src/formats/read/formats.ts';

const read = (path) => readFileSync(join(root, path), 'utf8');

it('makes the main that package.json names, which needs only Node and Electron', () => {
  const imports = [...read(JSON.parse(read('package.json')).main).matchAll(/^import .*from "(.*)";$/gm)].map(
    ([, name]) => name,
  );
  expect(imports.filter((name) => !/^(node:|\.\/)/.test(name))).toEqual(['electron']);
});

it('makes a preload script that runs with what the sandbox has, and exposes only its own functions', async () => {
  const exposed = {};
  const electron = {
    contextBridge: { exposeInMainWorld: (name, value) => void (exposed[name] = value) },
    ipcRenderer: { invoke: vi.fn(async () => 'answer'), on: (_, listener) => listener({ sender: 'secret' }, 'event') },
    webUtils: { getPathForFile: (file) => file.place },
  };
  const require = (name) => ({ electron })[name] ?? expect.unreachable(`the sandbox has no ${name}`);
  runInNewContext(read('dist/desktop/preload/index.cjs'), { require });
  expect(Object.keys(exposed)).toEqual(['windvox']);
  expect(await exposed.windvox.autosave('text')).toBe('answer');
  await exposed.windvox.pathOf({ place: '/a.obj' });
  expect(electron.ipcRenderer.invoke.mock.calls).toEqual([
    ['windvox:call', 'autosave', 'text'],
    ['windvox:dropped', '/a.obj'],
  ]);
  const listener = vi.fn();
  exposed.windvox.onEvent(listener);
  expect(listener.mock.calls).toEqual([['event']]);
});

it("has a configuration that electron-builder's own schema accepts, for three systems", async () => {
  const { getConfig, validateConfiguration } = createRequire(import.meta.url)(
    'app-builder-lib/out/util/config/config.js',
  );
  const config = await getConfig(root, null, null);
  await validateConfiguration(config, { isEnabled: false });
  for (const system of ['win', 'mac', 'linux']) expect(config[system].target, system).toBeTruthy();
  expect(existsSync(join(root, config.icon))).toBe(true);
  expect(config.appImage.executableArgs).toEqual([]);
  expect(config.mac.fileAssociations.flatMap(({ ext }) => ext)).toEqual(
    expect.arrayContaining(['json', ...modelExtensions]),
  );
});
