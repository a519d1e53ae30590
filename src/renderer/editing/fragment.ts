import type { GraphDocument, GraphNode, Link } from '../../graph/document.ts';
import { GROUP_INPUT, GROUP_OUTPUT } from '../../graph/groups/group.ts';
import { framesOf, freeTitle } from './frames.ts';
import { mergeGroups, withoutUnusedGroups } from './group-definitions.ts';
import { addNode, freeId, layoutOf, removeNodes, type Point } from './nodes.ts';

export function isGroupEnd({ type }: GraphNode): boolean {
  return type === GROUP_INPUT || type === GROUP_OUTPUT;
}

/** The nodes, the links among them and the groups that they use, as a document of their own: what the clipboard holds. */
export function fragmentOf(document: GraphDocument, ids: readonly string[]): GraphDocument {
  const others = Object.keys(document.nodes).filter((id) => !ids.includes(id) || isGroupEnd(document.nodes[id]));
  const { sockets: _, ...fragment } = removeNodes(document, others);
  return withoutUnusedGroups({ ...fragment, layout: { nodes: fragment.layout?.nodes ?? {} } });
}

/** The top left of all nodes. */
export function cornerOf(document: GraphDocument): Point {
  const places = Object.keys(document.nodes).map((id) => layoutOf(document, id));
  return { x: Math.min(...places.map(({ x }) => x)), y: Math.min(...places.map(({ y }) => y)) };
}

/** Adds a fragment under free ids, with its top left at `corner`. `names` has the new id for each old one. */
export function insertFragment(
  document: GraphDocument,
  given: GraphDocument,
  corner: Point,
): { document: GraphDocument; names: Map<string, string> } {
  const origin = cornerOf(given);
  const names = new Map<string, string>();
  const [merged, fragment] = mergeGroups(document, given);
  const frames = framesOf(fragment);
  let result = merged;
  for (const [original, node] of Object.entries(fragment.nodes)) {
    const id = freeId(result, original);
    const { x, y, frame, ...layout } = layoutOf(fragment, original);
    const framed = frame !== undefined && Number(frames.get(frame)?.length) > 1;
    names.set(original, id);
    result = addNode(result, id, node, {
      ...layout,
      ...(framed && { frame: freeTitle(document, frame) }),
      x: x - origin.x + corner.x,
      y: y - origin.y + corner.y,
    });
  }
  const links = fragment.links.flatMap(({ from, to }): Link[] => {
    const [source, target] = [names.get(from.node), names.get(to.node)];
    return source && target ? [{ from: { ...from, node: source }, to: { ...to, node: target } }] : [];
  });
  return { document: { ...result, links: [...result.links, ...links] }, names };
}
