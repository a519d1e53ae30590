// What previews, in the engine and in the page, ask of a graph without running it.
import type { NodeTrait, SocketType } from '../../graph/declaration.ts';
import type { GraphDocument, GraphNode, ParameterValue, SocketAddress } from '../../graph/document.ts';
import { linkInto, own, passedLink } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';

export function typeOf(document: GraphDocument, { node, socket }: SocketAddress): SocketType | undefined {
  return own(declarationOf(own(document.nodes, node)?.type ?? '')?.outputs, socket)?.type;
}

/** A muted node does nothing, so it has none. */
export function hasTrait({ type, muted }: GraphNode, trait: NodeTrait): boolean {
  return !muted && declarationOf(type)?.traits?.includes(trait) === true;
}

/** As it is set, or its default. A link may override it. */
export function valueOf({ type, parameters }: GraphNode, name: string): ParameterValue | undefined {
  return own(parameters, name) ?? own(declarationOf(type)?.parameters, name)?.default;
}

/** The outputs that this one is made from, in the order of its node's inputs. One that only lends its grid is not among them. */
export function feedersOf(document: GraphDocument, address: SocketAddress): SocketAddress[] {
  const { type, muted } = document.nodes[address.node];
  const inputs = Object.keys(declarationOf(type)?.inputs ?? {}).filter((socket) => socket !== 'like');
  const links = muted
    ? [passedLink(document, address)]
    : inputs.map((socket) => linkInto(document, { node: address.node, socket }));
  return links.flatMap((link) => (link && own(document.nodes, link.from.node) ? link.from : []));
}
