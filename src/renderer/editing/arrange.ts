import type { GraphDocument, Link } from '../../graph/document.ts';
import { insideOf, REROUTE } from '../../graph/groups/group.ts';
import { declarationAt, parametersOnNode, socketsOf } from './catalog.ts';
import { downstreamOf } from './links.ts';
import { layoutOf, mapValues, moveNodes, type Point } from './nodes.ts';

export const NODE_WIDTH = 190;
export const REROUTE_WIDTH = 36;
export const COLUMN = NODE_WIDTH + 44;
const ROW_HEIGHT = 24;

export function widthOf(document: GraphDocument, id: string): number {
  return document.nodes[id].type === REROUTE ? REROUTE_WIDTH : NODE_WIDTH;
}

export function heightOf(document: GraphDocument, id: string): number {
  const node = document.nodes[id];
  if (node.type === REROUTE) return ROW_HEIGHT;
  const declaration = declarationAt(document, id);
  if (!declaration || layoutOf(document, id).collapsed) return 4 * ROW_HEIGHT;
  const rows = parametersOnNode(node, declaration, []).reduce(
    (sum, name) => sum + (declaration.parameters[name].type === 'vector' ? 4 : 1),
    Object.keys(declaration.inputs).length + Object.keys(declaration.outputs).length,
  );
  return (4 + rows) * ROW_HEIGHT;
}

/** The place, or the first below it where a new node would cover no other. */
export function freePlace(document: GraphDocument, place: Point): Point {
  const covered = Object.keys(document.nodes).find((id) => {
    const { x, y } = layoutOf(document, id);
    return Math.abs(x - place.x) < NODE_WIDTH && place.y > y - 2 * ROW_HEIGHT && place.y < y + heightOf(document, id);
  });
  if (covered === undefined) return place;
  return freePlace(document, { x: place.x, y: layoutOf(document, covered).y + heightOf(document, covered) });
}

/** Lays all nodes out in columns, each node just left of the first that it feeds. */
export function arrange(document: GraphDocument): GraphDocument {
  const depths = new Map<string, number>();
  function depthOf(id: string): number {
    if (!depths.has(id)) {
      const fed = document.links.filter(({ from }) => from.node === id).map(({ to }) => depthOf(to.node) + 1);
      depths.set(id, Math.max(0, ...fed));
    }
    return depths.get(id) ?? 0;
  }

  const ids = Object.keys(document.nodes);
  const deepest = Math.max(0, ...ids.map(depthOf));
  const filled: number[] = [];
  const places = ids.map((id): [string, Point] => {
    const column = deepest - depthOf(id);
    const y = filled[column] ?? 0;
    filled[column] = y + heightOf(document, id);
    return [id, { x: column * COLUMN, y }];
  });
  return moveNodes(document, Object.fromEntries(places));
}

/** The nodes as the data flows: each comes after all that feed it, and a branch is not interrupted by another. */
export function inFlowOrder(document: GraphDocument): string[] {
  const ordered = new Set<string>();
  function visit(id: string): void {
    if (ordered.has(id)) return;
    const sockets = socketsOf(declarationAt(document, id), 'input').map((socket) => socket.id);
    const feeding = document.links.filter(({ to }) => to.node === id);
    for (const { from } of feeding.toSorted((a, b) => sockets.indexOf(a.to.socket) - sockets.indexOf(b.to.socket)))
      visit(from.node);
    ordered.add(id);
  }
  const feeders = new Set(document.links.map(({ from }) => from.node));
  for (const id of Object.keys(document.nodes)) if (!feeders.has(id)) visit(id);
  return [...ordered];
}

/** Gives a place to the nodes of a document that was written without some, in its groups too. */
export function placeMissing(document: GraphDocument): GraphDocument {
  if (!document.groups) return placeOwn(document);
  const groups = mapValues(document.groups, (group, name) => ({
    ...group,
    layout: placeOwn(insideOf(document, name)).layout,
  }));
  return placeOwn({ ...document, groups });
}

function placeOwn(document: GraphDocument): GraphDocument {
  const placed = document.layout?.nodes ?? {};
  const missing = Object.keys(document.nodes).filter((id) => !Object.hasOwn(placed, id));
  if (missing.length === 0) return document;
  const bottoms = Object.keys(document.nodes)
    .filter((id) => !missing.includes(id))
    .map((id) => placed[id].y + heightOf(document, id));
  const arranged = arrange(document);
  const places = missing.map((id): [string, Point] => {
    const { x, y } = layoutOf(arranged, id);
    return [id, { x, y: y + Math.max(0, ...bottoms) }];
  });
  return moveNodes(document, Object.fromEntries(places));
}

/** After a node was inserted between two others, shifts it and what follows to the right until nothing overlaps. */
export function makeRoom(document: GraphDocument, links: readonly Link[]): GraphDocument {
  return links.reduce((result, { from, to }) => {
    const shift =
      layoutOf(result, from.node).x + widthOf(result, from.node) + COLUMN - NODE_WIDTH - layoutOf(result, to.node).x;
    if (shift <= 0) return result;
    const places = [...downstreamOf(result, to.node)].map((id): [string, Point] => {
      const { x, y } = layoutOf(result, id);
      return [id, { x: x + shift, y }];
    });
    return moveNodes(result, Object.fromEntries(places));
  }, document);
}
