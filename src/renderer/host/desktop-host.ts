import { InputError } from '../../core/errors.ts';
import type { Bridge } from '../../shell/bridge.ts';
import { fileAccess } from './file-access.ts';
import { createHostFiles } from './host-files.ts';
import type { Host } from './host.ts';

/** The host of the Electron app, over what its preload script exposes. */
export function createDesktopHost(bridge: Bridge, base: string): Host {
  const openers = new Set<(path: string) => void>();
  let runCommand: ((id: string) => void) | undefined;
  let saveDocument: (() => Promise<boolean>) | undefined;

  bridge.onEvent((event) => {
    if (event.type === 'command') runCommand?.(event.id);
    else if (event.type === 'open') for (const open of openers) open(event.path);
    else void saveDocument?.().then((saved) => (saved ? bridge.close() : undefined));
  });

  async function pathOf(file: File): Promise<string> {
    const path = await bridge.pathOf(file);
    if (path === '') throw new InputError(`${file.name} is not a file on this computer: save it, then drop it`);
    return path;
  }

  return {
    kind: 'desktop',
    ...fileAccess(createHostFiles(base)),

    chooseToOpen: (picker) => bridge.chooseToOpen(picker),
    chooseToSave: (picker) => bridge.chooseToSave(picker),
    dropped: (files) => Promise.all(files.map(pathOf)),
    onOpen(open) {
      openers.add(open);
      return () => void openers.delete(open);
    },

    recent: () => bridge.recent(),
    addRecent: (path) => bridge.addRecent(path),
    autosave: (text) => bridge.autosave(text),
    recover: () => bridge.recover(),

    nativeMenus: true,
    setMenus(menus, run) {
      runCommand = run;
      void bridge.setMenus(menus);
    },
    setDocumentState(state, save) {
      saveDocument = save;
      void bridge.setDocumentState(state);
    },
  };
}
