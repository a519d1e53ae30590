import type { NodeDeclaration, SocketDeclaration } from './declaration.ts';
import type { GraphDocument, Link, LinkType, SocketAddress } from './document.ts';
import { declarationAt } from './groups/declare.ts';
import { GROUP_INPUT, linkInto, originOf, REROUTE } from './groups/group.ts';
import { own } from './own.ts';
import type { Quantity } from '../field/field.ts';

export { linkInto, own };

/** What a link to this input or parameter must carry. */
export function acceptedType(declaration: NodeDeclaration, name: string): LinkType | undefined {
  const parameter = own(declaration.parameters, name)?.type;
  if (parameter === undefined) return own(declaration.inputs, name)?.type;
  if (parameter === 'number' || parameter === 'integer') return 'number';
  return parameter === 'vector' ? parameter : 'setting';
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
  const [source, target] = [from, to].map(({ node }) => declarationAt(document, node));
  const given = source && own(source.outputs, from.socket)?.type;
  const accepted = target && acceptedType(target, to.socket);
  if (source && !given) return `${source.label} has no output "${from.socket}"`;
  if (target && !accepted) return `${target.label} has no input "${to.socket}"`;
  if (!source || !target) return undefined;
  if (given === accepted) return given === 'field' ? fieldProblem(document, from, target, to.socket) : undefined;
  return `${source.label} gives a ${given}, but this input of ${target.label} takes a ${accepted}`;
}

/** Why a field is not of the kind that an input needs, as far as declarations tell. */
function fieldProblem(
  document: GraphDocument,
  from: SocketAddress,
  target: NodeDeclaration,
  input: string,
): string | undefined {
  const { node, socket } = originOf(document, from);
  const { type, muted } = document.nodes[node];
  const source = declarationAt(document, node);
  const [given, needed] = [own(source?.outputs, socket), target.inputs[input]];
  if (!source || !given || muted || type === GROUP_INPUT || type === REROUTE) return undefined;
  const [has, wants] = [givesVectors(document, from) ? 3 : (given.width ?? 1), needed.width ?? 1];
  if (has !== wants && has !== 'any' && wants !== 'any') {
    const count = (width: SocketDeclaration['width']): string => (width === 1 ? 'one number' : 'three numbers');
    return `${source.label} gives ${count(has)} at each point, but this input of ${target.label} takes ${count(wants)}`;
  }
  if (!needed.quantity || mayGive(document, from, needed.quantity)) return undefined;
  const kind = needed.quantity === 'winding' ? 'a winding number' : `a field of ${needed.quantity}`;
  return `${target.label} takes ${kind}, which this output of ${source.label} is not`;
}

/** An output of any width is as wide as the widest of such inputs, so those are followed to where they begin. */
function givesVectors(document: GraphDocument, output: SocketAddress): boolean {
  const outputs = new Map([[JSON.stringify(output), output]]);
  for (const { node, socket } of outputs.values()) {
    const declaration = declarationAt(document, node);
    // What a group gives is known once it is expanded.
    if (!declaration || declaration.category === 'Group') continue;
    const { muted, parameters } = document.nodes[node];
    const { width, scalarWhen = {} } = own(declaration.outputs, socket) ?? {};
    if (muted || Object.entries(scalarWhen).some(([name, value]) => parameters?.[name] === value)) continue;
    if (width === 3) return true;
    for (const [name, input] of width === 'any' ? Object.entries(declaration.inputs) : []) {
      const from = input.width === 'any' ? linkInto(document, { node, socket: name })?.from : undefined;
      if (from) outputs.set(JSON.stringify(from), from);
    }
  }
  return false;
}

/** A node that takes fields may give one of the kind that it is given, so those are followed to where they begin. */
function mayGive(document: GraphDocument, output: SocketAddress, quantity: Quantity): boolean {
  const outputs = new Map([[JSON.stringify(output), output]]);
  for (const { node, socket } of outputs.values()) {
    const declaration = declarationAt(document, node);
    if (!declaration) return true;
    const declared = document.nodes[node].muted ? undefined : own(declaration.outputs, socket)?.quantity;
    // What a group gives, unless it declares that, is known once it is expanded.
    if (declared === quantity || (!declared && declaration.category === 'Group')) return true;
    for (const [name, { type, optional }] of declared ? [] : Object.entries(declaration.inputs)) {
      const from = type === 'field' ? linkInto(document, { node, socket: name })?.from : undefined;
      if (from) outputs.set(JSON.stringify(from), from);
      else if (type === 'field' && !optional) return true;
    }
  }
  return false;
}

/** The input that a muted node passes to this output: the first of its type that is linked. */
export function passedLink(document: GraphDocument, { node, socket }: SocketAddress): Link | undefined {
  const declaration = declarationAt(document, node);
  const type = own(declaration?.outputs, socket)?.type;
  return Object.entries(declaration?.inputs ?? {})
    .filter(([, input]) => input.type === type)
    .map(([name]) => linkInto(document, { node, socket: name }))
    .find((link) => link !== undefined);
}
