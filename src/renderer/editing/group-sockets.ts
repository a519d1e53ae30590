import type { GraphDocument, GroupSockets, Link, LinkType, SocketAddress } from '../../graph/document.ts';
import { SOCKET_NAME } from '../../graph/groups/check-groups.ts';
import { GROUP_INPUT, GROUP_OUTPUT, groupType, insideOf, targetsOf } from '../../graph/groups/group.ts';
import { COLUMN } from './arrange.ts';
import { socketAt, type Side } from './catalog.ts';
import { mapGraphs, withInside } from './group-definitions.ts';
import { connect, NEW_SOCKET } from './links.ts';
import { addNode, freeId, freeName, layoutOf, mapValues } from './nodes.ts';

const ENDS = { input: GROUP_INPUT, output: GROUP_OUTPUT };

function socketsIn({ sockets }: GraphDocument): GroupSockets {
  return sockets ?? { inputs: [], outputs: [] };
}

/** A group's inside with one more socket, and that socket's inner end. The node for it is added if it is missing. */
export function addSocket(
  inside: GraphDocument,
  side: Side,
  wanted: string,
  type: LinkType,
): [GraphDocument, SocketAddress] {
  const sockets = socketsIn(inside);
  const taken = sockets[`${side}s`].map((socket) => socket.name);
  const name = freeName(SOCKET_NAME.test(wanted) ? wanted : type, taken, '');
  const grown = { ...inside, sockets: { ...sockets, [`${side}s`]: [...sockets[`${side}s`], { name, type }] } };
  const [ended, node] = withEnd(grown, side);
  return [ended, { node, socket: name }];
}

/** The graph with a Group Input or Group Output node, and its id. */
export function withEnd(inside: GraphDocument, side: Side): [GraphDocument, string] {
  const ids = Object.keys(inside.nodes);
  const present = ids.find((id) => inside.nodes[id].type === ENDS[side]);
  if (present !== undefined) return [inside, present];
  const places = ids.map((id) => layoutOf(inside, id)).toSorted((a, b) => a.x - b.x);
  const { x = 0, y = 0 } = places.at(side === 'input' ? 0 : -1) ?? {};
  const id = freeId(inside, ENDS[side]);
  return [addNode(inside, id, { type: ENDS[side] }, { x: x + (side === 'input' ? -COLUMN : COLUMN), y }), id];
}

/** Makes a link. An end of it that is the empty socket of Group Input or Group Output becomes a new socket. */
export function connectOrExpose(graph: GraphDocument, link: Link): GraphDocument {
  const [end, other, side] =
    link.from.socket === NEW_SOCKET ? (['from', 'to', 'input'] as const) : (['to', 'from', 'output'] as const);
  if (link[end].socket !== NEW_SOCKET) return connect(graph, link);
  const type = socketAt(graph, link[other], side)?.type;
  if (!type) return graph;
  const [grown, { socket }] = addSocket(graph, side, link[other].socket, type);
  return connect(grown, { ...link, [end]: { node: link[end].node, socket } });
}

/** Makes an input or a parameter of a node within a group an input of the group. */
export function expose(inside: GraphDocument, to: SocketAddress): GraphDocument {
  const [ended, node] = withEnd(inside, 'input');
  return connectOrExpose(ended, { from: { node, socket: NEW_SOCKET }, to });
}

/** "Wall thickness" is `wallThickness`, which `--set` takes as that or as `wall-thickness`. Undefined if it cannot be. */
export function socketNameOf(label: string): string | undefined {
  const name = label
    .trim()
    .replaceAll(/[\s-]+(.)/gu, (_, letter: string) => letter.toUpperCase())
    .replace(/^./u, (letter) => letter.toLowerCase());
  return SOCKET_NAME.test(name) ? name : undefined;
}

/** Gives a group's socket another name, or with `undefined` removes it, inside and on every node of that group. */
export function renameSocket(
  document: GraphDocument,
  group: string,
  side: Side,
  name: string,
  next: string | undefined,
): GraphDocument {
  function relinked(graph: GraphDocument, type: string, end: 'from' | 'to'): GraphDocument {
    const links = graph.links.flatMap((link) => {
      const { node, socket } = link[end];
      if (socket !== name || graph.nodes[node].type !== type) return [link];
      return next === undefined ? [] : [{ ...link, [end]: { node, socket: next } }];
    });
    return { ...graph, links };
  }
  const renamed = (key: string): string[] => (key !== name ? [key] : next === undefined ? [] : [next]);

  const outside = mapGraphs(document, (graph) => ({
    ...relinked(graph, groupType(group), side === 'input' ? 'to' : 'from'),
    nodes: mapValues(graph.nodes, (node) => {
      if (side === 'output' || node.type !== groupType(group) || !node.parameters) return node;
      const entries = Object.entries(node.parameters).flatMap(([key, value]) => renamed(key).map((to) => [to, value]));
      return { ...node, parameters: Object.fromEntries(entries) };
    }),
  }));
  const inside = relinked(insideOf(outside, group), ENDS[side], side === 'input' ? 'from' : 'to');
  const list = socketsIn(inside)[`${side}s`].flatMap((socket) =>
    renamed(socket.name).map((to) => ({ ...socket, name: to })),
  );
  return withInside(outside, group, { ...inside, sockets: { ...socketsIn(inside), [`${side}s`]: list } });
}

/** Moves a socket one place up the group's node. */
export function raiseSocket(inside: GraphDocument, side: Side, index: number): GraphDocument {
  const list = socketsIn(inside)[`${side}s`];
  const swapped = list.toSpliced(index - 1, 2, list[index], list[index - 1]);
  return { ...inside, sockets: { ...socketsIn(inside), [`${side}s`]: swapped } };
}

/** A setting takes its kind from the parameter that it leads to, so it goes with its last link. */
export function withoutIdleSettings(document: GraphDocument): GraphDocument {
  for (const [group, { sockets }] of Object.entries(document.groups ?? {})) {
    const idle = sockets.inputs.find(
      (socket) => socket.type === 'setting' && targetsOf(insideOf(document, group), socket).length === 0,
    );
    if (idle) return withoutIdleSettings(renameSocket(document, group, 'input', idle.name, undefined));
  }
  return document;
}
