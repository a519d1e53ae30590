import type { Connection, FinalConnectionState } from '@xyflow/react';
import type { MouseEvent as ReactMouseEvent } from 'react';
import type { Link, SocketAddress } from '../../graph/document.ts';
import { linkInto } from '../../graph/links.ts';
import { declarationAt, socketsOf } from '../editing/catalog.ts';
import { connect, disconnect, linkId, refusalOf, sameSocket } from '../editing/links.ts';
import { edit, graphOf } from '../state/document.ts';
import { notify, showPopup, useOverlays, type LooseEnd } from '../state/overlays.ts';
import { linkBetween } from './actions.ts';
import { canvas, fromFlowId, nodeAt, toFlowId } from './canvas.ts';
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
  const links = sockets.map(({ id }) => linkBetween(end, { node, socket: id }));
  const fitting = links.filter((link) => !refusalOf(document, link));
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
  if (refusal) notify('warning', refusal);
  else edit('Link', (document) => connect(disconnect(document, dropped), link));
}
