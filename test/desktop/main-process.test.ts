import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtPage, folderWith, naming } from '../studio/folder.ts';
import { prevented, startApp } from './mock-electron.ts';

const files = {
  ...builtPage,
  'documents/keep.txt': '',
  'work/a.windvox.json': naming(['a.obj']),
  'work/newer.windvox.json': '{"version": 99}',
  'work/a.obj': 'v 0 0 0',
  'work/b.obj': 'v 1 1 1',
};
const meshes = { title: 'Import', extensions: ['obj'] };

describe('the shell', () => {
  it('opens a sandboxed window on its own scheme, which is registered before Electron is ready', async () => {
    const { made, window, protocol, app, fetch } = await startApp(folderWith(files));
    expect(made.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect(protocol.registerSchemesAsPrivileged).toHaveBeenCalledBefore(app.whenReady);
    const page = await fetch(window.loadURL.mock.calls[0][0]);
    expect(await page.text()).toContain('Windvox');
    expect(page.headers.get('Cross-Origin-Embedder-Policy')).toBe('require-corp');
    expect(page.headers.get('Content-Security-Policy')).toContain("script-src 'self' 'wasm-unsafe-eval';");
    for (const url of ['app://other/', '..%2fprivate.txt']) expect((await fetch(url)).status).toBe(404);
  });

  it('allows no navigation, no new window and no permission but the clipboard', async () => {
    const { contents, session } = await startApp(folderWith(files));
    for (const name of ['will-navigate', 'will-frame-navigate', 'will-attach-webview'])
      expect(prevented(contents, name)).toBe(true);
    expect(contents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
    const [check] = session.defaultSession.setPermissionCheckHandler.mock.calls[0];
    const [ask] = session.defaultSession.setPermissionRequestHandler.mock.calls[0];
    for (const [permission, requestingUrl, expected] of [
      ['clipboard-sanitized-write', 'app://bundle/', true],
      ['clipboard-read', 'app://bundle.other/', false],
      ['media', 'app://bundle/', false],
    ]) {
      expect(check(contents, permission, '', { requestingUrl })).toBe(expected);
      expect(await new Promise((answer) => ask(contents, permission, answer, { requestingUrl }))).toBe(expected);
    }
  });

  it('checks the sender, the name and the argument of each call', async () => {
    const at = folderWith(files);
    const { call, drop, page } = await startApp(at);
    for (const from of [
      { ...page, sender: {} },
      { ...page, senderFrame: null },
      { ...page, senderFrame: { parent: {}, url: 'app://bundle/' } },
      { ...page, senderFrame: { parent: null, url: 'app://other/' } },
    ]) {
      await expect(call('recent', undefined, from)).rejects.toThrow(/may not call/);
      await expect(drop(at('work/a.obj'), from)).rejects.toThrow(/may not call/);
    }
    await expect(call('constructor')).rejects.toThrow(/no such call/);
    await expect(call('autosave', 7)).rejects.toThrow(/wrong argument/);
    await expect(call('chooseToOpen', { title: 'Import' })).rejects.toThrow(/wrong argument/);
  });

  it("passes Vite's pages through the scheme in development", async () => {
    const { fetch, net } = await startApp(folderWith(files), { devServer: 'http://vite.invalid:7432' });
    const response = await fetch('main.tsx?t=1');
    expect(await response.text()).toBe('from Vite');
    expect(net.fetch.mock.calls[0][0]).toBe('http://vite.invalid:7432/main.tsx?t=1');
    expect(response.headers.get('Content-Security-Policy')).toContain('ws://vite.invalid:7432');
    expect(await (await fetch('wasm/mesh.wasm')).text()).toBe('code');
  });
});

describe('files', () => {
  it('are reached once they are picked, dropped or named by an opened document', async () => {
    const at = folderWith(files);
    const { call, drop, status, dialog } = await startApp(at);
    dialog.showOpenDialog
      .mockResolvedValueOnce({ filePaths: [] })
      .mockResolvedValueOnce({ filePaths: [at('work/b.obj')] });
    expect(await call('chooseToOpen', { ...meshes, suggested: at('work/b.obj') })).toBeUndefined();
    expect((await status(at('work/b.obj'))).readable).toBe(false);
    expect(await call('chooseToOpen', meshes)).toBe(at('work/b.obj'));
    expect(await status(at('work/b.obj'))).toMatchObject({ readable: true, writable: false });

    expect((await status(at('work/a.obj'))).readable).toBe(false);
    await drop(at('work/a.windvox.json'));
    expect((await status(at('work/a.obj'))).readable).toBe(true);
    expect(await drop('')).toBe('');
  });

  it('leave a newer document read-only', async () => {
    const at = folderWith(files);
    const { drop, status } = await startApp(at);
    expect(await status(await drop(at('work/newer.windvox.json')))).toMatchObject({ readable: true, writable: false });
  });

  it('come from the command line, or from a second start', async () => {
    const at = folderWith(files);
    const { fetch, app, told } = await startApp(at, { words: ['.', '--log=x.json', 'work/a.windvox.json'] });
    expect(await (await fetch('files/start')).text()).toBe(at('work/a.windvox.json'));
    app.emit('second-instance', {}, ['windvox', 'newer.windvox.json'], at('work'));
    await expect.poll(told).toEqual([{ type: 'open', path: at('work/newer.windvox.json') }]);
  });

  it('get their extension when saved, and the dialog comes back if that name is taken', async () => {
    const at = folderWith(files);
    const { call, dialog, status } = await startApp(at);
    dialog.showSaveDialog
      .mockResolvedValueOnce({ filePath: at('work/a') })
      .mockResolvedValueOnce({ filePath: at('work/c.json') });
    const path = await call('chooseToSave', { title: 'Save', extensions: ['windvox.json'] });
    expect(dialog.showSaveDialog.mock.calls[1][1].defaultPath).toBe(at('work/a.windvox.json'));
    expect(path).toBe(at('work/c.windvox.json'));
    expect((await status(path)).writable).toBe(true);
  });

  it('are exported to a typed path only after the user agrees', async () => {
    const at = folderWith(files);
    const { file, fetch, dialog } = await startApp(at);
    const prepare = (path) => file('prepare', path, { method: 'POST', body: 'voxels' });
    dialog.showMessageBox.mockResolvedValueOnce({ response: 1 }).mockResolvedValue({ response: 0 });
    expect((await prepare('solid.vdb')).status).toBe(403);
    expect((await prepare('run.sh')).status).toBe(403);
    await fetch(`files/commit?ticket=${await (await prepare('solid.vdb')).text()}`, { method: 'POST' });
    expect(dialog.showMessageBox.mock.calls.map(([, { detail }]) => detail)).toEqual(
      Array(2).fill(at('documents/solid.vdb')),
    );
    expect(readFileSync(at('documents/solid.vdb'), 'utf8')).toBe('voxels');
  });

  it('are still within reach after a crash, with the autosave and the recent ones', async () => {
    const at = folderWith(files);
    const first = await startApp(at);
    await first.call('addRecent', await first.drop(at('work/a.windvox.json')));
    await first.call('addRecent', at('work/b.obj'));
    await first.call('autosave', 'the work');
    const second = await startApp(at);
    expect(await second.call('recent')).toEqual([at('work/a.windvox.json')]);
    expect(await second.call('recover')).toBe('the work');
    expect((await second.status(at('work/a.obj'))).readable).toBe(true);
    expect((await second.status(at('work/b.obj'))).readable).toBe(false);
  });
});

describe('closing with unsaved work', () => {
  async function closeAnswering(response) {
    const started = await startApp(folderWith(files));
    await started.call('setDocumentState', { title: 'a', unsaved: true });
    await started.call('autosave', 'the work');
    started.dialog.showMessageBox.mockResolvedValue({ response });
    started.window.close();
    await new Promise((done) => setImmediate(done));
    return started;
  }

  it('waits for the page to save', async () => {
    const { window, told, call } = await closeAnswering(0);
    expect([window.closed, told()]).toEqual([false, [{ type: 'save-and-close' }]]);
    await call('close');
    expect(window.closed).toBe(true);
  });

  it.each([
    ["Don't Save", 1, true, undefined],
    ['Cancel', 2, false, 'the work'],
  ])('obeys %s', async (label, response, closed, autosave) => {
    const { window, call, dialog } = await closeAnswering(response);
    expect(dialog.showMessageBox.mock.calls[0][1].buttons[response]).toBe(label);
    expect([window.closed, await call('recover')]).toEqual([closed, autosave]);
  });

  it('keeps the autosave and starts the page again when it has crashed', async () => {
    const { contents, window, dialog, call } = await closeAnswering(2);
    dialog.showMessageBox.mockResolvedValue({ response: 0 });
    contents.emit('render-process-gone', {}, { reason: 'oom' });
    await expect.poll(() => window.loadURL).toHaveBeenCalledTimes(2);
    expect(await call('recover')).toBe('the work');
  });
});

describe('menus', () => {
  const menus = [
    { label: 'File', entries: [{ id: 'save', label: 'R&D', keys: 'Mod+S', role: 'reload' }] },
    {
      label: 'Edit',
      entries: [
        { id: 'copy', label: 'Copy', keys: 'Mod+C' },
        { id: 'mute', label: 'Mute', keys: 'M', checked: true, startsGroup: true },
      ],
    },
  ];

  it('are left to the page on Windows and Linux', async () => {
    const { call, made } = await startApp(folderWith(files));
    await call('setMenus', menus);
    expect(made.menu).toBeNull();
  });

  it("show the page's commands as text on a Mac, and send back clicks", async () => {
    const { call, made, told } = await startApp(folderWith(files), { platform: 'darwin' });
    await call('setMenus', menus);
    const [save] = made.menu[1].submenu;
    expect(save).toMatchObject({ label: 'R&&D', accelerator: 'CmdOrCtrl+S' });
    expect(save.role).toBeUndefined();
    expect(made.menu[2].submenu.slice(0, 3).map(({ type }) => type)).toEqual([undefined, 'separator', 'checkbox']);
    save.click();
    expect(told()).toEqual([{ type: 'command', id: 'save' }]);
  });

  it('leave letters and the clipboard keys to text fields on a Mac', async () => {
    const { call, made } = await startApp(folderWith(files), { platform: 'darwin' });
    await call('setMenus', menus);
    expect(made.menu.map(({ label, role }) => label ?? role)).toEqual(['appMenu', 'File', 'Edit', 'windowMenu']);
    const edit = made.menu[2].submenu;
    expect(edit.filter(({ accelerator }) => accelerator)).toEqual([]);
    expect(edit.at(-1).submenu).toContainEqual({ role: 'paste' });
  });
});

describe('settings', () => {
  const stored = (at) => readFileSync(at('userData/settings.json'), 'utf8');

  it("have a version, and keep the window's size", async () => {
    const at = folderWith(files);
    (await startApp(at)).window.close();
    expect(JSON.parse(stored(at)).version).toBe(1);
    expect((await startApp(at)).made.options).toMatchObject({ width: 1000, height: 700 });
  });

  it.each(['{"version": 1, "rec', 'null', '{"version": 1, "recent": 3, "window": {"width": -1}}'])(
    'survive %s',
    async (text) => {
      const { made, call } = await startApp(folderWith({ ...files, 'userData/settings.json': text }));
      expect([made.options.width, await call('recent')]).toEqual([1440, []]);
    },
  );

  it('of a newer Windvox are left as they are', async () => {
    const at = folderWith({ ...files, 'userData/settings.json': '{"version": 2}' });
    (await startApp(at)).window.close();
    expect(stored(at)).toBe('{"version": 2}');
  });
});

it('starts on a system that has no Documents folder', async () => {
  const at = folderWith({});
  const getPath = (name) => (name === 'documents' ? expect.unreachable('Failed to get path') : at(name));
  const { window } = await startApp(at, { before: ({ app }) => Object.assign(app, { getPath }) });
  expect(window.loadURL).toHaveBeenCalledOnce();
});

it('hands the page a model that was dropped on the Dock before the start, once the page listens', async () => {
  const at = folderWith({ 'a.obj': 'v 0 0 0' });
  const before = ({ app }) => app.whenReady.mockImplementation(async () => prevented(app, 'open-file', at('a.obj')));
  const { call, told, fetch, status } = await startApp(at, { before });
  expect([await (await fetch('files/start')).text(), told()]).toEqual(['', []]);
  await call('setDocumentState', { title: 'a', unsaved: false });
  expect([told(), (await status(at('a.obj'))).readable]).toEqual([[{ type: 'open', path: at('a.obj') }], true]);
});
