import { InputError } from '../../core/errors.ts';
import { RECENT_FILES, stringsOf, withNewest } from '../../shell/recent.ts';
import { fileAccess } from './file-access.ts';
import { HeldFiles, nameOf } from './held-files.ts';
import { createHostFiles } from './host-files.ts';
import type { Host, Picker } from './host.ts';

/** The number in each key is the version of its format. */
const RECENT_KEY = 'windvox.1.recent';
const AUTOSAVE_KEY = 'windvox.1.autosave';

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

function stored(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

function store(key: string, text: string | undefined): void {
  try {
    if (text === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
  } catch {
    throw new InputError('The browser gives this page no storage, so there is no autosave and no list of recent files');
  }
}

function recentPaths(): string[] {
  try {
    return stringsOf(JSON.parse(stored(RECENT_KEY) ?? '[]'));
  } catch {
    return [];
  }
}

/** The host behind `windvox studio`. */
export function createBrowserHost(): Host {
  const held = new HeldFiles();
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
    autosave: async (text) => store(AUTOSAVE_KEY, text),
    recover: async () => stored(AUTOSAVE_KEY),

    nativeMenus: false,
    setMenus() {},
    setDocumentState(state) {
      document.title = state.title;
      unsaved = state.unsaved;
    },
  };
}
