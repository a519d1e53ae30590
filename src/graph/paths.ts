import type { NodeDeclaration, PathParameter } from './declaration.ts';
import type { GraphDocument, GraphNode } from './document.ts';
import { declarationAt } from './groups/declare.ts';
import { insideOf } from './groups/group.ts';
import { own } from './own.ts';

export interface PathUse {
  readonly node: string;
  readonly name: string;
  readonly parameter: PathParameter;
  /** Empty while the node names none. */
  readonly path: string;
  readonly muted: boolean;
}

export function pathParameters(declaration: NodeDeclaration | undefined): [string, PathParameter][] {
  return Object.entries(declaration?.parameters ?? {}).flatMap(([name, parameter]) =>
    parameter.type === 'path' ? [[name, parameter]] : [],
  );
}

/** The paths of a graph's own nodes. Expand a document first to get all the files that it reads and writes. */
export function pathsOf(graph: GraphDocument): PathUse[] {
  return Object.entries(graph.nodes).flatMap(([node, { parameters, muted = false }]) =>
    pathParameters(declarationAt(graph, node)).map(([name, parameter]) => {
      const given = own(parameters, name);
      return { node, name, parameter, muted, path: typeof given === 'string' ? given : '' };
    }),
  );
}

/** The document with its paths changed, those within its groups too. */
export function mapPaths(document: GraphDocument, change: (use: PathUse) => string): GraphDocument {
  function nodesOf(graph: GraphDocument): Record<string, GraphNode> {
    const nodes = { ...graph.nodes };
    for (const use of pathsOf(graph)) {
      const [node, path] = [nodes[use.node], change(use)];
      if (path !== use.path) nodes[use.node] = { ...node, parameters: { ...node.parameters, [use.name]: path } };
    }
    return nodes;
  }
  const groups = Object.entries(document.groups ?? {}).map(
    ([name, group]) => [name, { ...group, nodes: nodesOf(insideOf(document, name)) }] as const,
  );
  return { ...document, nodes: nodesOf(document), ...(document.groups && { groups: Object.fromEntries(groups) }) };
}
