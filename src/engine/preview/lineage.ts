import { rules, type Rule } from '../../compute/rule.ts';
import type { Field } from '../../field/field.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';
import type { SocketType } from '../../graph/declaration.ts';
import type { GraphDocument, SocketAddress } from '../../graph/document.ts';
import { linkInto, own, passedLink, upstreamOf } from '../../graph/links.ts';
import { declarationOf } from '../../graph/nodes/index.ts';
import type { Volume } from '../../volume/volume.ts';

export type Evaluate = (address: SocketAddress) => Promise<unknown>;

/** What an output is made from. */
export interface Lineage {
  /** The nearest meshes upstream, as they were before any repair; or the clouds, where all begins with one. */
  readonly sources: Geometry[];
  /** Clouds made from those meshes. */
  readonly samples: Geometry[];
  /** The nearest field that is a sum over sources, which may be the output itself. */
  sum?: Field;
  /** The rule by which its winding numbers become a solid. */
  rule?: Rule;
  /** By the first file that is imported. */
  up?: 'y' | 'z';
}

/** An output's value, and what it is made from. */
export type Viewed = { readonly lineage: Lineage } & (
  | { readonly type: 'geometry'; readonly value: Geometry }
  | { readonly type: 'field'; readonly value: Field }
  | { readonly type: 'volume'; readonly value: Volume }
);

const SUMS = ['winding', 'potential', 'smooth-distance'];

export function typeOf(document: GraphDocument, { node, socket }: SocketAddress): SocketType | undefined {
  return own(declarationOf(own(document.nodes, node)?.type ?? '')?.outputs, socket)?.type;
}

function feedersOf(document: GraphDocument, address: SocketAddress): SocketAddress[] {
  const { type, muted } = document.nodes[address.node];
  const inputs = Object.keys(declarationOf(type)?.inputs ?? {});
  const links = muted
    ? [passedLink(document, address)]
    : inputs.map((socket) => linkInto(document, { node: address.node, socket }));
  return links.flatMap((link) => link?.from ?? []);
}

/** Walks upstream from a target that evaluates, so every value on the way is in the cache. */
export async function lineageOf(document: GraphDocument, target: SocketAddress, evaluate: Evaluate): Promise<Lineage> {
  const lineage: Lineage = { sources: [], samples: [] };
  const queue = new Map([[`${target.socket} ${target.node}`, target]]);
  for (const address of queue.values()) {
    const node = document.nodes[address.node];
    const type = typeOf(document, address);
    const feeders = feedersOf(document, address);
    if (!node.muted && !lineage.sum)
      lineage.rule = rules.find((rule) => rule === node.parameters?.rule) ?? lineage.rule;

    if (type === 'field' && !lineage.sum) {
      const field = (await evaluate(address)) as Field;
      if (SUMS.includes(field.quantity)) lineage.sum = field;
    } else if (type === 'geometry' && address !== target && !node.muted && node.type !== 'repair') {
      const geometry = (await evaluate(address)) as Geometry;
      const derived = isCloud(geometry) && feeders.length > 0;
      const list = derived ? lineage.samples : lineage.sources;
      if (!list.includes(geometry) && !(derived && list.length > 0)) list.push(geometry);
      if (!derived) continue;
    }
    for (const feeder of feeders) queue.set(`${feeder.socket} ${feeder.node}`, feeder);
  }
  return { ...lineage, up: upAxisOf(document, target) };
}

function upAxisOf(document: GraphDocument, target: SocketAddress): 'y' | 'z' | undefined {
  const nodes = [...upstreamOf(document, [target.node])].map((id) => document.nodes[id]);
  const { path, up } = nodes.find(({ type }) => type === 'import')?.parameters ?? {};
  if (up === 'y' || up === 'z') return up;
  if (typeof path !== 'string') return undefined;
  return /\.(obj|off|ply|gltf|glb|fbx|usd[acz]?)$/i.test(path) ? 'y' : 'z';
}
