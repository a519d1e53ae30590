import type { GraphDocument, Link, SocketAddress } from '../../graph/document.ts';
import { originOf, REROUTE, targetsOf } from '../../graph/groups/group.ts';
import { closesCycle, linkInto, passedLink, typeProblem } from '../../graph/links.ts';
import { declarationAt, socketAt, socketsOf, titleOf } from './catalog.ts';

export function sameSocket(a: SocketAddress | undefined, b: SocketAddress | undefined): boolean {
  return a?.node === b?.node && a?.socket === b?.socket;
}

/** An input takes one link, so its address names the link. */
export function linkId({ to }: Link): string {
  return `${to.node}/${to.socket}`;
}

/** The node and all that depend on it. */
export function downstreamOf(document: GraphDocument, node: string): Set<string> {
  const reached = new Set([node]);
  for (const id of reached) {
    for (const { from, to } of document.links) if (from.node === id) reached.add(to.node);
  }
  return reached;
}

const NOUNS = {
  geometry: 'geometry',
  field: 'a field',
  volume: 'a volume',
  number: 'a number',
  vector: 'a vector',
  setting: 'a setting',
};

/** The socket of Group Input and Group Output that stands for a new one. */
export const NEW_SOCKET = '+';

/** Why this link cannot be made, or undefined if it can. */
export function refusalOf(document: GraphDocument, link: Link): string | undefined {
  const { from, to } = link;
  const output = socketAt(document, from, 'output');
  const input = socketAt(document, to, 'input');
  if (from.node === to.node) return 'A node cannot feed itself.';
  if (from.socket === NEW_SOCKET || to.socket === NEW_SOCKET) {
    if (output?.type === 'setting') return 'A group gives no settings.';
    return (output ?? input) ? undefined : 'Link a new socket to a node within the group.';
  }
  if (!output || !input) return 'A node of unknown type cannot take new links.';
  if (closesCycle(document, link)) {
    const [early, late] = [to, from].map(({ node }) => titleOf(document, node));
    return `That would make a cycle: ${late} already depends on ${early}.`;
  }
  // A reroute takes on the type of what feeds it.
  const rerouted = document.nodes[to.node].type === REROUTE;
  if (output.type !== input.type && !rerouted)
    return `“${input.label}” takes ${NOUNS[input.type]}, not ${NOUNS[output.type]}.`;
  if (output.type === 'setting') {
    const shared = targetsOf(document, { name: from.socket }).some(({ socket }) => socket === to.socket);
    return shared && !rerouted ? undefined : `“${output.label}” is another kind of setting than “${input.label}”.`;
  }
  const linked = connect(document, link);
  const origin = originOf(linked, from);
  const problem = linked.links
    .filter((other) => sameSocket(other.to, to) || (rerouted && sameSocket(originOf(linked, other.from), origin)))
    .flatMap((other) => typeProblem(linked, other) ?? [])
    .at(0);
  return problem && `${problem}.`;
}

/** Adds the link in place of any that went into the same input. */
export function connect(document: GraphDocument, link: Link): GraphDocument {
  if (sameSocket(linkInto(document, link.to)?.from, link.from)) return document;
  return { ...document, links: [...document.links.filter(({ to }) => !sameSocket(to, link.to)), link] };
}

export function disconnect(document: GraphDocument, ids: readonly string[]): GraphDocument {
  const links = document.links.filter((link) => !ids.includes(linkId(link)));
  return links.length === document.links.length ? document : { ...document, links };
}

/** Every link that could be made from one node to another, main sockets first. */
export function possibleLinks(document: GraphDocument, source: string, target: string): Link[] {
  const outputs = socketsOf(declarationAt(document, source), 'output');
  const takesAny = document.nodes[target].type === REROUTE;
  return socketsOf(declarationAt(document, target), 'input')
    .flatMap((input) =>
      outputs
        .filter(({ type }) => takesAny || type === input.type)
        .map((output) => ({ from: { node: source, socket: output.id }, to: { node: target, socket: input.id } })),
    )
    .filter((link) => !refusalOf(document, link));
}

/** The two links that would replace `link` if a node that has none were dropped on it; undefined if it does not fit. */
export function splice(document: GraphDocument, node: string, link: Link): [Link, Link] | undefined {
  if (document.links.some(({ from, to }) => from.node === node || to.node === node)) return undefined;
  const into = possibleLinks(document, link.from.node, node).find(({ from }) => sameSocket(from, link.from));
  const onward =
    into && possibleLinks(connect(document, into), node, link.to.node).find(({ to }) => sameSocket(to, link.to));
  return into && onward && [into, onward];
}

/** Links what fed the node to what it fed, type by type, as muting it would. */
export function bypass(document: GraphDocument, node: string): GraphDocument {
  const links = document.links.flatMap((link) => {
    if (link.from.node !== node) return [link];
    const feed = passedLink(document, link.from);
    return feed ? [{ from: feed.from, to: link.to }] : [];
  });
  return { ...document, links };
}
