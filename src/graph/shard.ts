import { InputError } from '../core/errors.ts';
import type { GraphDocument } from './document.ts';

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard must be I/N with I from 1 to N, such as 2/8, not "${text}"`);
}

/** Every Nth, since neighbours tend to cost alike. */
export function shardOf<Item>(items: readonly Item[], { index, count }: Shard): Item[] {
  return items.filter((_, i) => i % count === index - 1);
}

/** The graph of a bake, made to write only its part of a Zarr store. `flag` is what asked for that. */
export function withShard(document: GraphDocument, { index, count }: Shard, flag = '--shard'): GraphDocument {
  const node = document.nodes['export-zarr'];
  if (!node)
    throw new InputError(
      `${flag} splits one .zarr volume, or the frames of --frames; for many files, use windvox batch`,
    );
  const parameters = { ...node.parameters, shard: index, shards: count };
  return { ...document, nodes: { ...document.nodes, 'export-zarr': { ...node, parameters } } };
}
