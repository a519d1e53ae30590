import type { GraphDocument, GraphNode, Link, SocketAddress } from '../../graph/document.ts';
import { COLUMN, makeRoom } from './arrange.ts';
import { usualId } from './catalog.ts';
import { connect, possibleLinks, sameSocket } from './links.ts';
import { addNode, freeId, layoutOf } from './nodes.ts';

export interface Inserted {
  readonly document: GraphDocument;
  readonly id: string;
}

/** A new node that `from` feeds, and that feeds `consumers`. Undefined if it does not fit between them. */
export function insertBetween(
  graph: GraphDocument,
  node: GraphNode,
  from: SocketAddress,
  consumers: readonly SocketAddress[],
): Inserted | undefined {
  const id = freeId(graph, usualId(node.type));
  const { x, y, frame } = layoutOf(graph, from.node);
  const added = addNode(graph, id, node, { x: x + COLUMN, y, ...(frame !== undefined && { frame }) });
  const into = possibleLinks(added, from.node, id).find((link) => sameSocket(link.from, from));
  if (!into) return undefined;
  const fed = connect(added, into);
  const onward = consumers.flatMap(
    (to): Link | [] => possibleLinks(fed, id, to.node).find((link) => sameSocket(link.to, to)) ?? [],
  );
  if (onward.length < consumers.length) return undefined;
  return { document: makeRoom(onward.reduce(connect, fed), onward), id };
}

/** A new node that takes over all that an output feeds. */
export function insertAfter(graph: GraphDocument, node: GraphNode, output: SocketAddress): Inserted | undefined {
  const consumers = graph.links.filter(({ from }) => sameSocket(from, output)).map(({ to }) => to);
  return insertBetween(graph, node, output, consumers);
}
