import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { expandedOutput, graphAt } from '../../graph/groups/expand.ts';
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

/** The output that the user chose in this graph, if it is still there. */
function chosenSocket(graph: GraphDocument): SocketAddress | undefined {
  const chosen = graph.layout?.viewed;
  return chosen && isDrawable(graph, chosen) ? chosen : undefined;
}

/**
 * The output that the user chose, else what is exported, else the rightmost node that has what it needs. Within a
 * group there is only the first: until then, the view stays what it is outside.
 */
export function viewedSocket(graph: GraphDocument): SocketAddress | undefined {
  const chosen = chosenSocket(graph);
  if (chosen || graph.sockets) return chosen;
  const ids = Object.keys(graph.nodes);
  const fed = ids
    .filter((id) => {
      const needsInput = Object.values(declarationAt(graph, id)?.inputs ?? {}).some(({ optional }) => !optional);
      return !needsInput || graph.links.some(({ to }) => to.node === id);
    })
    .toSorted((a, b) => layoutOf(graph, b).x - layoutOf(graph, a).x);
  const exports = ids.filter((id) => declarationAt(graph, id)?.category === 'Output');
  return [...exports, ...fed].flatMap((id) => viewable(graph, id))[0];
}

/** What the viewport shows, in the expanded document, while the user is within these group nodes. */
export function viewedOutput(document: GraphDocument, path: readonly string[]): SocketAddress | undefined {
  const graph = graphAt(document, path);
  const socket = graph && viewedSocket(graph);
  const output = socket && expandedOutput(document, path, socket);
  return output ?? (path.length > 0 ? viewedOutput(document, path.slice(0, -1)) : undefined);
}

/** The node's first output, or its next if it is viewed already. */
export function nextView(graph: GraphDocument, node: string): SocketAddress | undefined {
  const choices = viewable(graph, node);
  const current = viewedSocket(graph);
  return choices[(choices.findIndex((choice) => sameSocket(choice, current)) + 1) % choices.length];
}

export function withView(graph: GraphDocument, viewed: SocketAddress | undefined): GraphDocument {
  if (sameSocket(viewed, graph.layout?.viewed) || (viewed && !isDrawable(graph, viewed))) return graph;
  return { ...graph, layout: { nodes: {}, ...graph.layout, viewed } };
}
