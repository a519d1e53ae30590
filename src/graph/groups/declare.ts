import type { NodeDeclaration, ParameterDeclaration, SocketDeclaration, SocketType } from '../declaration.ts';
import type { GraphDocument, GroupSocket, SocketAddress } from '../document.ts';
import { declarationOf } from '../nodes/index.ts';
import { own } from '../own.ts';
import { accepts } from '../parameters.ts';
import {
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupNameOf,
  groupType,
  insideOf,
  linkOut,
  originOf,
  REROUTE,
  targetsOf,
} from './group.ts';

const NOTHING = { inputs: {}, outputs: {}, parameters: {} };

/** The declaration of any node: of a built-in type, a group, a group's own ends or a reroute. */
export function declarationAt(graph: GraphDocument, node: string): NodeDeclaration | undefined {
  const type = own(graph.nodes, node)?.type ?? '';
  if (type !== REROUTE) return declarationIn(graph, type);
  const origin = originOf(graph, { node, socket: 'output' });
  const fed = own(graph.nodes, origin.node)?.type !== REROUTE;
  const carried = fed ? own(declarationAt(graph, origin.node)?.outputs, origin.socket) : undefined;
  return rerouteOf(carried ?? neededBy(graph, node));
}

/** The declaration of a type of node, as this graph knows it. */
export function declarationIn(graph: GraphDocument, type: string): NodeDeclaration | undefined {
  const name = groupNameOf(graph, type);
  if (name !== undefined) return groupDeclaration(graph, name);
  if (type === REROUTE) return rerouteOf({ type: 'geometry' });
  if (!graph.sockets) return declarationOf(type);
  const ends = { ...NOTHING, id: type, category: 'Group' } as const;
  if (type === GROUP_INPUT) {
    const outputs = innerEnds(graph.sockets.inputs);
    return { ...ends, label: 'Group Input', description: 'What the group is given from outside.', outputs };
  }
  if (type !== GROUP_OUTPUT) return declarationOf(type);
  const inputs = innerEnds(graph.sockets.outputs);
  return { ...ends, label: 'Group Output', description: 'What the group gives.', inputs };
}

/** `voxelSize` is shown as "Voxel Size", and `hollow-cut` as "Hollow Cut". */
export function labelOf(name: string): string {
  return name
    .replaceAll(/(?<=\p{Ll})(?=[\p{Lu}\d])|[-_]+/gu, ' ')
    .replaceAll(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());
}

function innerEnds(sockets: readonly GroupSocket[]): Record<string, SocketDeclaration> {
  // A setting is only ever an inner end, and those are gone before anything runs.
  return Object.fromEntries(
    sockets.map(({ name, type }) => [name, { type: type as SocketType, label: labelOf(name), width: 'any' }]),
  );
}

/** A reroute that nothing feeds keeps the type of what it feeds. */
function neededBy(graph: GraphDocument, reroute: string): Pick<SocketDeclaration, 'type' | 'width'> {
  const reached = new Set([reroute]);
  for (const id of reached) {
    for (const { to } of graph.links.filter(({ from }) => from.node === id)) {
      if (graph.nodes[to.node].type === REROUTE) {
        reached.add(to.node);
        continue;
      }
      const { inputs, parameters } = declarationAt(graph, to.node) ?? NOTHING;
      const parameter = own<ParameterDeclaration>(parameters, to.socket);
      const type = own<SocketDeclaration>(inputs, to.socket)?.type;
      return { type: type ?? (parameter?.type === 'vector' ? 'vector' : 'number'), width: 'any' };
    }
  }
  return { type: 'geometry' };
}

function rerouteOf({ type }: Pick<SocketDeclaration, 'type'>): NodeDeclaration {
  return {
    id: REROUTE,
    label: 'Reroute',
    category: 'Layout',
    description: 'A point to lead links through. It changes nothing.',
    keywords: 'dot knot',
    inputs: { input: { type, label: 'Input', width: 'any' } },
    outputs: { output: { type, label: 'Output', width: 'any' } },
    parameters: {},
  };
}

/** A declaration depends on the groups within, so it is kept for as long as all groups are the same. */
const declared = new WeakMap<object, Map<string, NodeDeclaration>>();

function groupDeclaration(document: GraphDocument, name: string): NodeDeclaration {
  const { groups = {} } = document;
  const known = declared.get(groups) ?? new Map<string, NodeDeclaration>();
  declared.set(groups, known);
  const declaration = known.get(name) ?? declareGroup(insideOf(document, name), name);
  known.set(name, declaration);
  return declaration;
}

function declareGroup(inside: GraphDocument, name: string): NodeDeclaration {
  const inputs: Record<string, SocketDeclaration> = {};
  const outputs: Record<string, SocketDeclaration> = {};
  const parameters: Record<string, ParameterDeclaration> = {};
  for (const socket of inside.sockets?.inputs ?? []) {
    const { type } = socket;
    const label = labelOf(socket.name);
    const targets = targetsOf(inside, socket);
    if (type === 'number' || type === 'vector' || type === 'setting') {
      const [parameter = plainParameter(type)] = targets.flatMap((target) => parameterAt(inside, target) ?? []);
      parameters[socket.name] = { ...parameter, label, advanced: false, when: undefined };
    } else {
      const within = targets.flatMap(({ node, socket: id }) => own(declarationAt(inside, node)?.inputs, id) ?? []);
      const needed = within.find(({ optional }) => !optional);
      inputs[socket.name] = { ...(needed ?? within[0]), type, label, optional: !needed };
    }
  }
  for (const socket of inside.sockets?.outputs ?? []) {
    const from = linkOut(inside, socket.name)?.from;
    const origin = from && originOf(inside, from);
    const within = origin && own(declarationAt(inside, origin.node)?.outputs, origin.socket);
    outputs[socket.name] = { ...within, type: socket.type as SocketType, label: labelOf(socket.name) };
  }
  const members = Object.keys(inside.nodes)
    .filter((id) => ![GROUP_INPUT, GROUP_OUTPUT, REROUTE].includes(inside.nodes[id].type))
    .map((id) => declarationAt(inside, id)?.label ?? inside.nodes[id].type);
  const description = `A group of ${[...new Set(members)].toSorted().join(', ') || 'no nodes'}.`;
  return { id: groupType(name), label: labelOf(name), category: 'Group', description, inputs, outputs, parameters };
}

/** The parameter, with the node's own value as its default. */
function parameterAt(inside: GraphDocument, { node, socket }: SocketAddress): ParameterDeclaration | undefined {
  const parameter = own(declarationAt(inside, node)?.parameters, socket);
  const given = own(inside.nodes[node].parameters, socket);
  return parameter && accepts(parameter, given)
    ? ({ ...parameter, default: given } as ParameterDeclaration)
    : parameter;
}

function plainParameter(type: 'number' | 'vector' | 'setting'): ParameterDeclaration {
  const described = { label: '', description: 'An input of the group.' };
  if (type === 'setting') return { ...described, type: 'text', default: '' };
  return type === 'number' ? { ...described, type, default: 0 } : { ...described, type, default: [0, 0, 0] };
}
