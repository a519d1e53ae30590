import type { GraphDocument } from '../../graph/document.ts';
import { own, upstreamOf } from '../../graph/links.ts';
import { downstreamOf } from './links.ts';

/** All that decides a node's result: itself and what feeds it, without the layout. */
export function meaningOf(document: GraphDocument, node: string): GraphDocument {
  const needed = upstreamOf(document, [node]);
  return {
    version: document.version,
    nodes: Object.fromEntries(Object.entries(document.nodes).filter(([id]) => needed.has(id))),
    links: document.links.filter(({ to }) => needed.has(to.node)),
  };
}

/** The nodes whose results an edit has changed or removed. */
export function staleNodes(before: GraphDocument, after: GraphDocument): Set<string> {
  if (before.nodes === after.nodes && before.links === after.links) return new Set();
  const definition = ({ nodes, links }: GraphDocument, node: string): string =>
    JSON.stringify([own(nodes, node), links.filter(({ to }) => to.node === node)]);
  const edited = Object.keys(before.nodes).filter((node) => definition(before, node) !== definition(after, node));
  return new Set(edited.flatMap((node) => [...downstreamOf(after, node)]));
}
