import type { NodeDeclaration, SocketType } from '../../graph/declaration.ts';
import type { GraphDocument, GraphNode, ParameterValue, SocketAddress } from '../../graph/document.ts';
import { acceptedType, own } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import { accepts } from '../../graph/parameters.ts';

export type Side = 'input' | 'output';

export interface Socket {
  readonly id: string;
  readonly label: string;
  readonly type: SocketType;
}

/** Where links can start or end on a node of this type: its own sockets first, then its parameters. */
export function socketsOf(declaration: NodeDeclaration | undefined, side: Side): Socket[] {
  if (!declaration) return [];
  const declared = Object.entries(side === 'input' ? declaration.inputs : declaration.outputs);
  const sockets = declared.map(([id, { label, type }]) => ({ id, label, type }));
  if (side === 'output') return sockets;
  for (const [id, parameter] of Object.entries(declaration.parameters)) {
    const type = acceptedType(declaration, id);
    if (type && type !== 'setting') sockets.push({ id, label: parameter.label, type });
  }
  return sockets;
}

export function declarationAt(document: GraphDocument, node: string): NodeDeclaration | undefined {
  return declarationOf(own(document.nodes, node)?.type ?? '');
}

export function socketAt(document: GraphDocument, address: SocketAddress, side: Side): Socket | undefined {
  return socketsOf(declarationAt(document, address.node), side).find(({ id }) => id === address.socket);
}

/** What a control shows. A value that a file got wrong is reported by the evaluation, and the default shown. */
export function valueOf(node: GraphNode, declaration: NodeDeclaration, name: string): ParameterValue {
  const parameter = declaration.parameters[name];
  const given = own(node.parameters, name);
  const outOfRange = typeof given === 'number' && typeof parameter.default === 'number';
  return outOfRange || accepts(parameter, given) ? given : parameter.default;
}

/** Whether a parameter has an effect, given the node's other values. */
export function applies(node: GraphNode, declaration: NodeDeclaration, parameter: string): boolean {
  const conditions = Object.entries(declaration.parameters[parameter].when ?? {});
  return conditions.every(([other, values]) => values.includes(valueOf(node, declaration, other)));
}

/** The parameters that are on the node itself: those that matter now and are not advanced, and any with a link. */
export function parametersOnNode(node: GraphNode, declaration: NodeDeclaration, linked: readonly string[]): string[] {
  return Object.keys(declaration.parameters).filter(
    (name) => linked.includes(name) || (!declaration.parameters[name].advanced && applies(node, declaration, name)),
  );
}

/** What Blender and Houdini call the same thing, for those who search by those names. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  shape: 'primitive cube sphere torus',
  repair: 'merge by distance recalculate normals clean up',
  'sample-surface': 'distribute points on faces scatter',
  threshold: 'mesh to volume sdf grid remesh vdb from polygons',
  shell: 'solidify hollow',
  offset: 'dilate erode shrink fatten',
  smooth: 'blur',
  'sdf-boolean': 'union difference intersect vdb combine',
  'volume-to-mesh': 'grid to mesh remesh convert vdb',
};

/** The node types whose name or description has every word of the query, best first. */
export function searchCatalog(declarations: readonly NodeDeclaration[], query: string): NodeDeclaration[] {
  const phrase = query.trim().toLowerCase();
  const has = (text: string): boolean => phrase.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  const tests: ((declaration: NodeDeclaration) => boolean)[] = [
    ({ label }) => label.toLowerCase() === phrase,
    ({ label }) => label.toLowerCase().startsWith(phrase),
    ({ label }) => has(label),
    ({ id }) => has(own(OTHER_NAMES, id) ?? ''),
    ({ label, category, description }) => has(`${label} ${category} ${description}`),
  ];
  return [...new Set(tests.flatMap((test) => declarations.filter(test)))];
}
