import type { NodeDeclaration, SocketType } from '../../graph/declaration.ts';
import type { GraphDocument, Link } from '../../graph/document.ts';
import { linkInto } from '../../graph/links.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { freePlace, NODE_WIDTH, placeMissing } from '../editing/arrange.ts';
import { socketAt, socketsOf, type Socket } from '../editing/catalog.ts';
import { cornerOf, fragmentOf, insertFragment } from '../editing/fragment.ts';
import { connect, disconnect, linkId, possibleLinks } from '../editing/links.ts';
import { addNode, freeId, layoutOf, removeNodes, type Point } from '../editing/nodes.ts';
import { rebase } from '../editing/paths.ts';
import { edit, folderOfDocument, graphOf, select, useDocument } from '../state/document.ts';
import { notify, type LooseEnd } from '../state/overlays.ts';
import { cursor, toGraphPoint } from './canvas.ts';
import { grab } from './moving.ts';

export const selection = (): readonly string[] => useDocument.getState().selected;

export function typeAt(end: LooseEnd): SocketType | undefined {
  return socketAt(graphOf(), end, end.side)?.type;
}

/** The socket of a new node that a loose link would join. */
export function fittingSocket(declaration: NodeDeclaration, end: LooseEnd): Socket | undefined {
  return socketsOf(declaration, end.side === 'output' ? 'input' : 'output').find(({ type }) => type === typeAt(end));
}

export function linkBetween({ side, node, socket }: LooseEnd, other: { node: string; socket: string }): Link {
  return side === 'output' ? { from: { node, socket }, to: other } : { from: other, to: { node, socket } };
}

/** `at` is in window coordinates. A node that `follows` the pointer is placed by the next click. */
export function add(declaration: NodeDeclaration, at: Point, end: LooseEnd | undefined, follows: boolean): void {
  const id = freeId(graphOf(), declaration.id);
  const socket = end && fittingSocket(declaration, end);
  const { x, y } = toGraphPoint(at);
  const place = socket
    ? { x: end.side === 'input' ? x - NODE_WIDTH : x, y: y - 40 }
    : { x: x - NODE_WIDTH / 2, y: y - 12 };
  const gesture = {};
  const change = (document: GraphDocument): GraphDocument => {
    const added = addNode(document, id, { type: declaration.id }, follows ? place : freePlace(document, place));
    return socket ? connect(added, linkBetween(end, { node: id, socket: socket.id })) : added;
  };
  edit(`Add ${declaration.label}`, change, gesture);
  select([id]);
  if (follows) grab(gesture);
}

export function deleteSelection(): void {
  const { selected, selectedLinks } = useDocument.getState();
  edit('Delete', (document) => removeNodes(disconnect(document, selectedLinks), selected));
}

function insert(label: string, fragment: GraphDocument, corner: Point, gesture?: object): void {
  const { document, ids } = insertFragment(graphOf(), fragment, corner);
  edit(label, () => document, gesture);
  select(ids);
}

export function duplicate(): void {
  const fragment = fragmentOf(graphOf(), selection());
  const { x, y } = cornerOf(fragment);
  const gesture = {};
  insert('Duplicate', fragment, { x: x + 30, y: y + 30 }, gesture);
  grab(gesture);
}

/** What was copied last, for where the system's clipboard cannot be read. */
let copied = '';

export async function copy(): Promise<void> {
  copied = serializeDocument(rebase(fragmentOf(graphOf(), selection()), folderOfDocument(), undefined));
  await navigator.clipboard.writeText(copied).catch(() => {});
}

export function paste(text: string = copied): void {
  if (!text.includes('"nodes"')) return notify('warning', 'The clipboard holds no nodes.');
  const fragment = placeMissing(rebase(parseDocument(text, 'The clipboard'), undefined, folderOfDocument()));
  insert('Paste', fragment, freePlace(graphOf(), toGraphPoint(cursor())));
}

/** Links the selected nodes from left to right, each to a free input of the next. */
export function linkSelection(): void {
  const before = graphOf();
  const ids = selection().toSorted((a, b) => layoutOf(before, a).x - layoutOf(before, b).x);
  const linked = ids.slice(1).reduce((document, id, index) => {
    const links = possibleLinks(document, ids[index], id);
    const link = links.find(({ to }) => !linkInto(document, to)) ?? links[0];
    return link ? connect(document, link) : document;
  }, before);
  if (linked === before) notify('warning', 'The selected nodes have no sockets left that fit each other.');
  edit('Make Links', () => linked);
}

export function detachSelection(): void {
  const touches = ({ from, to }: Link): boolean => selection().includes(from.node) !== selection().includes(to.node);
  edit('Detach Links', (document) => disconnect(document, document.links.filter(touches).map(linkId)));
}

/** Selects the next node from left to right, or the one before, and goes round at the end. */
export function selectNeighbour(direction: 1 | -1): void {
  const document = graphOf();
  const ids = Object.keys(document.nodes).toSorted((a, b) => layoutOf(document, a).x - layoutOf(document, b).x);
  const index = ids.indexOf(selection().at(-1) ?? '');
  const next = ids.at(index < 0 ? Math.min(direction, 0) : (index + direction) % ids.length);
  if (next !== undefined) select([next]);
}
