import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument, Link, LinkType } from '../../graph/document.ts';
import { declarationAt } from '../../graph/groups/declare.ts';
import { REROUTE } from '../../graph/groups/group.ts';
import { linkInto } from '../../graph/links.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { serializeDocument } from '../../graph/serialize-document.ts';
import { freePlace, NODE_WIDTH, placeMissing, REROUTE_WIDTH } from '../editing/arrange.ts';
import { socketAt, socketsOf, usualId } from '../editing/catalog.ts';
import { cornerOf, fragmentOf, insertFragment } from '../editing/fragment.ts';
import { connectOrExpose } from '../editing/group-sockets.ts';
import { insertAfter, insertBetween, type Inserted } from '../editing/insert.ts';
import {
  connect,
  disconnect,
  linkId,
  NEW_SOCKET,
  possibleLinks,
  refusalOf,
  sameSocket,
  splice,
} from '../editing/links.ts';
import { newNode } from '../editing/new-node.ts';
import { addNode, freeId, layoutOf, removeNodes, type Point } from '../editing/nodes.ts';
import { rebase } from '../editing/paths.ts';
import { typesFor, type Offer } from '../editing/search.ts';
import { viewedSocket } from '../editing/viewed.ts';
import {
  documentOf,
  edit,
  expandedId,
  folderOfDocument,
  graphOf,
  groupAt,
  select,
  selectExpanded,
  useDocument,
  viewNode,
} from '../state/document.ts';
import { notify, showPopup, type LooseEnd } from '../state/overlays.ts';
import { useWorkspace } from '../state/workspace.ts';
import { canvas, cursor, linkAt, nodeAt, revealNodes, toGraphPoint } from './canvas.ts';
import { grab } from './moving.ts';

export const selection = (): readonly string[] => useDocument.getState().selected;

export function typeAt(end: LooseEnd): LinkType | undefined {
  return socketAt(graphOf(), end, end.side)?.type;
}

export function linkBetween({ side, node, socket }: LooseEnd, other: { node: string; socket: string }): Link {
  return side === 'output' ? { from: { node, socket }, to: other } : { from: other, to: { node, socket } };
}

/** The types of node that the graph in view may take. */
export function typesHere(): NodeDeclaration[] {
  return typesFor(graphOf(), groupAt(documentOf(), useDocument.getState().inside));
}

/** The graph with a node of the offer, and its id. */
function withOffer({ declaration, parameters }: Offer, place: Point): Inserted {
  const id = freeId(graphOf(), usualId(declaration.id));
  return { document: addNode(graphOf(), id, newNode(declaration, parameters), place), id };
}

/** The link that would join a loose end to a new node. */
function linkTo({ document, id }: Inserted, end: LooseEnd): Link | undefined {
  const side = end.side === 'output' ? 'input' : 'output';
  const takesAny = end.socket === NEW_SOCKET || document.nodes[id].type === REROUTE;
  return socketsOf(declarationAt(document, id), side)
    .filter(({ type }) => takesAny || type === typeAt(end))
    .map((socket) => linkBetween(end, { node: id, socket: socket.id }))
    .find((link) => !refusalOf(document, link) || (side === 'output' && document.nodes[id].type === REROUTE));
}

/** The label of the socket of a new node that a loose link would join, if any fits. */
export function fittingSocket(offer: Offer, end: LooseEnd): string | undefined {
  const added = withOffer(offer, { x: 0, y: 0 });
  const link = linkTo(added, end);
  return (
    link &&
    socketAt(added.document, end.side === 'output' ? link.to : link.from, end.side === 'output' ? 'input' : 'output')
      ?.label
  );
}

export function fitsInto(offer: Offer, link: Link): boolean {
  const { document, id } = withOffer(offer, { x: 0, y: 0 });
  return splice(document, id, link) !== undefined;
}

