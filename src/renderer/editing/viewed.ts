import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { declarationAt, socketAt, socketsOf } from './catalog.ts';
import { sameSocket } from './links.ts';
import { layoutOf } from './nodes.ts';

/** What can be shown of a node: its outputs, or what feeds it if it has none. */
function viewable(document: GraphDocument, node: string): SocketAddress[] {
  const outputs = socketsOf(declarationAt(document, node), 'output');
  const addresses =
    outputs.length > 0
      ? outputs.map(({ id }) => ({ node, socket: id }))
      : document.links.filter(({ to }) => to.node === node).map(({ from }) => from);
  return addresses.filter((address) => isDrawable(document, address));
}

function isDrawable(document: GraphDocument, address: SocketAddress): boolean {
  return isDrawn(socketAt(document, address, 'output')?.type);
}

export function isDrawn(type: string | undefined): boolean {
  return type === 'geometry' || type === 'field' || type === 'volume';
}

export function exportNodes(document: GraphDocument): string[] {
  return Object.keys(document.nodes).filter((id) => declarationAt(document, id)?.category === 'Output');
}

/** The output that the user chose, else what is exported, else the rightmost node that has what it needs. */
export function viewedSocket(document: GraphDocument): SocketAddress | undefined {
  const chosen = document.layout?.viewed;
  if (chosen && isDrawable(document, chosen)) return chosen;
  const fed = Object.keys(document.nodes)
    .filter((id) => {
      const needsInput = Object.keys(declarationAt(document, id)?.inputs ?? {}).length > 0;
      return !needsInput || document.links.some(({ to }) => to.node === id);
    })
    .toSorted((a, b) => layoutOf(document, b).x - layoutOf(document, a).x);
  return [...exportNodes(document), ...fed].flatMap((id) => viewable(document, id))[0];
}

/** Views the node's first output, or its next if it is viewed already. */
export function viewNode(document: GraphDocument, node: string): GraphDocument {
  const choices = viewable(document, node);
  const current = viewedSocket(document);
  const viewed = choices[(choices.findIndex((choice) => sameSocket(choice, current)) + 1) % choices.length];
  if (!viewed || sameSocket(viewed, document.layout?.viewed)) return document;
  return { ...document, layout: { nodes: {}, ...document.layout, viewed } };
}
