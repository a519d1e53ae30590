import type { GraphDocument } from '../document.ts';
import { own } from '../own.ts';
import { declarationAt } from './declare.ts';
import { GROUP_INPUT, GROUP_OUTPUT, groupNameOf, insideOf } from './group.ts';

/** Far more than anyone nests, and few enough to follow by recursion. */
export const DEEPEST_GROUPS = 32;

/** A socket is also a parameter's name in `--set`, where a dot ends the node's id and a hyphen is a capital. */
export const SOCKET_NAME = /^\p{L}[\p{L}\d_]*$/u;

/** Why the groups cannot be expanded: one holds itself, or they lie too deep. */
export function nestingProblem(document: GraphDocument): string | undefined {
  const depths = new Map<string, number>();
  let problem: string | undefined;
  function depthOf(name: string, around: readonly string[]): number {
    if (around.includes(name)) problem ??= `the group "${name}" holds itself`;
    if (around.length > DEEPEST_GROUPS) return Infinity;
    if (problem) return 0;
    const types = Object.values(insideOf(document, name).nodes).map(({ type }) => type);
    const inner = [...new Set(types)].flatMap((type) => groupNameOf(document, type) ?? []);
    const depth = depths.get(name) ?? 1 + Math.max(0, ...inner.map((each) => depthOf(each, [...around, name])));
    depths.set(name, depth);
    return depth;
  }
  const deep = Object.keys(document.groups ?? {}).some((name) => depthOf(name, []) > DEEPEST_GROUPS);
  return problem ?? (deep ? `its groups are nested past the limit of ${DEEPEST_GROUPS} levels` : undefined);
}

/** A socket of a group that is misnamed, or that a link or a value names in vain. Expanding would pass over those. */
export function socketProblem(graph: GraphDocument): string | undefined {
  for (const side of [graph.sockets?.inputs ?? [], graph.sockets?.outputs ?? []]) {
    const names = side.map(({ name }) => name);
    const bad = names.find((name, index) => !SOCKET_NAME.test(name) || names.indexOf(name) < index);
    if (bad !== undefined) return `the socket name "${bad}" is used twice, or is not made of letters and digits`;
  }
  for (const [id, { type, parameters = {} }] of Object.entries(graph.nodes)) {
    const isEnd = type === GROUP_INPUT || type === GROUP_OUTPUT;
    const declaration = (isEnd || groupNameOf(graph, type) !== undefined) && declarationAt(graph, id);
    if (!declaration) continue;
    const strays = [
      ...Object.keys(parameters).filter((name) => !own(declaration.parameters, name)),
      ...graph.links.flatMap(({ from, to }) => {
        if (from.node === id) return own(declaration.outputs, from.socket) ? [] : from.socket;
        const known = own(declaration.inputs, to.socket) ?? own(declaration.parameters, to.socket);
        return to.node === id && !known ? to.socket : [];
      }),
    ];
    if (strays.length > 0) return `the node "${id}" has no socket "${strays[0]}"`;
  }
  return undefined;
}
