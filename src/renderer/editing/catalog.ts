import { extensionOf } from '../../formats/read/formats.ts';
import { meshExtensions } from '../../formats/write/mesh/formats.ts';
import type { NodeDeclaration } from '../../graph/declaration.ts';
import type { GraphDocument, GraphNode, LinkType, ParameterValue, SocketAddress } from '../../graph/document.ts';
import { declarationAt } from '../../graph/groups/declare.ts';
import { acceptedType, own } from '../../graph/links.ts';
import { surfaceParameters } from '../../graph/nodes/shared/surface-parameters.ts';
import { accepts } from '../../graph/parameters.ts';

export { declarationAt };

export type Side = 'input' | 'output';

export interface Socket {
  readonly id: string;
  readonly label: string;
  readonly type: LinkType;
}

/** Where links can start or end on a node of this type: its own sockets first, then its parameters. */
export function socketsOf(declaration: NodeDeclaration | undefined, side: Side): Socket[] {
  if (!declaration) return [];
  const declared = Object.entries(side === 'input' ? declaration.inputs : declaration.outputs);
  const sockets: Socket[] = declared.map(([id, { label, type }]) => ({ id, label, type }));
  if (side === 'output') return sockets;
  for (const [id, parameter] of Object.entries(declaration.parameters)) {
    const type = acceptedType(declaration, id);
    if (type) sockets.push({ id, label: parameter.label, type });
  }
  return sockets;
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
  // Export's settings for a surface do nothing to a volume file.
  if (declaration.id === 'export' && Object.hasOwn(surfaceParameters, parameter)) {
    const extension = extensionOf(String(valueOf(node, declaration, 'path')));
    if (!meshExtensions.some((each) => each === extension)) return false;
  }
  const conditions = Object.entries(declaration.parameters[parameter].when ?? {});
  return conditions.every(([other, values]) => values.includes(valueOf(node, declaration, other)));
}

/** The parameters that are on the node itself: those that matter now and are not advanced, and any with a link. */
export function parametersOnNode(node: GraphNode, declaration: NodeDeclaration, linked: readonly string[]): string[] {
  return Object.keys(declaration.parameters).filter(
    (name) => linked.includes(name) || (!declaration.parameters[name].advanced && applies(node, declaration, name)),
  );
}

/** `even-odd` is shown as "Even Odd", and `sdf` as "SDF". */
export function choiceLabel(choice: string): string {
  return choice
    .split('-')
    .map((word) => (/^[su]df$/.test(word) ? word.toUpperCase() : word.charAt(0).toUpperCase() + word.slice(1)))
    .join(' ');
}

/** The id that a new node of this type gets, if it is free. */
export function usualId(type: string): string {
  return type.replace(/^group:/, '');
}

/** What a node is called on the screen: "Shell", "Shell 2", or the name that the user gave it. */
export function titleOf(graph: GraphDocument, id: string): string {
  const type = own(graph.nodes, id)?.type ?? id;
  const label = declarationAt(graph, id)?.label;
  if (label === undefined) return type;
  const rest = id.startsWith(usualId(type)) ? id.slice(usualId(type).length) : id;
  return /^(-\d+)?$/.test(rest) && rest !== id ? label + rest.replace('-', ' ') : id;
}
