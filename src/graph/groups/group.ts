import type { GraphDocument, Group, GroupSocket, Link, SocketAddress } from '../document.ts';
import { own } from '../own.ts';

// The types of node that only give a graph its structure. None is left once a document is expanded.
export const GROUP_INPUT = 'group-input';
export const GROUP_OUTPUT = 'group-output';
/** It passes whatever comes to its socket `input` on to its socket `output`. */
export const REROUTE = 'reroute';
const PREFIX = 'group:';

export function groupType(name: string): string {
  return PREFIX + name;
}

/** The name of the group that nodes of this type stand for, if the document has it. */
export function groupNameOf({ groups }: GraphDocument, type: string | undefined): string | undefined {
  const name = type?.startsWith(PREFIX) ? type.slice(PREFIX.length) : undefined;
  return name !== undefined && own(groups, name) ? name : undefined;
}

/** A group's own graph, in a form that all functions of documents take. */
export function insideOf({ version, groups = {} }: GraphDocument, name: string): GraphDocument {
  return { ...groups[name], version, groups };
}

/** The groups that these nodes use, however deep. */
export function groupsUsedBy(document: GraphDocument, nodes: Group['nodes']): Set<string> {
  const namesIn = (some: Group['nodes']): string[] =>
    Object.values(some).flatMap(({ type }) => groupNameOf(document, type) ?? []);
  const used = new Set(namesIn(nodes));
  for (const name of used) for (const inner of namesIn(insideOf(document, name).nodes)) used.add(inner);
  return used;
}

export function linkInto({ links }: GraphDocument, { node, socket }: SocketAddress): Link | undefined {
  return links.find(({ to }) => to.node === node && to.socket === socket);
}

/** The output behind any reroutes. One that nothing feeds is its own origin. */
export function originOf(graph: GraphDocument, address: SocketAddress): SocketAddress {
  const passed = new Set<string>();
  while (own(graph.nodes, address.node)?.type === REROUTE && !passed.has(address.node)) {
    passed.add(address.node);
    address = linkInto(graph, { node: address.node, socket: 'input' })?.from ?? address;
  }
  return address;
}

/** The inputs and parameters that a group's input leads to, past any reroutes, in the order of their names. */
export function targetsOf(inside: GraphDocument, { name }: Pick<GroupSocket, 'name'>): SocketAddress[] {
  return inside.links
    .filter(({ from, to }) => {
      const { node, socket } = originOf(inside, from);
      return socket === name && inside.nodes[node].type === GROUP_INPUT && inside.nodes[to.node].type !== REROUTE;
    })
    .map(({ to }) => to)
    .toSorted((a, b) => (`${a.node} ${a.socket}` < `${b.node} ${b.socket}` ? -1 : 1));
}

/** What feeds a group's output. */
export function linkOut(inside: GraphDocument, socket: string): Link | undefined {
  return inside.links.find(({ to }) => to.socket === socket && inside.nodes[to.node].type === GROUP_OUTPUT);
}
