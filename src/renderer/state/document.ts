import { create } from 'zustand';
import { DOCUMENT_VERSION, type GraphDocument } from '../../graph/document.ts';
import { folderOf } from '../../graph/files.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { placeMissing } from '../editing/arrange.ts';
import { record, startHistory, type History } from '../editing/history.ts';
import { linkId } from '../editing/links.ts';

export interface DocumentState {
  readonly history: History<GraphDocument>;
  /** Undefined until it is saved. */
  readonly path?: string;
  /** What to call it while it has no path. */
  readonly name: string;
  /** What it was when last opened or saved; undefined for work that was recovered. */
  readonly saved?: GraphDocument;
  /** The file's text as it was last read or written, to notice when another program changes it. */
  readonly onDisk?: string;
  /** Node ids. The last is the active node, which the inspector shows. */
  readonly selected: readonly string[];
  readonly selectedLinks: readonly string[];
  /** Counts the documents and meshes opened, after each of which the views frame all again. */
  readonly scene: number;
}

export const emptyDocument: GraphDocument = { version: DOCUMENT_VERSION, nodes: {}, links: [] };

export const useDocument = create<DocumentState>(() => ({
  history: startHistory(emptyDocument),
  name: 'Untitled',
  saved: emptyDocument,
  selected: [],
  selectedLinks: [],
  scene: 0,
}));

export function graphOf(state: DocumentState = useDocument.getState()): GraphDocument {
  return state.history.present;
}

export function folderOfDocument({ path }: DocumentState = useDocument.getState()): string | undefined {
  return path === undefined ? undefined : folderOf(path);
}

const texts = new WeakMap<GraphDocument, string>();

function textOf(document: GraphDocument): string {
  const text = texts.get(document) ?? serializeDocument(document);
  texts.set(document, text);
  return text;
}

export function isUnsaved({ history, saved }: DocumentState = useDocument.getState()): boolean {
  return !saved || textOf(history.present) !== textOf(saved);
}

export function changeHistory(change: (history: History<GraphDocument>) => History<GraphDocument>): void {
  useDocument.setState((state) => {
    const history = change(state.history);
    const { nodes, links } = history.present;
    return {
      history,
      selected: kept(state.selected, (id) => Object.hasOwn(nodes, id)),
      selectedLinks: kept(state.selectedLinks, (id) => links.some((link) => linkId(link) === id)),
    };
  });
}

function kept(ids: readonly string[], exists: (id: string) => boolean): readonly string[] {
  return ids.every(exists) ? ids : ids.filter(exists);
}

/** Makes one step of undo. Edits in a row with the same `gesture` share a step. */
export function edit(label: string, change: (document: GraphDocument) => GraphDocument, gesture?: object): void {
  changeHistory((history) => record(history, label, change(history.present), gesture));
}

export function select(selected: readonly string[]): void {
  useDocument.setState({ selected, selectedLinks: [] });
}

export function beginScene(): void {
  useDocument.setState(({ scene }) => ({ scene: scene + 1 }));
}

export function loadDocument(
  document: GraphDocument,
  {
    path,
    name = 'Untitled',
    onDisk,
    recovered,
  }: { path?: string; name?: string; onDisk?: string; recovered?: boolean } = {},
): void {
  const placed = placeMissing(document);
  useDocument.setState(({ scene }) => ({
    history: startHistory(placed),
    path,
    name,
    onDisk,
    saved: recovered ? undefined : placed,
    selected: [],
    selectedLinks: [],
    scene: scene + 1,
  }));
}
