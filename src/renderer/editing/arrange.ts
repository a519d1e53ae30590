import type { GraphDocument, Link } from '../../graph/document.ts';
import { declarationAt, parametersOnNode } from './catalog.ts';
import { downstreamOf } from './links.ts';
import { layoutOf, moveNodes, type Point } from './nodes.ts';

export const NODE_WIDTH = 190;
export const COLUMN = NODE_WIDTH + 44;
const ROW_HEIGHT = 24;

function heightOf(document: GraphDocument, id: string): number {
  const node = document.nodes[id];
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

/** Gives a place to the nodes of a document that was written without some. */
export function placeMissing(document: GraphDocument): GraphDocument {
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
    const shift = layoutOf(result, from.node).x + COLUMN - layoutOf(result, to.node).x;
    if (shift <= 0) return result;
    const places = [...downstreamOf(result, to.node)].map((id): [string, Point] => {
      const { x, y } = layoutOf(result, id);
      return [id, { x: x + shift, y }];
    });
    return moveNodes(result, Object.fromEntries(places));
  }, document);
}
