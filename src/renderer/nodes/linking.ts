import type { Connection, FinalConnectionState } from '@xyflow/react';
import type { MouseEvent as ReactMouseEvent } from 'react';
import type { Link, SocketAddress } from '../../graph/document.ts';
import { GROUP_INPUT, GROUP_OUTPUT } from '../../graph/groups/group.ts';
import { linkInto } from '../../graph/links.ts';
import { declarationAt, socketsOf } from '../editing/catalog.ts';
import { conversionsOf } from '../editing/conversions.ts';
import { connectOrExpose } from '../editing/group-sockets.ts';
import { disconnect, linkId, NEW_SOCKET, refusalOf, sameSocket } from '../editing/links.ts';
import { edit, graphOf, select } from '../state/document.ts';
import { notify, showPopup, useOverlays, type LooseEnd } from '../state/overlays.ts';
import { linkBetween, typeAt } from './actions.ts';
import { canvas, fromFlowId, nodeAt, revealNodes, toFlowId } from './canvas.ts';
import { useLinkGesture } from './moving.ts';

type Handle = NonNullable<FinalConnectionState['fromHandle']>;

function addressOf(node: string, socket: string | null | undefined): SocketAddress {
  return { node: fromFlowId(node), socket: fromFlowId(socket ?? '') };
}

export function endOf({ nodeId, id, type }: Handle): LooseEnd {
  return { ...addressOf(nodeId, id), side: type === 'source' ? 'output' : 'input' };
}

export function isValidConnection({ source, sourceHandle, target, targetHandle }: Partial<Connection>): boolean {
  return !refusalOf(graphOf(), {
    from: addressOf(source ?? '', sourceHandle),
    to: addressOf(target ?? '', targetHandle),
  });
}

/** A drag from a linked input picks the link up by its end, by starting the drag at the link's source instead. */
export function liftLink(event: ReactMouseEvent, input: SocketAddress): void {
  const link = event.button === 0 ? linkInto(graphOf(), input) : undefined;
  if (!link) return;
  const { node, socket } = link.from;
  const source = canvas.element?.querySelector(
    `.source[data-nodeid="${toFlowId(node)}"][data-handleid="${toFlowId(socket)}"]`,
  );
  if (!source) return;
  event.stopPropagation();
  lifting = link;
  addEventListener('mouseup', () => (lifting = undefined), { once: true });
  source.dispatchEvent(new MouseEvent('mousedown', event.nativeEvent));
}

let lifting: Link | undefined;

export function startLink(): void {
  useLinkGesture.setState({ lifted: lifting && linkId(lifting) });
  useOverlays.setState({
    hint: lifting
      ? 'Drop on another input to move the link, or in space to remove it'
      : 'Drop on a socket or a node to link, or in space to add a node',
  });
}

/** The link for a drop on a node's body: to a socket that fits, best one that is free; else to its first, to be refused. */
function linkOnto(end: LooseEnd, node: string): Link | undefined {
  const document = graphOf();
  const sockets = socketsOf(declarationAt(document, node), end.side === 'output' ? 'input' : 'output');
  const opens = document.nodes[node].type === (end.side === 'output' ? GROUP_OUTPUT : GROUP_INPUT);
  const ids = [
    ...sockets.filter(({ type }) => type !== 'setting' || type === typeAt(end)).map(({ id }) => id),
    ...(opens ? [NEW_SOCKET] : []),
  ];
  const links = ids.map((id) => linkBetween(end, { node, socket: id }));
  const fitting = links.filter((link) => !refusalOf(document, link));
  if (opens && end.side === 'input') return fitting.at(-1);
  return fitting.find(({ to }) => !linkInto(document, to)) ?? fitting[0] ?? links[0];
}

export function endLink(event: MouseEvent | TouchEvent, { fromHandle, toHandle }: FinalConnectionState): void {
  const lifted = lifting;
  useLinkGesture.setState({ lifted: undefined });
  useOverlays.setState({ hint: undefined });
  if (!fromHandle) return;
  const { clientX: x, clientY: y } = 'changedTouches' in event ? event.changedTouches[0] : event;
  const end = endOf(fromHandle);
  const other = toHandle && endOf(toHandle);
  const node = nodeAt({ x, y });
  const dropped = lifted ? [linkId(lifted)] : [];

  if (!other && node === undefined) {
    if (lifted) edit('Remove Link', (document) => disconnect(document, dropped));
    else showPopup({ type: 'add', at: { x, y }, from: end });
    return;
  }
  if (other?.side === end.side) {
    if (other.node !== end.node) notify('warning', 'A link goes from an output to an input.');
    return;
  }
  const link = other ? linkBetween(end, { node: other.node, socket: other.socket }) : linkOnto(end, node ?? '');
  if (!link || sameSocket(link.to, lifted?.to) || (!other && node === end.node)) return;
  const refusal = refusalOf(graphOf(), link);
  if (!refusal) return edit('Link', (document) => connectOrExpose(disconnect(document, dropped), link));
  const offers = conversionsOf(graphOf(), link).map(({ label }) => ({
    label,
    run: () => convert(link, label, dropped),
  }));
  notify('warning', refusal, offers);
}

/** The graph may have changed while the offer stood, so it is worked out again. */
function convert(link: Link, label: string, dropped: readonly string[]): void {
  const before = graphOf();
  const conversion = conversionsOf(disconnect(before, dropped), link).find((each) => each.label === label);
  if (!conversion) return notify('warning', 'The nodes of that link have changed.');
  edit(label, () => conversion.document);
  const added = Object.keys(graphOf().nodes).filter((id) => !Object.hasOwn(before.nodes, id));
  select(added);
  revealNodes(added);
}
