import { create } from 'zustand';
import { InputError, messageOf } from '../../core/errors.ts';
import { DOCUMENT_VERSION, type GraphDocument, type ParameterValue } from '../../graph/document.ts';
import { folderOf } from '../../graph/files.ts';
import { nestingProblem } from '../../graph/groups/check-groups.ts';
import { declarationAt } from '../../graph/groups/declare.ts';
import { expand, expandedOutput, graphAt, inputFeed, pathTo, SEPARATOR } from '../../graph/groups/expand.ts';
import { groupNameOf } from '../../graph/groups/group.ts';
import { own } from '../../graph/own.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { placeMissing } from '../editing/arrange.ts';
import { withInside } from '../editing/group-definitions.ts';
import { withoutIdleSettings } from '../editing/group-sockets.ts';
import { mapHistory, record, startHistory, type History } from '../editing/history.ts';
import { linkId } from '../editing/links.ts';
import { setParameter } from '../editing/nodes.ts';
import { nextView, withView } from '../editing/viewed.ts';
import { notify } from './overlays.ts';

/** All that Undo takes back. */
export interface Work {
  readonly document: GraphDocument;
  /** What to call it while it has no path. */
  readonly name: string;
  /** Another id for each document and mesh that is opened, which the viewport then frames. */
  readonly scene: number;
  /** Another id whenever the nodes are all new, and are to be framed. */
  readonly framing: number;
}

export interface DocumentState extends Work {
  readonly history: History<Work>;
  /** The group nodes that the user has gone into, from the outermost. */
  readonly inside: readonly string[];
  /** What the node editor shows: the document, or the inside of a group. */
  readonly graph: GraphDocument;
  /** What the engine and the viewport are given. */
  readonly expanded: GraphDocument;
  /** Undefined until it is saved. */
  readonly path?: string;
  /** What it was when last opened or saved; undefined for work that was recovered. */
  readonly saved?: GraphDocument;
  /** The file's text as it was last read or written, to notice when another program changes it. */
  readonly onDisk?: string;
  /** Ids in `graph`. The last is the active node, which the inspector shows. */
  readonly selected: readonly string[];
  readonly selectedLinks: readonly string[];
}

export type Change = (graph: GraphDocument) => GraphDocument;

export const emptyDocument: GraphDocument = { version: DOCUMENT_VERSION, nodes: {}, links: [] };
const blank: Work = { document: emptyDocument, name: 'Untitled', scene: 0, framing: 0 };

export const useDocument = create<DocumentState>(() => ({
  ...blank,
  history: startHistory(blank),
  inside: [],
  graph: emptyDocument,
  expanded: emptyDocument,
  saved: emptyDocument,
  selected: [],
  selectedLinks: [],
}));

let lastId = 0;

export function freshId(): number {
  return ++lastId;
}

export function documentOf(state: DocumentState = useDocument.getState()): GraphDocument {
  return state.document;
}

export function graphOf(state: DocumentState = useDocument.getState()): GraphDocument {
  return state.graph;
}

export function expandedOf(state: DocumentState = useDocument.getState()): GraphDocument {
  return state.expanded;
}

/** The id in the expanded document of a node that the node editor shows. */
export function expandedId(id: string, { inside }: DocumentState = useDocument.getState()): string {
  return [...inside, id].join(SEPARATOR);
}

/** The active node in the expanded document. For a group, it is the node within that gives its first output. */
export function activeNode(state: DocumentState = useDocument.getState()): string | undefined {
  const node = state.selected.at(-1);
  if (node === undefined) return undefined;
  const [socket] = Object.keys(declarationAt(state.graph, node)?.outputs ?? {});
  const id = expandedOutput(state.document, state.inside, { node, socket })?.node ?? expandedId(node, state);
  return Object.hasOwn(state.expanded.nodes, id) ? id : undefined;
}

