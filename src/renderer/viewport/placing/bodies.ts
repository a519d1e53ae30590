// What can be taken hold of in the viewport, found from the graph alone.
import { Matrix4 } from 'three';
import type { Vec3 } from '../../../core/vector.ts';
import { feedersOf, hasTrait, typeOf, valueOf } from '../../../engine/preview/walk.ts';
import type { GraphDocument, SocketAddress } from '../../../graph/document.ts';
import { linkInto, own, upstreamOf } from '../../../graph/links.ts';
import { declarationOf } from '../../../graph/nodes/index.ts';
import { accepts } from '../../../graph/parameters.ts';
import { isDrawn } from '../../editing/viewed.ts';
import { matrixOf, UNPLACED, type Placement } from './placement.ts';

/** Instancing can multiply bodies without end, and each is a mesh to draw. */
const MOST_BODIES = 24;

/** A node whose placement the page knows. */
export interface Placer {
  readonly node: string;
  readonly placement: Placement;
  /** From its output to the viewed world. */
  readonly outer: Matrix4;
}

/** A geometry, a field or a volume that the graph begins with, in one of the places that it is put. */
export interface Body {
  readonly id: string;
  readonly root: SocketAddress;
  /** The nodes that it passes, from the last back to its root's. */
  readonly way: readonly string[];
  /** Those of them that place it, in that order. */
  readonly placers: readonly Placer[];
  /** From the root, before any placement of its own, to the viewed world. */
  readonly matrix: Matrix4;
  /** The viewed output does not show it as it is: it is the B of a Boolean, or lies on another branch. */
  readonly ghostly: boolean;
}

/** What G, R and S move. */
export interface Grip {
  /** Where there is no placer yet, a Transform goes in after this node. */
  readonly node: string;
  readonly placement: Placement;
  readonly outer: Matrix4;
  readonly placed: boolean;
  readonly bodies: readonly Body[];
  /** The user chose it, so it has a gizmo. */
  readonly chosen: boolean;
}

/** Undefined where a link decides it, or a value is not valid. */
export function placementOf(document: GraphDocument, id: string): Placement | undefined {
  const node = document.nodes[id];
  const parameters = declarationOf(node.type)?.parameters;
  if (!parameters || !hasTrait(node, 'places')) return undefined;
  const [translation, rotation, scale] = Object.keys(UNPLACED).map((socket) => {
    const value = valueOf(node, socket);
    return accepts(parameters[socket], value) && !linkInto(document, { node: id, socket })
      ? (value as Vec3)
      : undefined;
  });
  return translation && rotation && scale && !scale.includes(0) ? { translation, rotation, scale } : undefined;
}

function firstOutputOf(document: GraphDocument, node: string): string {
  return Object.keys(declarationOf(document.nodes[node].type)?.outputs ?? {}).at(0) ?? '';
}

type Trail = Pick<Body, 'way' | 'placers' | 'matrix' | 'ghostly'>;

const trailFrom = (matrix: Matrix4, ghostly: boolean): Trail => ({ way: [], placers: [], matrix, ghostly });

