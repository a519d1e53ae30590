import { InputError } from '../../core/errors.ts';
import type { GraphDocument, Group, Link, ParameterValue, SocketAddress } from '../../graph/document.ts';
import {
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupNameOf,
  groupType,
  insideOf,
  linkOut,
  originOf,
  targetsOf,
} from '../../graph/groups/group.ts';
import { linkInto, upstreamOf } from '../../graph/links.ts';
import { pathsOf } from '../../graph/paths.ts';
import { COLUMN, makeRoom } from './arrange.ts';
import { declarationAt, socketAt, titleOf, valueOf } from './catalog.ts';
import { cornerOf, fragmentOf, insertFragment, isGroupEnd } from './fragment.ts';
import { addSocket, withEnd } from './group-sockets.ts';
import type { Inserted } from './insert.ts';
import { connect, downstreamOf } from './links.ts';
import { addNode, freeId, freeName, layoutOf, moveNodes, removeNodes, setParameter, toggleMuted } from './nodes.ts';

/** Puts one node of a new group in place of these. Links that cross become its sockets, and files its inputs. */
export function makeGroup(graph: GraphDocument, selected: readonly string[]): Inserted {
  const ids = selected.filter((id) => !isGroupEnd(graph.nodes[id]));
  if (ids.length === 0) throw new InputError('Group Input and Group Output stay in their own group.');
  const after = new Set(ids.flatMap((id) => [...downstreamOf(graph, id)]));
  const between = [...upstreamOf(graph, ids)].find((id) => after.has(id) && !ids.includes(id));
  if (between !== undefined)
    throw new InputError(`${titleOf(graph, between)} lies between the selected nodes. Select it too.`);

  const name = freeName('group', Object.keys(graph.groups ?? {}));
  const rest = removeNodes(graph, ids);
  const id = freeId(rest, name);
  const fragment = fragmentOf(graph, ids);
  let inside: GraphDocument = { ...fragment, groups: graph.groups, sockets: { inputs: [], outputs: [] } };
  [inside] = withEnd(withEnd(inside, 'input')[0], 'output');
  let outside = addNode(rest, id, { type: groupType(name) }, cornerOf(fragment));

  /** The inner end of the group's socket for each output whose links cross. */
  const ends = new Map<string, SocketAddress>();
  for (const { from, to } of graph.links) {
    if (ids.includes(from.node) === ids.includes(to.node)) continue;
    const side = ids.includes(to.node) ? 'input' : 'output';
    const key = JSON.stringify([from.node, from.socket]);
    let end = ends.get(key);
    if (!end) {
      const type = (socketAt(graph, from, 'output') ?? socketAt(graph, to, 'input'))?.type ?? 'geometry';
      [inside, end] = addSocket(inside, side, (side === 'input' ? to : from).socket, type);
      ends.set(key, end);
    }
    const outer = { node: id, socket: end.socket };
    inside = connect(inside, side === 'input' ? { from: end, to } : { from, to: end });
    outside = connect(outside, side === 'input' ? { from, to: outer } : { from: outer, to });
    if (side === 'input') outside = setParameter(outside, id, end.socket, defaultBehind(graph, from));
  }
  const paths = pathsOf(fragment).toSorted((a, b) => a.parameter.access.localeCompare(b.parameter.access));
  for (const {
    node,
    name: parameter,
    path,
    parameter: { access },
  } of paths) {
    const to = { node, socket: parameter };
    if (linkInto(inside, to)) continue;
    const [grown, from] = addSocket(inside, 'input', access === 'read' ? 'file' : 'output', 'setting');
    inside = setParameter(connect(grown, { from, to }), node, parameter, undefined);
    outside = setParameter(outside, id, from.socket, path || undefined);
  }
  if (inside.sockets?.outputs.length === 0) inside = withResult(inside);

  const { nodes, links, layout, sockets } = inside;
  const groups = { ...graph.groups, [name]: { nodes, links, layout, sockets } as Group };
  return { document: closeGap({ ...outside, groups }, id), id };
}

/** The default of the enclosing group's input that an output stems from. A new group on its way must hand that on. */
function defaultBehind(graph: GraphDocument, output: SocketAddress): ParameterValue | undefined {
  const { node, socket } = originOf(graph, output);
  const [target] = graph.nodes[node].type === GROUP_INPUT ? targetsOf(graph, { name: socket }) : [];
  const declaration = target && declarationAt(graph, target.node);
  if (!declaration || !Object.hasOwn(declaration.parameters, target.socket)) return undefined;
  return valueOf(graph.nodes[target.node], declaration, target.socket);
}

