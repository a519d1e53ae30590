// Loading `electron` in plain Node would download its binary, so the main process is run on this instead.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';
import { startDesktop } from '../../src/main/desktop.ts';
import { CALL_CHANNEL, DROP_CHANNEL } from '../../src/shell/bridge.ts';

const emitter = (members) => Object.assign(new EventEmitter(), members);

/** Emits an event that can be prevented, and says whether it was. */
export function prevented(target, name, ...words) {
  const preventDefault = vi.fn();
  target.emit(name, { preventDefault }, ...words);
  return preventDefault.mock.calls.length > 0;
}

/** What stands in for the `electron` module, and what the app makes of it. */
export function createElectron(at) {
  const channels = new Map();
  const made = {};
  const app = emitter({
    requestSingleInstanceLock: () => true,
    quit: vi.fn(),
    whenReady: vi.fn(async () => {}),
    getPath: (name) => at(name),
  });
  const contents = emitter({ send: vi.fn(), setWindowOpenHandler: vi.fn() });
  const window = emitter({
    webContents: contents,
    closed: false,
    close: () => void (window.closed = !prevented(window, 'close')),
    getNormalBounds: () => ({ x: 0, y: 0, width: 1000, height: 700 }),
    isMaximized: () => false,
    isMinimized: () => false,
    ...Object.fromEntries(['loadURL', 'setTitle', 'setDocumentEdited', 'focus'].map((name) => [name, vi.fn()])),
  });
  const electron = {
    app,
    BrowserWindow: function (options) {
      made.options = options;
      app.emit('web-contents-created', {}, contents);
      return window;
    },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn() },
    ipcMain: { handle: (channel, handler) => channels.set(channel, handler) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => void (made.menu = menu) },
    net: { fetch: vi.fn(async () => new Response('from Vite')) },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: (_, handler) => void (made.handler = handler) },
    session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
  };
  return { electron, channels, made, window, contents };
}

/** Starts the app in the folder that `at` makes paths in. `before` may change Electron first. */
export async function startApp(at, { before, ...launch } = {}) {
  const { electron, channels, made, window, contents } = createElectron(at);
  before?.(electron);
  await startDesktop(electron, { dist: at('dist'), words: ['.'], folder: at(), platform: 'linux', ...launch });

  const page = { sender: contents, senderFrame: { parent: null, url: 'app://bundle/' } };
  const fetch = (route, init) => made.handler(new Request(new URL(route, 'app://bundle/'), init));
  const file = (route, path, init) => fetch(`files/${route}?path=${encodeURIComponent(path)}`, init);
  return {
    ...electron,
    made,
    window,
    contents,
    page,
    fetch,
    file,
    status: async (path) => (await file('status', path)).json(),
    call: (name, argument, from = page) => channels.get(CALL_CHANNEL)(from, name, argument),
    drop: (path, from = page) => channels.get(DROP_CHANNEL)(from, path),
    told: () => contents.send.mock.calls.map(([, event]) => event),
  };
}
