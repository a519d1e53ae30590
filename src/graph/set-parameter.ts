import { InputError } from '../core/errors.ts';
import type { ParameterDeclaration } from './declaration.ts';
import type { GraphDocument } from './document.ts';
import { declarationAt } from './groups/declare.ts';
import { expand, pathTo } from './groups/expand.ts';
import { own } from './own.ts';
import { checkParameter, parseParameter } from './parameters.ts';

/** Turns a path that the user gave into one that the document can hold, as by making it absolute. */
export type ResolvePath = (path: string) => string;

/** The document after `--set node.parameter=value`. */
export function withSetting(document: GraphDocument, setting: string, resolve?: ResolvePath): GraphDocument {
  const at = setting.indexOf('=');
  if (at < 0) throw new InputError(`--set takes node.parameter=value, not "${setting}"`);
  return withParameter(document, setting.slice(0, at), setting.slice(at + 1), resolve);
}

/** The document with `node.parameter` set, in place of any link into it. Text is parsed as if it were typed. */
export function withParameter(
  document: GraphDocument,
  address: string,
  given: unknown,
  resolve?: ResolvePath,
): GraphDocument {
  // `cut/shell.thickness` is within one use of a group, and must leave the others as they are.
  if (pathTo(document, address.slice(0, address.lastIndexOf('.'))).length > 1) document = expand(document);
  const { id, name, parameter } = findParameter(document, address);
  let value =
    typeof given === 'string' ? parseParameter(parameter, given, address) : checkParameter(parameter, given, address);
  if (parameter.type === 'path' && value !== '' && resolve) value = resolve(String(value));
  const node = document.nodes[id];
  return {
    ...document,
    nodes: { ...document.nodes, [id]: { ...node, parameters: { ...node.parameters, [name]: value } } },
    links: document.links.filter(({ to }) => to.node !== id || to.socket !== name),
  };
}

function findParameter(
  document: GraphDocument,
  address: string,
): { id: string; name: string; parameter: ParameterDeclaration } {
  // A node's id may hold dots, as in "threshold.001"; a parameter's name never does.
  const dot = address.lastIndexOf('.');
  if (dot < 0) throw new InputError(`"${address}" must be a node and its parameter, such as threshold.resolution`);
  const [id, name] = [
    address.slice(0, dot),
    address.slice(dot + 1).replaceAll(/-([a-z])/g, (_, letter: string) => letter.toUpperCase()),
  ];
  const { nodes } = document;
  const node = own(nodes, id);
  if (!node)
    throw new InputError(
      `${address}: the graph has no node "${id}"; it has ${Object.keys(nodes).join(', ') || 'none'}`,
    );
  const declaration = declarationAt(document, id);
  if (!declaration) throw new InputError(`${address}: this version of Windvox has no node of type "${node.type}"`);
  const parameter = own(declaration.parameters, name);
  if (parameter) return { id, name, parameter };
  const known = Object.keys(declaration.parameters).join(', ') || 'none';
  throw new InputError(`${address}: ${declaration.label} has no parameter "${name}"; it has ${known}`);
}