/** A group that feeds nothing gives what it exports or ends in, so that it can be viewed. */
function withResult(inside: GraphDocument): GraphDocument {
  const last = Object.keys(inside.nodes)
    .filter((id) => !isGroupEnd(inside.nodes[id]) && !inside.links.some(({ from }) => from.node === id))
    .toSorted((a, b) => layoutOf(inside, b).x - layoutOf(inside, a).x);
  const [from] = last.flatMap((node) => {
    const { outputs = {}, inputs = {} } = declarationAt(inside, node) ?? {};
    const fed = Object.keys(inputs).flatMap((socket) => linkInto(inside, { node, socket })?.from ?? []);
    return Object.keys(outputs).length > 0 ? Object.keys(outputs).map((socket) => ({ node, socket })) : fed;
  });
  const type = from && socketAt(inside, from, 'output')?.type;
  if (!type) return inside;
  const [grown, to] = addSocket(inside, 'output', from.socket, type);
  return connect(grown, { from, to });
}

/** Draws what follows a node up to it. */
function closeGap(graph: GraphDocument, id: string): GraphDocument {
  const following = [...downstreamOf(graph, id)].filter((other) => other !== id);
  const gap = Math.min(...following.map((other) => layoutOf(graph, other).x)) - layoutOf(graph, id).x - COLUMN;
  if (following.length === 0 || gap <= 0) return graph;
  const places = following.map((other) => [other, { ...layoutOf(graph, other), x: layoutOf(graph, other).x - gap }]);
  const closed = moveNodes(graph, Object.fromEntries(places));
  return makeRoom(
    closed,
    closed.links.filter(({ to }) => following.includes(to.node)),
  );
}

/** Puts the nodes of a group in place of a node that stands for it, with that node's values. */
export function ungroup(graph: GraphDocument, id: string): { document: GraphDocument; ids: string[] } {
  const name = groupNameOf(graph, graph.nodes[id].type);
  const declaration = declarationAt(graph, id);
  if (name === undefined || !declaration) return { document: graph, ids: [] };
  const inside = insideOf(graph, name);
  const members = Object.keys(inside.nodes).filter((each) => !isGroupEnd(inside.nodes[each]));
  const placed = insertFragment(removeNodes(graph, [id]), fragmentOf(inside, members), layoutOf(graph, id));
  const moved = ({ node, socket }: SocketAddress): SocketAddress => ({ node: placed.names.get(node) ?? '', socket });
  let { document } = placed;
  const links: Link[] = [];

  function lead(from: SocketAddress, to: SocketAddress): void {
    const outer = inside.nodes[from.node].type === GROUP_INPUT;
    const source = outer ? linkInto(graph, { node: id, socket: from.socket })?.from : moved(from);
    if (source) return void links.push({ from: source, to });
    if (!declaration || !Object.hasOwn(declaration.parameters, from.socket)) return;
    const value = valueOf(graph.nodes[id], declaration, from.socket);
    if (Object.hasOwn(declarationAt(document, to.node)?.parameters ?? {}, to.socket)) {
      document = setParameter(document, to.node, to.socket, value);
      return;
    }
    // A reroute holds no value, so a node has to.
    const [type, socket] = typeof value === 'number' ? ['value', 'value'] : ['vector', 'vector'];
    const node = freeId(document, type);
    const { x, y } = layoutOf(document, to.node);
    document = addNode(document, node, { type, parameters: { [socket]: value } }, { x: x - COLUMN, y });
    links.push({ from: { node, socket }, to });
  }

  for (const { from, to } of inside.links) {
    if (inside.nodes[from.node].type === GROUP_INPUT && inside.nodes[to.node].type !== GROUP_OUTPUT)
      lead(from, moved(to));
  }
  for (const { from, to } of graph.links) {
    const inner = from.node === id && linkOut(inside, from.socket);
    if (inner) lead(inner.from, to);
  }
  const ids = [...placed.names.values()];
  const linked = links.reduce(connect, document);
  const muted = graph.nodes[id].muted
    ? toggleMuted(
        linked,
        ids.filter((each) => !linked.nodes[each].muted),
      )
    : linked;
  return {
    document: makeRoom(
      muted,
      links.filter(({ to }) => !ids.includes(to.node)),
    ),
    ids,
  };
}
