import { messageOf } from '../../core/errors.ts';
import { pathsOf } from '../../graph/paths.ts';
import { absolutePath, nameOf } from '../editing/paths.ts';
import {
  documentOf,
  emptyDocument,
  expandedOf,
  folderOfDocument,
  isUnsaved,
  loadDocument,
  useDocument,
  type DocumentState,
} from '../state/document.ts';
import { evaluateAgain } from '../state/evaluation.ts';
import { host } from '../state/host.ts';
import { ask, attempt, notify } from '../state/overlays.ts';
import { decodeAutosave, encodeAutosave } from './autosave-format.ts';
import { openFiles } from './drop.ts';
import { examples } from './examples.ts';
import { loadExample, openDocument, refreshRecent, reloadDocument, save } from './files.ts';

const AUTOSAVE_MILLISECONDS = 300;

/** Calls `react` now, and whenever what `describe` says of the document has changed. */
function follow<Value>(describe: (state: DocumentState) => Value, react: (value: Value) => void): void {
  let last: string | undefined;
  const check = (state: DocumentState): void => {
    const value = describe(state);
    const text = JSON.stringify(value);
    if (text === last) return;
    last = text;
    react(value);
  };
  check(useDocument.getState());
  useDocument.subscribe(check);
}

function keepAutosave(): void {
  // An autosave that could not be recovered stays until there is other work to keep.
  let kept = isUnsaved();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function write(): void {
    clearTimeout(timer);
    timer = undefined;
    const { name, path, onDisk } = useDocument.getState();
    if (!kept && !isUnsaved()) return;
    kept = isUnsaved();
    attempt(() => host.autosave(kept ? encodeAutosave({ name, path, onDisk, document: documentOf() }) : undefined));
  }

  useDocument.subscribe(() => {
    if (isUnsaved()) timer ??= setTimeout(write, AUTOSAVE_MILLISECONDS);
    else write();
  });
  addEventListener('pagehide', () => timer !== undefined && write());
}

function watchFiles(): void {
  let unwatch: (() => void) | undefined;
  const describe = (state: DocumentState): { path?: string; sources: string[] } => ({
    path: state.path,
    sources: pathsOf(expandedOf(state))
      .filter(({ parameter, path }) => parameter.access === 'read' && path !== '')
      .map(({ path }) => absolutePath(folderOfDocument(state), path)),
  });
  follow(describe, ({ path, sources }) => {
    unwatch?.();
    unwatch = host.watch([...new Set(path === undefined ? sources : [path, ...sources])], (changed) => {
      if (changed === path) return attempt(() => reloadDocument(path));
      notify('info', `${nameOf(changed)} has changed`);
      evaluateAgain();
    });
  });
}

async function recover(wanted: string | undefined): Promise<boolean> {
  const text = await host.recover();
  if (text === undefined) return false;
  const { document, name, path, onDisk } = decodeAutosave(text);
  if (wanted !== undefined && wanted !== path) {
    const message = `“${name}” had unsaved changes when Windvox was last closed.`;
    if ((await ask({ title: 'Recover unsaved work?', message, answers: ['Discard', 'Recover'] })) === 'Discard') {
      await host.autosave(undefined);
      return false;
    }
  }
  loadDocument(document, { name, path, onDisk, recovered: true });
  notify('info', `Recovered unsaved changes to “${name}”`);
  if (await host.abandoned?.()) {
    notify('warning', 'Another window left unsaved work too. Open this address in a new tab to recover it.');
  }
  return true;
}

/** Opens on recovered work, the document that was asked for, or the first example; then looks after the document. */
export async function startSession(): Promise<void> {
  const report = (error: unknown): undefined => {
    notify('error', messageOf(error));
  };
  const wanted = await host.startDocument().catch(report);
  if (!(await recover(wanted).catch(report))) {
    if (wanted === undefined) loadExample(examples[0]);
    else await openDocument(wanted).catch((error: unknown) => report(error) ?? loadDocument(emptyDocument));
  }
  keepAutosave();
  watchFiles();
  follow(
    (state) => ({ name: state.name, unsaved: isUnsaved(state) }),
    ({ name, unsaved }) =>
      host.setDocumentState({ title: `${unsaved ? '* ' : ''}${name} – Windvox`, unsaved }, () =>
        save().catch((error: unknown) => report(error) ?? false),
      ),
  );
  host.onOpen((path) => attempt(() => openFiles([path])));
  attempt(refreshRecent);
}
