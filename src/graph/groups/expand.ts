import { InputError } from '../../core/errors.ts';
import type { GraphDocument, GraphNode, Link, ParameterValue, SocketAddress } from '../document.ts';
import { passedLink } from '../links.ts';
import { own } from '../own.ts';
import { declarationAt } from './declare.ts';
import { GROUP_INPUT, GROUP_OUTPUT, groupNameOf, insideOf, linkInto, linkOut, REROUTE } from './group.ts';

/** Groups within groups multiply, so a small file could stand for more nodes than memory holds. */
export const MOST_EXPANDED_NODES = 5000;

/** Joins the ids of group nodes and of a node within them, as in `cut/shell`. */
export const SEPARATOR = '/';

/** One use of a graph: the document itself, or the inside of one group node. */
interface Scope {
  readonly graph: GraphDocument;
  readonly prefix: string;
  readonly outer?: { readonly scope: Scope; readonly node: string };
}

/** What comes to an input: an output of the expanded document, or the value of a group node's parameter. */
export type Feed =
  | { readonly from: SocketAddress }
  | { readonly value: ParameterValue; readonly owner: readonly string[]; readonly parameter: string };

/** The same graph of built-in nodes alone, with no groups, reroutes or layout. It is what the engine plans. */
export function expand(document: GraphDocument): GraphDocument {
  const nodes: [string, GraphNode][] = [];
  const links: Link[] = [];
  let count = 0;

  function add(scope: Scope): void {
    const { graph, prefix } = scope;
    const linked = new Map<string, string[]>();
    for (const { to } of graph.links) linked.set(to.node, [...(linked.get(to.node) ?? []), to.socket]);
    for (const [id, node] of Object.entries(graph.nodes)) {
      if (scope.outer && ++count > MOST_EXPANDED_NODES)
        throw new InputError(`The graph's groups expand to more than the limit of ${MOST_EXPANDED_NODES} nodes`);
      if (isStructure(scope, node)) continue;
      const inner = scopeOf(scope, id);
      if (inner) {
        if (!node.muted) add(inner);
        continue;
      }
      let made = node;
      for (const socket of linked.get(id) ?? []) {
        const feed = feedInto(scope, { node: id, socket });
        if (feed && 'from' in feed) links.push({ from: feed.from, to: { node: prefix + id, socket } });
        else if (feed) made = { ...made, parameters: { ...made.parameters, [socket]: feed.value } };
      }
      nodes.push([prefix + id, made]);
    }
  }

  const plain = ({ type }: GraphNode): boolean => type !== REROUTE && groupNameOf(document, type) === undefined;
  if (Object.values(document.nodes).every(plain))
    return { version: document.version, nodes: document.nodes, links: document.links };
  add({ graph: document, prefix: '' });
  const ids = new Set<string>();
  for (const [id] of nodes) {
    if (ids.has(id)) throw new InputError(`The node "${id}" has the name of a node in a group`);
    ids.add(id);
  }
  return { version: document.version, nodes: Object.fromEntries(nodes), links };
}

/** Where an output is in the expanded document. `path` holds the group nodes that its node lies in, from the outermost. */
export function expandedOutput(
  document: GraphDocument,
  path: readonly string[],
  address: SocketAddress,
): SocketAddress | undefined {
  const feed = outputFeed(document, path, address);
  return feed && 'from' in feed ? feed.from : undefined;
}

export function outputFeed(document: GraphDocument, path: readonly string[], address: SocketAddress): Feed | undefined {
  const scope = scopeAt(document, path);
  return scope && feedOf(scope, address);
}

/** What comes through the link into an input or a parameter, if there is one. */
export function inputFeed(document: GraphDocument, path: readonly string[], address: SocketAddress): Feed | undefined {
  const scope = scopeAt(document, path);
  return scope && feedInto(scope, address);
}

/** The graph inside the last of these group nodes, or the document itself. Undefined if there is no such way in. */
export function graphAt(document: GraphDocument, path: readonly string[]): GraphDocument | undefined {
  return scopeAt(document, path)?.graph;
}

/** The group nodes that a node of the expanded document lies in, and last its own id. */
export function pathTo(graph: GraphDocument, expandedId: string): string[] {
  if (own(graph.nodes, expandedId)) return [expandedId];
  for (const [id, { type }] of Object.entries(graph.nodes)) {
    const name = groupNameOf(graph, type);
    if (name !== undefined && expandedId.startsWith(id + SEPARATOR))
      return [id, ...pathTo(insideOf(graph, name), expandedId.slice(id.length + 1))];
  }
  return [expandedId];
}

function isStructure({ outer }: Scope, { type }: GraphNode): boolean {
  return type === REROUTE || (outer !== undefined && (type === GROUP_INPUT || type === GROUP_OUTPUT));
}

function scopeOf(scope: Scope, node: string): Scope | undefined {
  const name = groupNameOf(scope.graph, own(scope.graph.nodes, node)?.type);
  if (name === undefined) return undefined;
  return { graph: insideOf(scope.graph, name), prefix: scope.prefix + node + SEPARATOR, outer: { scope, node } };
}

function scopeAt(document: GraphDocument, path: readonly string[]): Scope | undefined {
  return path.reduce<Scope | undefined>((scope, node) => scope && scopeOf(scope, node), {
    graph: document,
    prefix: '',
  });
}

function nodesAround({ outer }: Scope): string[] {
  return outer ? [...nodesAround(outer.scope), outer.node] : [];
}

function feedInto(scope: Scope, address: SocketAddress): Feed | undefined {
  const link = linkInto(scope.graph, address);
  return link && feedOf(scope, link.from);
}

function feedOf(scope: Scope, address: SocketAddress): Feed | undefined {
  const { graph, prefix, outer } = scope;
  const { node, socket } = address;
  const { type, muted } = own(graph.nodes, node) ?? {};
  if (type === REROUTE) return feedInto(scope, { node, socket: 'input' });
  if (type === GROUP_INPUT && outer) {
    const given = outer.scope.graph.nodes[outer.node].parameters;
    const declared = declarationAt(outer.scope.graph, outer.node)?.parameters;
    // A wrong value goes on, null too, to be refused by the node that gets it.
    const value = given && Object.hasOwn(given, socket) ? given[socket] : own(declared, socket)?.default;
    const linked = feedInto(outer.scope, { node: outer.node, socket });
    return linked ?? (value === undefined ? undefined : { value, owner: nodesAround(scope), parameter: socket });
  }
  const inner = scopeOf(scope, node);
  if (!inner) return { from: { node: prefix + node, socket } };
  const link = muted ? passedLink(graph, address) : linkOut(inner.graph, socket);
  return link && feedOf(muted ? scope : inner, link.from);
}
