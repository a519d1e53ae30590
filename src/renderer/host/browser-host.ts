import { RECENT_FILES, stringsOf, withNewest } from '../../shell/recent.ts';
import { nameOf } from '../editing/paths.ts';
import { fileAccess } from './file-access.ts';
import { HeldFiles } from './held-files.ts';
import type { Host, Picker } from './host.ts';
import { createHostFiles } from './host-files.ts';
import { store, storedJson } from './local-storage.ts';
import { WindowAutosave } from './window-autosave.ts';

const RECENT_KEY = 'windvox.1.recent';

function pickFile({ extensions }: Picker): Promise<File | undefined> {
  // A file input matches only the last part of an extension.
  const accept = extensions.map((extension) => `.${extension.split('.').at(-1)}`).join(',');
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, hidden: true });
  document.body.append(input);
  return new Promise<File | undefined>((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  }).finally(() => input.remove());
}

const recentPaths = (): string[] => stringsOf(storedJson(RECENT_KEY));

/** The host behind `windvox studio`. */
export function createBrowserHost(): Host {
  const autosave = new WindowAutosave();
  const held = new HeldFiles((copies) => autosave.setCopies(copies));
  const files = createHostFiles(document.baseURI, held);
  let unsaved = false;
  addEventListener('beforeunload', (event) => {
    if (unsaved) event.preventDefault();
  });

  return {
    kind: 'browser',
    pageFiles: held,
    ...fileAccess(files),

    async chooseToOpen(picker) {
      const file = await pickFile(picker);
      return file && held.hold(file);
    },
    // The browser asks where a download goes.
    chooseToSave: async ({ suggested, extensions }) => nameOf(suggested ?? '') || `untitled.${extensions[0]}`,
    dropped: async (dropped) => dropped.map((file) => held.hold(file)),
    onOpen: () => () => {},

    async recent() {
      const paths = recentPaths();
      const identities = await Promise.all(paths.map((path) => files.peek(path).catch(() => undefined)));
      return paths.filter((_, index) => identities[index] !== undefined);
    },
    addRecent: async (path) => store(RECENT_KEY, JSON.stringify(withNewest(recentPaths(), path, RECENT_FILES))),
    autosave: async (text) => autosave.write(text),
    async recover() {
      const text = await autosave.recover();
      held.adopt(autosave.recoveredCopies());
      return text;
    },
    abandoned: () => autosave.abandoned(),

    nativeMenus: false,
    setMenus() {},
    setDocumentState(state) {
      document.title = state.title;
      unsaved = state.unsaved;
    },
  };
}
