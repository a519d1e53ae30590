import { rules, type Rule } from '../../compute/rule.ts';
import { isKernelName } from '../../compute/sum-kernels.ts';
import type { Field } from '../../field/field.ts';
import { isCloud, type Geometry, type UpAxis } from '../../geometry/geometry.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import type { Volume } from '../../volume/volume.ts';
import { feedersOf, hasTrait, typeOf, valueOf } from './walk.ts';

export type Evaluate = (address: SocketAddress) => Promise<unknown>;

/** What an output is made from. */
export interface Lineage {
  /** The nearest meshes upstream, as they were before any repair; or the clouds, where all begins with one. */
  readonly sources: Geometry[];
  /** Clouds made from those meshes. */
  readonly samples: Geometry[];
  /** The volumes of the nodes that decide what is inside, between the sources and the output. */
  readonly solids: { readonly node: string; readonly volume: Volume }[];
  /** Whether the sources are repaired on the way. */
  repaired: boolean;
  /** The nearest field that is a sum over sources, which may be the output itself. */
  sum?: Field;
  /** The rule by which its winding numbers become a solid. */
  rule?: Rule;
  /** That of the first geometry upstream that has one. */
  up?: UpAxis;
}

/** An output's value, and what it is made from. */
export type Viewed = { readonly lineage: Lineage } & (
  | { readonly type: 'geometry'; readonly value: Geometry }
  | { readonly type: 'field'; readonly value: Field }
  | { readonly type: 'volume'; readonly value: Volume }
);

/** The viewed mesh, or else those that the output is made from. */
export function meshesOf({ type, value, lineage }: Viewed): Geometry[] {
  const isMesh = ({ triangles }: Geometry): boolean => triangles.length > 0;
  return type === 'geometry' && isMesh(value) ? [value] : lineage.sources.filter(isMesh);
}

const keyOf = ({ node, socket }: SocketAddress): string => `${socket} ${node}`;

/** Walks upstream from a target that evaluates, so every value on the way is in the cache. */
export async function lineageOf(document: GraphDocument, target: SocketAddress, evaluate: Evaluate): Promise<Lineage> {
  const lineage: Lineage = { sources: [], samples: [], solids: [], repaired: false };
  const queue = new Map([[keyOf(target), target]]);
  for (const address of queue.values()) {
    const node = document.nodes[address.node];
    const type = typeOf(document, address);
    // What only gave it channels is no source of its shape.
    const feeders = feedersOf(document, address).slice(0, hasTrait(node, 'adds-channels') ? 1 : undefined);
    if (!node.muted && !lineage.sum)
      lineage.rule = rules.find((rule) => rule === valueOf(node, 'rule')) ?? lineage.rule;
    lineage.repaired ||= hasTrait(node, 'repairs') && valueOf(node, 'repair') !== false;

    if (type === 'field' && !lineage.sum) {
      const field = (await evaluate(address)) as Field;
      if (isKernelName(field.quantity)) lineage.sum = field;
    } else if (type === 'volume' && hasTrait(node, 'solidifies')) {
      lineage.solids.push({ node: address.node, volume: (await evaluate(address)) as Volume });
    } else if (type === 'geometry' && address !== target && !node.muted && !hasTrait(node, 'repairs')) {
      const geometry = (await evaluate(address)) as Geometry;
      const derived = isCloud(geometry) && feeders.length > 0 && !hasTrait(node, 'places');
      const list = derived ? lineage.samples : lineage.sources;
      if (!list.includes(geometry) && !(derived && list.length > 0)) list.push(geometry);
      if (!derived) continue;
    }
    // What a moved field was made from lies elsewhere, and would only mislead.
    if (type === 'field' && hasTrait(node, 'places')) continue;
    for (const feeder of feeders) queue.set(keyOf(feeder), feeder);
  }
  return { ...lineage, up: await upAxisOf(document, target, evaluate) };
}

/** First inputs go first, so that a Boolean stands as its A does. */
async function upAxisOf(
  document: GraphDocument,
  address: SocketAddress,
  evaluate: Evaluate,
  seen = new Set<string>(),
): Promise<UpAxis | undefined> {
  if (seen.has(keyOf(address))) return undefined;
  seen.add(keyOf(address));
  let up = typeOf(document, address) === 'geometry' ? ((await evaluate(address)) as Geometry).up : undefined;
  for (const feeder of feedersOf(document, address)) up ??= await upAxisOf(document, feeder, evaluate, seen);
  return up;
}
