import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import type * as Electron from 'electron';
import { FileRoutes } from '../node/site/file-routes.ts';
import { CALL_CHANNEL, DROP_CHANNEL, EVENT_CHANNEL, type DesktopCalls, type DesktopEvent } from '../shell/bridge.ts';
import { isDocumentPath } from '../shell/file-routes.ts';
import { dispatch } from './calls.ts';
import { Choices } from './choices.ts';
import { CloseGuard } from './closing.ts';
import { documentAmong } from './launch.ts';
import { menuTemplate } from './menus.ts';
import { createSchemeHandler } from './scheme.ts';
import {
  checkSender,
  lockContents,
  lockSession,
  PAGE_URL,
  SCHEME,
  SCHEME_PRIVILEGES,
  webPreferences,
} from './security.ts';
import { Settings } from './settings.ts';

export type ElectronParts = Pick<
  typeof Electron,
  'app' | 'BrowserWindow' | 'dialog' | 'ipcMain' | 'Menu' | 'net' | 'protocol' | 'session'
>;

export interface Launch {
  /** The build's folder. */
  readonly dist: string;
  /** The command line, and where it was given. */
  readonly words: readonly string[];
  readonly folder: string;
  readonly platform: NodeJS.Platform;
  readonly devServer?: string;
}

/** Runs the app: one window, whose closing ends it. Call this before Electron is ready. */
export async function startDesktop(electron: ElectronParts, launch: Launch): Promise<void> {
  const { app, Menu, protocol, session } = electron;
  // A second copy would share the autosave, so it hands its document to the first.
  if (!app.requestSingleInstanceLock()) return app.quit();
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: SCHEME_PRIVILEGES }]);
  // Electron's own menu could reload the page, and lose the document.
  Menu.setApplicationMenu(null);
  app.on('web-contents-created', (_, contents) => lockContents(contents, launch.devServer !== undefined));
  app.on('window-all-closed', () => app.quit());

  let start = documentAmong(launch.words, launch.folder);
  // A model that is dropped on the Dock's icon may be what starts the app.
  const models: string[] = [];
  let open = (path: string | undefined): void => {
    if (path === undefined || isDocumentPath(path)) start = path ?? start;
    else models.push(path);
  };
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('second-instance', (_, words, folder) => open(documentAmong(words.slice(1), folder)));

  await app.whenReady();
  lockSession(session.defaultSession);
  open = await openWindow(electron, launch, () => start, models);
}

/** Windows has none when the folder was moved to a drive that is gone. */
function documentsFolder(app: Electron.App): string {
  try {
    return app.getPath('documents');
  } catch {
    return homedir();
  }
}

/** Returns how to hand the window a file later. */
async function openWindow(
  { app, BrowserWindow, dialog, ipcMain, Menu, net, protocol }: ElectronParts,
  { dist, platform, devServer }: Launch,
  firstDocument: () => string | undefined,
  firstModels: string[],
): Promise<(path: string | undefined) => void> {
  const settings = new Settings(app.getPath('userData'));
  const { maximized, ...size } = settings.values.window;
  const window = new BrowserWindow({
    ...size,
    minWidth: 800,
    minHeight: 520,
    title: 'Windvox',
    backgroundColor: '#1b1c1f',
    webPreferences: webPreferences(join(dist, 'desktop/preload/index.cjs')),
  });
  if (maximized) window.maximize();
  const contents = window.webContents;
  const tell = (event: DesktopEvent): void => contents.send(EVENT_CHANNEL, event);
  const ask = async (options: Electron.MessageBoxOptions): Promise<number> =>
    (await dialog.showMessageBox(window, options)).response;

  const home = documentsFolder(app);
  const choices = new Choices(
    settings,
    {
      open: async (options) => (await dialog.showOpenDialog(window, options)).filePaths[0],
      save: async (options) => (await dialog.showSaveDialog(window, options)).filePath || undefined,
    },
    home,
  );
  const guard = new CloseGuard({
    ask,
    requestSave: () => tell({ type: 'save-and-close' }),
    forgetAutosave: () => settings.autosave(undefined),
    close: () => window.close(),
  });
  const calls: DesktopCalls = {
    chooseToOpen: (picker) => choices.askToOpen(picker),
    chooseToSave: (picker) => choices.askToSave(picker),
    recent: async () => choices.recent(),
    addRecent: async (path) => void choices.addRecent(path),
    autosave: async (text) => settings.autosave(text),
    recover: async () => settings.recover(),
    async setMenus(menus) {
      // Elsewhere a native bar would sit right above the page's own.
      if (platform !== 'darwin') return;
      Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(menus, (id) => tell({ type: 'command', id }))));
    },
    async setDocumentState({ title, unsaved }) {
      guard.unsaved = unsaved;
      window.setTitle(title);
      window.setDocumentEdited(unsaved);
      // The page listens from when it first says this.
      for (const path of firstModels.splice(0)) tell({ type: 'open', path: await choices.open(path) });
    },
    close: async () => guard.closeNow(),
  };

  ipcMain.handle(CALL_CHANNEL, async (event, name: unknown, argument: unknown) => {
    checkSender(event, contents);
    return dispatch(calls, name, argument);
  });
  ipcMain.handle(DROP_CHANNEL, async (event, path: unknown) => {
    checkSender(event, contents);
    return typeof path === 'string' && isAbsolute(path) ? choices.open(path) : '';
  });
  window.on('close', (event) => {
    const { width, height } = window.getNormalBounds();
    settings.update({ window: { width, height, maximized: window.isMaximized() } });
    void guard.onClose(event);
  });

  await choices.restore();
  let start = firstDocument();
  if (start !== undefined) await choices.open(start);
  const files = new FileRoutes({
    chosen: choices.files,
    start: () => start,
    folder: home,
    confirmWrite: async (path) =>
      (await ask({
        type: 'question',
        message: 'Export to this file?',
        detail: path,
        buttons: ['Export', 'Cancel'],
        cancelId: 1,
      })) === 0,
  });
  app.on('will-quit', () => files.cleanUp());
  const dev = devServer === undefined ? undefined : { url: devServer, fetch: net.fetch.bind(net) };
  protocol.handle(SCHEME, createSchemeHandler(dist, files, dev));

  // The autosave is left alone, so the page that starts afresh finds it.
  contents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    guard.unsaved = false;
    start = undefined;
    const buttons = ['Recover', 'Quit'];
    void ask({ type: 'error', message: `The editor has stopped (${reason}).`, buttons, cancelId: 1 }).then((answer) =>
      answer === 0 ? window.loadURL(PAGE_URL) : window.close(),
    );
  });
  await window.loadURL(PAGE_URL);

  return (path) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path !== undefined) void choices.open(path).then(() => tell({ type: 'open', path }));
  };
}