/** Opens the add menu. Its node goes into the link under the pointer; from the viewport, after what that shows. */
export function showAddMenu(at = cursor()): void {
  const { links } = graphOf();
  const viewed = useWorkspace.getState().scope === 'viewport' ? viewedSocket(graphOf()) : undefined;
  const id = nodeAt(at) === undefined ? linkAt(at) : undefined;
  const link = viewed ? links.find(({ from }) => sameSocket(from, viewed)) : links.find((each) => linkId(each) === id);
  showPopup({ type: 'add', at: viewed ? (canvas.pointer ?? at) : at, link });
}

export interface Placing {
  /** In window coordinates. */
  readonly at: Point;
  readonly from?: LooseEnd;
  readonly link?: Link;
  /** The node follows the pointer, and is placed by the next click. */
  readonly follows?: boolean;
}

export function add(offer: Offer, { at, from, link, follows }: Placing): void {
  const { x, y } = toGraphPoint(from ? at : cursor(at));
  const place = from
    ? { x: from.side === 'input' ? x - NODE_WIDTH : x, y: y - 40 }
    : { x: x - NODE_WIDTH / 2, y: y - 12 };
  const node = newNode(offer.declaration, offer.parameters);
  const inserted = link && insertBetween(graphOf(), node, link.from, [link.to]);
  const added = inserted ?? withOffer(offer, follows ? place : freePlace(graphOf(), place));
  const joining = from && linkTo(added, from);
  const gesture = {};
  edit(
    `Add ${offer.declaration.label}`,
    () => (joining ? connectOrExpose(added.document, joining) : added.document),
    gesture,
  );
  select([added.id]);
  if (inserted && sameSocket(link.from, graphOf().layout?.viewed)) viewNode(added.id);
  if (follows && !inserted) grab(gesture);
  else revealNodes([added.id, ...(inserted ? [link.to.node] : [])]);
}

/** Inserts a Transform or a Transform Field after a node of the expanded document, selects it, and returns its id there. */
export function placeNode(node: string, gesture?: object): string | undefined {
  selectExpanded(node);
  const [id] = selection();
  const output = socketsOf(declarationAt(graphOf(), id), 'output').find(
    ({ type }) => type === 'geometry' || type === 'field',
  );
  const type = output?.type === 'field' ? 'transform-field' : 'transform';
  const inserted = output && insertAfter(graphOf(), { type }, { node: id, socket: output.id });
  if (!inserted) return undefined;
  const wasViewed = graphOf().layout?.viewed?.node === id;
  edit('Add Transform', () => inserted.document, gesture);
  select([inserted.id]);
  if (wasViewed) viewNode(inserted.id);
  revealNodes([inserted.id]);
  return expandedId(inserted.id);
}

/** Leads links through reroutes at these points of the graph. Links from one output share one. */
export function reroute(crossings: readonly { readonly id: string; readonly at: Point }[]): void {
  edit('Add Reroute', (before) => {
    const made = new Map<string, string>();
    return crossings.reduce((graph, { id, at }) => {
      const link = before.links.find((each) => linkId(each) === id);
      if (!link || socketAt(before, link.from, 'output')?.type === 'setting') return graph;
      const node = made.get(JSON.stringify(link.from)) ?? freeId(graph, REROUTE);
      made.set(JSON.stringify(link.from), node);
      return [
        { from: link.from, to: { node, socket: 'input' } },
        { from: { node, socket: 'output' }, to: link.to },
      ].reduce(connect, addNode(graph, node, { type: REROUTE }, { x: at.x - REROUTE_WIDTH / 2, y: at.y - 8 }));
    }, before);
  });
}

export function deleteSelection(): void {
  const { selected, selectedLinks } = useDocument.getState();
  edit('Delete', (document) => removeNodes(disconnect(document, selectedLinks), selected));
}

function insert(label: string, fragment: GraphDocument, corner: Point, gesture?: object): void {
  const { document, names } = insertFragment(graphOf(), fragment, corner);
  edit(label, () => document, gesture);
  select([...names.values()].filter((id) => Object.hasOwn(graphOf().nodes, id)));
}

export function duplicate(): void {
  const fragment = fragmentOf(graphOf(), selection());
  if (Object.keys(fragment.nodes).length === 0) return;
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
  revealNodes(selection());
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