/** The name of the group whose inside is reached by way of these group nodes. */
export function groupAt(document: GraphDocument, path: readonly string[]): string | undefined {
  const outer = path.length > 0 ? graphAt(document, path.slice(0, -1)) : undefined;
  return outer && groupNameOf(outer, own(outer.nodes, path[path.length - 1])?.type);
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

export function isUnsaved({ document, saved }: DocumentState = useDocument.getState()): boolean {
  return !saved || textOf(document) !== textOf(saved);
}

/** The state for this history, as deep within `wanted` as its groups still go. */
function showing(state: DocumentState, history: History<Work>, wanted = state.inside): DocumentState {
  const { document, name, scene, framing } = history.present;
  let inside = wanted;
  while (!graphAt(document, inside)) inside = inside.slice(0, -1);
  const moved = inside !== state.inside;
  const graph = document === state.document && !moved ? state.graph : (graphAt(document, inside) ?? document);
  const same = (['nodes', 'links', 'groups'] as const).every((part) => document[part] === state.document[part]);
  return {
    ...state,
    history,
    document,
    scene,
    framing,
    inside,
    graph,
    name: state.path === undefined ? name : state.name,
    expanded: same ? state.expanded : expand(document),
    selected: kept(state.selected, (id) => !moved && Object.hasOwn(graph.nodes, id)),
    selectedLinks: kept(state.selectedLinks, (id) => !moved && graph.links.some((link) => linkId(link) === id)),
  };
}

function kept(ids: readonly string[], exists: (id: string) => boolean): readonly string[] {
  return ids.every(exists) ? ids : ids.filter(exists);
}

export function changeHistory(change: (history: History<Work>) => History<Work>): void {
  useDocument.setState((state) => showing(state, change(state.history)));
}

/** Changes the document in every step of the history, which is no step itself. */
export function rewriteHistory(change: Change): void {
  changeHistory((history) => ({
    ...mapHistory(history, (work) => ({ ...work, document: change(work.document) })),
    gesture: history.gesture,
  }));
}

/** Makes one step of undo. Edits in a row with the same `gesture` share a step. One that is refused changes nothing. */
export function editWork(label: string, changes: Partial<Work>, gesture?: object): void {
  const { present } = useDocument.getState().history;
  if (Object.entries(changes).every(([key, value]) => Reflect.get(present, key) === value)) return;
  const { document } = { ...present, ...changes };
  try {
    const problem = nestingProblem(document);
    if (problem) return notify('warning', `That cannot be done: ${problem}.`);
    const work = { ...present, ...changes, document: withoutIdleSettings(document) };
    changeHistory((history) => record(history, label, work, gesture));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify('warning', messageOf(error));
  }
}

/** The document after a change to the graph that lies within these group nodes. */
export function changedAt(document: GraphDocument, path: readonly string[], change: Change): GraphDocument {
  const [name, graph] = [groupAt(document, path), graphAt(document, path)];
  const changed = graph && change(graph);
  if (!changed || changed === graph) return document;
  return name === undefined ? changed : withInside(document, name, changed);
}

/** Edits the graph that the node editor shows. */
export function edit(label: string, change: Change, gesture?: object): void {
  const { document, inside, graph } = useDocument.getState();
  const changed = change(graph);
  if (changed !== graph) editWork(label, { document: changedAt(document, inside, () => changed) }, gesture);
}

export function editDocument(label: string, change: Change, gesture?: object): void {
  editWork(label, { document: change(documentOf()) }, gesture);
}

/** Where the value of a parameter of an expanded node is kept: on that node, or on the group node that exposes it. */
export function homeOf(document: GraphDocument, id: string, name: string): { path: readonly string[]; name: string } {
  const path = pathTo(document, id);
  const feed = inputFeed(document, path.slice(0, -1), { node: path[path.length - 1], socket: name });
  return feed && 'owner' in feed ? { path: feed.owner, name: feed.parameter } : { path, name };
}

export function withValue(
  document: GraphDocument,
  id: string,
  parameter: string,
  value: ParameterValue | undefined,
): GraphDocument {
  const { path, name } = homeOf(document, id, parameter);
  const node = path[path.length - 1];
  return changedAt(document, path.slice(0, -1), (graph) =>
    Object.hasOwn(graph.nodes, node) ? setParameter(graph, node, name, value) : graph,
  );
}

/** Sets parameters of a node of the expanded document, wherever they are kept. */
export function setValues(
  label: string,
  id: string,
  values: Readonly<Record<string, ParameterValue | undefined>>,
  gesture?: object,
): void {
  const change: Change = (document) =>
    Object.entries(values).reduce((result, [name, value]) => withValue(result, id, name, value), document);
  editDocument(label, change, gesture);
}

/** Views a node's first output, or its next. To look is no step of undo, and nothing that needs saving. */
export function viewNode(id: string): void {
  const viewed = nextView(graphOf(), id);
  if (!viewed) return;
  const { inside, saved } = useDocument.getState();
  const change: Change = (document) => changedAt(document, inside, (graph) => withView(graph, viewed));
  const wasSaved = !isUnsaved();
  rewriteHistory(change);
  useDocument.setState({ saved: wasSaved ? documentOf() : saved && change(saved) });
}

export function select(selected: readonly string[]): void {
  useDocument.setState({ selected, selectedLinks: [] });
}

/** Shows the graph within these group nodes, or with none the document's own. */
export function goInside(path: readonly string[]): void {
  if (JSON.stringify(path) === JSON.stringify(useDocument.getState().inside)) return;
  useDocument.setState((state) => showing(state, state.history, path));
}

/** Selects a node of the expanded document, and goes into the group that it lies in. */
export function selectExpanded(id: string): void {
  const path = pathTo(documentOf(), id);
  goInside(path.slice(0, -1));
  select(path.slice(-1).filter((node) => Object.hasOwn(graphOf().nodes, node)));
}

export function loadDocument(
  loaded: GraphDocument,
  {
    path,
    name = 'Untitled',
    onDisk,
    recovered,
  }: { path?: string; name?: string; onDisk?: string; recovered?: boolean } = {},
): void {
  const document = placeMissing(loaded);
  const history = startHistory({ document, name, scene: freshId(), framing: freshId() });
  const saved = recovered ? undefined : document;
  useDocument.setState((state) => showing({ ...state, path, name, onDisk, saved }, history, []));
}
