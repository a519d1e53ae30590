import { create } from 'zustand';
import { InputError, messageOf } from '../../core/errors.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { folderOf } from '../../graph/files.ts';
import { groupsUsedBy, groupType } from '../../graph/groups/group.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { arrange, placeMissing } from '../editing/arrange.ts';
import { insertFragment } from '../editing/fragment.ts';
import { DOCUMENT_EXTENSION, nameOf, rebase, stemOf } from '../editing/paths.ts';
import { placeBelow } from '../editing/sources.ts';
import { revealNodes } from '../nodes/canvas.ts';
import {
  documentOf,
  edit,
  emptyDocument,
  folderOfDocument,
  graphOf,
  isUnsaved,
  loadDocument,
  rewriteHistory,
  select,
  useDocument,
} from '../state/document.ts';
import { host } from '../state/host.ts';
import { ask, notify } from '../state/overlays.ts';
import { askWhereToSave } from './choose-path.ts';
import type { Example } from './examples.ts';

export const useRecent = create<{ readonly paths: readonly string[] }>(() => ({ paths: [] }));

export async function refreshRecent(): Promise<void> {
  useRecent.setState({ paths: await host.recent() });
}

async function remember(path: string): Promise<void> {
  await host.addRecent(path).then(refreshRecent, (error: unknown) => notify('warning', messageOf(error)));
}

function isAsLeft(path: string, document: GraphDocument): boolean {
  const state = useDocument.getState();
  return state.path === path && state.onDisk === serializeDocument(document);
}

/** Whether the present document may be replaced. Unsaved work is saved or given up first. */
export async function mayLeave(): Promise<boolean> {
  if (!isUnsaved()) return true;
  const answer = await ask({
    title: 'Save changes?',
    message: `“${useDocument.getState().name}” has changes that are not saved.`,
    answers: ['Don’t Save', 'Cancel', 'Save'],
  });
  return answer === 'Save' ? save() : answer === 'Don’t Save';
}

export async function newDocument(): Promise<void> {
  if (await mayLeave()) loadDocument(emptyDocument);
}

export function loadExample({ name, text }: Example): void {
  loadDocument(parseDocument(text, name), { name });
}

async function read(path: string): Promise<GraphDocument> {
  return parseDocument(await host.read(path), nameOf(path));
}

/** A file that is refused leaves the present document as it is. */
export async function openDocument(path: string): Promise<void> {
  await read(path);
  if (!(await mayLeave())) return;
  // Saving may just have changed this very file.
  const document = await read(path);
  loadDocument(document, { path, name: stemOf(path), onDisk: serializeDocument(document) });
  await remember(path);
}

export async function chooseDocument(): Promise<void> {
  const suggested = useDocument.getState().path;
  const path = await host.chooseToOpen({ title: 'Open', extensions: [DOCUMENT_EXTENSION], suggested });
  if (path !== undefined) await openDocument(path);
}

/** Takes in the groups of another document, and adds a node for each that no other of them uses. */
export async function importGroups(): Promise<void> {
  const path = await host.chooseToOpen({ title: 'Import Node Groups', extensions: [DOCUMENT_EXTENSION] });
  if (path === undefined) return;
  const other = placeMissing(rebase(await read(path), folderOf(path) || undefined, folderOfDocument()));
  const groups = Object.entries(other.groups ?? {});
  if (groups.length === 0) throw new InputError(`${nameOf(path)} has no node groups. Make one there with Ctrl G.`);
  const inner = new Set(groups.flatMap(([, { nodes }]) => [...groupsUsedBy(other, nodes)]));
  const nodes = groups.flatMap(([name]) => (inner.has(name) ? [] : [[name, { type: groupType(name) }] as const]));
  const fragment = arrange({ ...emptyDocument, groups: other.groups, nodes: Object.fromEntries(nodes) });
  const { document, names } = insertFragment(graphOf(), fragment, placeBelow(graphOf()));
  edit('Import Node Groups', () => document);
  select([...names.values()]);
  revealNodes([...names.values()]);
}

/** Follows a change that another program made to the open document, unless that would lose work. */
export async function reloadDocument(path: string): Promise<void> {
  const document = await read(path);
  if (useDocument.getState().path !== path || isAsLeft(path, document)) return;
  if (isUnsaved()) return notify('warning', `${nameOf(path)} was changed by another program.`);
  await openDocument(path);
  notify('info', `Reloaded ${nameOf(path)}`);
}

async function mayReplace(path: string, confirmed: boolean): Promise<boolean> {
  // A browser's downloads replace nothing.
  if (host.kind === 'browser' && folderOf(path) === '') return true;
  const bytes = await host.read(path).catch(() => undefined);
  if (!bytes?.length) return true;
  let present: GraphDocument;
  try {
    present = parseDocument(bytes, nameOf(path));
  } catch (error) {
    throw new InputError(`${messageOf(error)}. It was not overwritten: use Save As with another name.`);
  }
  if (confirmed || isAsLeft(path, present)) return true;
  const message = `${nameOf(path)} on disk is not what was opened here. Saving replaces it.`;
  return (await ask({ title: 'Replace the file?', message, answers: ['Cancel', 'Replace'] })) === 'Replace';
}

async function saveTo(path: string | undefined, confirmed: boolean): Promise<boolean> {
  if (path === undefined || !(await mayReplace(path, confirmed))) return false;
  const [before, from, to] = [documentOf(), folderOfDocument(), folderOf(path)];
  const saved = rebase(before, from, to);
  const onDisk = serializeDocument(saved);
  await host.save(path, onDisk);
  useDocument.setState({ path, name: stemOf(path), saved, onDisk });
  if (from !== to) rewriteHistory((document) => rebase(document, from, to));
  await remember(path);
  notify('info', `Saved ${nameOf(path)}`);
  return true;
}

function suggestedPath(): string {
  const { path, name } = useDocument.getState();
  return path ?? `${name}.${DOCUMENT_EXTENSION}`;
}

/** Says whether the document was saved. */
export async function save(): Promise<boolean> {
  return useDocument.getState().path === undefined && host.kind === 'desktop'
    ? saveAs()
    : saveTo(suggestedPath(), false);
}

export async function saveAs(): Promise<boolean> {
  return saveTo(await askWhereToSave('Save As', [DOCUMENT_EXTENSION], suggestedPath()), host.kind === 'desktop');
}
