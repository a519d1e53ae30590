import type { Geometry } from '../../geometry/geometry.ts';
import type { GraphDocument, ParameterValue, SocketAddress } from '../../graph/document.ts';
import { linkInto, own } from '../../graph/links.ts';
import type { PreviewJob } from './protocol.ts';
import { feedersOf, hasTrait, valueOf } from './walk.ts';

/** A graph whose node `solid` makes occupancy. */
export interface Draft {
  readonly document: GraphDocument;
  readonly solid: string;
}

/**
 * Distances cost time for every triangle however coarse the grid, and a first picture needs only the sides. Undefined
 * unless the viewed shape comes straight from a solid, and a finer picture is sure to follow.
 */
export function draftOf({ document, target: viewed, maxResolution }: PreviewJob): Draft | undefined {
  const target = shapeBehind(document, viewed);
  const node = own(document.nodes, target.node);
  if (!node || !hasTrait(node, 'solidifies')) return undefined;
  const isLinked = (socket: string): boolean => linkInto(document, { node: target.node, socket }) !== undefined;
  if (['resolution', 'voxelSize', 'like'].some(isLinked) || valueOf(node, 'grid') === 'size') return undefined;
  if (valueOf(node, 'voxelSize') !== 0 || !(Number(valueOf(node, 'resolution')) > maxResolution)) return undefined;
  if (valueOf(node, 'kind') === 'occupancy') return undefined;
  return { document: withValue(document, target.node, 'kind', 'occupancy'), solid: target.node };
}

/** The output that gives this one its shape, past the nodes that only add channels. */
function shapeBehind(document: GraphDocument, address: SocketAddress): SocketAddress {
  const passed = new Set<string>();
  while (!passed.has(address.node)) {
    passed.add(address.node);
    const node = own(document.nodes, address.node);
    if (node && (node.muted || hasTrait(node, 'adds-channels')))
      address = feedersOf(document, address).at(0) ?? address;
  }
  return address;
}

/**
 * The draft without what is slow however coarse the grid: its thickness, which is returned, and a rule `auto` of which
 * nothing special is asked. Undefined if it has neither.
 */
export function shortcutOf(
  { document, solid }: Draft,
  faithful: boolean,
): { thickness: number; document: GraphDocument } | undefined {
  const node = document.nodes[solid];
  const isLinked = (socket: string): boolean => linkInto(document, { node: solid, socket }) !== undefined;
  const thickness = isLinked('thickness') ? 0 : Number(valueOf(node, 'thickness'));
  const hasWishes =
    ['fill', 'open', 'shell'].some((name) => valueOf(node, name) || isLinked(name)) ||
    valueOf(node, 'cavities') === 'fill';
  const standsIn = valueOf(node, 'rule') === 'auto' && !faithful && !hasWishes;
  if (!standsIn && !(thickness > 0)) return undefined;
  const thin = withValue(document, solid, 'thickness', 0);
  return { thickness, document: standsIn ? withValue(thin, solid, 'rule', 'nonzero') : thin };
}

function withValue(document: GraphDocument, id: string, name: string, value: ParameterValue): GraphDocument {
  const node = document.nodes[id];
  return {
    ...document,
    nodes: { ...document.nodes, [id]: { ...node, parameters: { ...node.parameters, [name]: value } } },
  };
}

/** Rounds off the steps of a surface made from occupancy. Every other round pushes outward, so it hardly shrinks (Taubin). */
export function relaxed(mesh: Geometry): Geometry {
  const { triangles } = mesh;
  const positions = mesh.positions.slice();
  const pulls = new Float64Array(positions.length);
  const neighbours = new Uint8Array(positions.length / 3);
  for (const point of triangles) neighbours[point]++;
  for (const share of [0.8, -0.4, 0.8, -0.4, 0.6]) {
    pulls.fill(0);
    // In a closed mesh, each neighbour follows a point in exactly one triangle.
    for (let corner = 0; corner < triangles.length; corner++) {
      const from = 3 * triangles[corner];
      const to = 3 * triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
      for (let axis = 0; axis < 3; axis++) pulls[from + axis] += positions[to + axis] - positions[from + axis];
    }
    for (let i = 0; i < positions.length; i++) positions[i] += (share * pulls[i]) / (neighbours[(i / 3) | 0] || 1);
  }
  return { ...mesh, positions };
}