/** The bodies of the viewed output, those that it is combined with further on, and those of the active node. */
export function bodiesOf(document: GraphDocument, viewed: SocketAddress, active?: string): Body[] {
  const bodies: Body[] = [];
  const seen = new Set<string>();

  function climb(address: SocketAddress, trail: Trail): void {
    const { node } = address;
    const placement = placementOf(document, node);
    const placers = placement ? [...trail.placers, { node, placement, outer: trail.matrix }] : trail.placers;
    const id = JSON.stringify([address.node, address.socket, placers.map((placer) => placer.node)]);
    if (seen.has(id) || trail.way.includes(node) || bodies.length === MOST_BODIES) return;
    seen.add(id);
    const matrix = placement ? trail.matrix.clone().multiply(matrixOf(placement)) : trail.matrix;
    const here = { ...trail, way: [...trail.way, node], placers, matrix };
    const isOpaque = !placement && hasTrait(document.nodes[node], 'places');
    const feeders = isOpaque ? [] : feedersOf(document, address);
    const types = feeders.map((feeder) => typeOf(document, feeder));
    const type = typeOf(document, address);
    if (feeders.length === 0 && !document.nodes[node].muted && isDrawn(type))
      bodies.push({ ...here, id, root: address });
    for (const [index, feeder] of feeders.entries()) {
      // Joined geometry shows as it is.
      const isOperand = types[index] !== 'geometry' && types.indexOf(types[index]) < index;
      climb(feeder, { ...here, ghostly: here.ghostly || isOperand });
    }
  }

  if (!own(document.nodes, viewed.node)) return bodies;
  climb(viewed, trailFrom(new Matrix4(), false));

  // Each output further on, with what takes its world back to the viewed one.
  const later = new Map([[viewed.node, new Matrix4()]]);
  const shown = upstreamOf(document, [viewed.node]);
  for (const [node, back] of later) {
    for (const { from, to } of document.links) {
      if (from.node !== node || later.has(to.node) || !own(document.nodes, to.node)) continue;
      const feeders = feedersOf(document, { node: to.node, socket: firstOutputOf(document, to.node) });
      const placement = placementOf(document, to.node);
      if (!feeders.some((feeder) => feeder.node === node)) continue;
      if (!placement && hasTrait(document.nodes[to.node], 'places')) continue;
      later.set(to.node, placement ? back.clone().multiply(matrixOf(placement).invert()) : back);
      for (const other of feeders) {
        const isOther = !later.has(other.node) && !shown.has(other.node);
        if (isOther && typeOf(document, other) === typeOf(document, from)) climb(other, trailFrom(back, true));
      }
    }
  }

  if (active !== undefined && own(document.nodes, active) && placementOf(document, active)) {
    const isMet = bodies.some(({ way }) => way.includes(active));
    if (!isMet) climb({ node: active, socket: firstOutputOf(document, active) }, trailFrom(new Matrix4(), true));
  }
  return bodies;
}

/** The node that stands for a body: the last that places it alone, or else its root. */
export function nodeOf(body: Body, bodies: readonly Body[]): string {
  const isShared = (node: string): boolean => bodies.some((other) => other !== body && other.way.includes(node));
  return body.placers.find(({ node }) => !isShared(node))?.node ?? body.root.node;
}

/** The active node if it places; else the body that passes through it, the last operand first. */
export function gripOf(document: GraphDocument, bodies: readonly Body[], active?: string): Grip | undefined {
  const through = (node?: string): Body[] => bodies.filter(({ way }) => node !== undefined && way.includes(node));
  const placerAt = (node?: string): Placer | undefined =>
    bodies.flatMap(({ placers }) => placers).find((placer) => placer.node === node);
  const near = through(active);
  const chosen = placerAt(active) !== undefined || (near.length === 1 && bodies.length > 1);
  const movable = (near.length > 0 ? near : bodies).filter(({ root }) => typeOf(document, root) !== 'volume');
  const body = movable.findLast(({ ghostly }) => ghostly) ?? movable.at(0);
  const placer = placerAt(active) ?? (body && placerAt(nodeOf(body, bodies)));
  if (placer) return { ...placer, placed: true, bodies: through(placer.node), chosen };
  if (!body) return undefined;
  const { node } = body.root;
  return { node, placement: UNPLACED, outer: body.matrix, placed: false, bodies: through(node), chosen };
}

/** The graph that makes a body as it is before it is placed, so that a drag never changes it. */
export function documentOf(document: GraphDocument, { root, placers }: Body): GraphDocument {
  const needed = upstreamOf(document, [root.node]);
  const nodes = Object.fromEntries(Object.entries(document.nodes).filter(([id]) => needed.has(id)));
  if (placers.at(-1)?.node === root.node) {
    const others = Object.entries(nodes[root.node].parameters ?? {}).filter(([name]) => !Object.hasOwn(UNPLACED, name));
    nodes[root.node] = { ...nodes[root.node], parameters: Object.fromEntries(others) };
  }
  return { version: document.version, nodes, links: document.links.filter(({ to }) => needed.has(to.node)) };
}
