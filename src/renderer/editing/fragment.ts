import type { GraphDocument, Link } from '../../graph/document.ts';
import { addNode, freeId, layoutOf, removeNodes, type Point } from './nodes.ts';

/** The nodes and the links among them, as a document of their own: what the clipboard holds. */
export function fragmentOf(document: GraphDocument, ids: readonly string[]): GraphDocument {
  const others = Object.keys(document.nodes).filter((id) => !ids.includes(id));
  const fragment = removeNodes(document, others);
  return { ...fragment, layout: { nodes: fragment.layout?.nodes ?? {} } };
}

/** The top left of all nodes. */
export function cornerOf(document: GraphDocument): Point {
  const places = Object.keys(document.nodes).map((id) => layoutOf(document, id));
  return { x: Math.min(...places.map(({ x }) => x)), y: Math.min(...places.map(({ y }) => y)) };
}

/** Adds a fragment under free ids, with its top left at `corner`. */
export function insertFragment(
  document: GraphDocument,
  fragment: GraphDocument,
  corner: Point,
): { document: GraphDocument; ids: string[] } {
  const origin = cornerOf(fragment);
  const ids = new Map<string, string>();
  let result = document;
  for (const [original, node] of Object.entries(fragment.nodes)) {
    const id = freeId(result, original);
    const layout = layoutOf(fragment, original);
    ids.set(original, id);
    result = addNode(result, id, node, {
      ...layout,
      x: layout.x - origin.x + corner.x,
      y: layout.y - origin.y + corner.y,
    });
  }
  const links = fragment.links.flatMap(({ from, to }): Link[] => {
    const [source, target] = [ids.get(from.node), ids.get(to.node)];
    return source && target ? [{ from: { ...from, node: source }, to: { ...to, node: target } }] : [];
  });
  return { document: { ...result, links: [...result.links, ...links] }, ids: [...ids.values()] };
}
