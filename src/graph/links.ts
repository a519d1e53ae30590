import type { NodeDeclaration, SocketType } from './declaration.ts';
import type { GraphDocument, Link, SocketAddress } from './document.ts';
import { declarationOf } from './nodes/index.ts';
import { own } from './own.ts';

export { own };

/** What a link to this name must carry: it is an input, or a number or vector parameter. */
export function acceptedType(declaration: NodeDeclaration, name: string): SocketType | undefined {
  const parameter = own(declaration.parameters, name)?.type;
  if (parameter === 'number' || parameter === 'integer') return 'number';
  return parameter === 'vector' ? parameter : own(declaration.inputs, name)?.type;
}

export function linkInto(document: GraphDocument, { node, socket }: SocketAddress): Link | undefined {
  return document.links.find(({ to }) => to.node === node && to.socket === socket);
}

/** These nodes, and all that feed them. */
export function upstreamOf(document: GraphDocument, nodes: Iterable<string>): Set<string> {
  const feeders = new Map<string, Set<string>>();
  for (const { from, to } of document.links)
    feeders.set(to.node, (feeders.get(to.node) ?? new Set<string>()).add(from.node));
  const found = new Set(nodes);
  for (const node of found) for (const feeder of feeders.get(node) ?? []) found.add(feeder);
  return found;
}

export function closesCycle(document: GraphDocument, { from, to }: Link): boolean {
  return upstreamOf(document, [from.node]).has(to.node);
}

/** Why the sockets of this link do not fit each other. A node of unknown type fits anything. */
export function typeProblem(document: GraphDocument, { from, to }: Link): string | undefined {
  const [source, target] = [from, to].map(({ node }) => declarationOf(own(document.nodes, node)?.type ?? ''));
  const given = source && own(source.outputs, from.socket)?.type;
  const accepted = target && acceptedType(target, to.socket);
  if (source && !given) return `${source.label} has no output "${from.socket}"`;
  if (target && !accepted) return `${target.label} has no input "${to.socket}"`;
  if (!source || !target || given === accepted) return undefined;
  return `${source.label} gives a ${given}, but this input of ${target.label} takes a ${accepted}`;
}

/** The input that a muted node passes to this output: the first of its type that is linked. */
export function passedLink(document: GraphDocument, { node, socket }: SocketAddress): Link | undefined {
  const declaration = declarationOf(document.nodes[node].type);
  const type = own(declaration?.outputs, socket)?.type;
  return Object.entries(declaration?.inputs ?? {})
    .filter(([, input]) => input.type === type)
    .map(([name]) => linkInto(document, { node, socket: name }))
    .find((link) => link !== undefined);
}
